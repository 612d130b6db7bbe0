"""Retiree health benefits, as docs/health.md and docs/health-methods.md describe them."""
