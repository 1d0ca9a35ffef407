"""Switching an Autotools package to SCons."""
