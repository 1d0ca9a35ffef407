"""Saying why a word does not translate, and where to mend it."""
