"""Rebuilding and testing on each save: `watch` in a terminal, and `serve` with a page."""
