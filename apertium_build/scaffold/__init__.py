"""Starting a new language or pair."""
