"""Dagster definitions and the command line."""

import atexit
import gc

gc.set_threshold(100_000)  # the default has it sweep Dagster's many objects again and again
atexit.register(gc.freeze)  # and sweep them several times more on the way out
