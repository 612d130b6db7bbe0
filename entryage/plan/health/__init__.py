"""Retiree health benefits: what is promised, what it costs today, and what is assumed of it."""
