"""The valuation kernel. docs/valuation.md gives its formulas."""
