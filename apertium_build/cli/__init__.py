"""Parsing arguments and printing. Private to apertium-build."""
