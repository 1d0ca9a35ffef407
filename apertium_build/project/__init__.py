"""A package with its languages and dependants: each file's role and origin, and its names."""
