"""Parsing arguments and printing."""
