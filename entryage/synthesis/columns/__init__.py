"""The rest of a census's columns, once its people are known."""
