"""One simple plan, valued by entryage, heavylight and cashflower.

The peers run in an environment of their own. Their models follow docs/valuation.md and import
nothing from entryage, so they also check its arithmetic.
"""
