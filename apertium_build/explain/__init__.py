"""Explaining what happens to a word or a text: why, trace and show."""
