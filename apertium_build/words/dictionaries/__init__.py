"""The dictionaries of a language or pair, as words and not as entries."""
