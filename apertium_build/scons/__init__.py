"""Builders, options and targets."""
