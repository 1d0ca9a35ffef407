"""Saying why a word does not translate, and where to fix it."""
