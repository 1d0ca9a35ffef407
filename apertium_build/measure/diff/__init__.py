"""What the edits since a git revision did to the translation of a text."""
