"""The rule language: conditions, rates and amounts as text, parsed, checked and evaluated."""
