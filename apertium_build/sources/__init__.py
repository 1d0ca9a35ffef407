"""Each kind of source file: reading it, with its lines, and preprocessing it."""
