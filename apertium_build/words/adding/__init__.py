"""Adding words: from what was asked for, to edits, to a check of the result."""
