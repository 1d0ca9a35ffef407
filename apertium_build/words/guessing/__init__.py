"""Guessing how a new word inflects, from its spelling or from a text."""
