"""Values every example, and writes the results into the docs: `make replicate`."""
