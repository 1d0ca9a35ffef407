"""Builds, trims, tests and packages Apertium data with SCons."""

__version__ = "0.1.0"
