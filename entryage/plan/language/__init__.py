"""The rule language as a plan uses it: its names, its keys, and what they come to."""
