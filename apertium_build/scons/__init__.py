"""Builders, options and targets. Private to apertium-build."""
