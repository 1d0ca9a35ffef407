"""The types of the compiled module."""
