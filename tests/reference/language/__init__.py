"""The rule language, as docs/rules.md describes it."""
