"""The language server: the answers of the other parts, in the words of an editor."""
