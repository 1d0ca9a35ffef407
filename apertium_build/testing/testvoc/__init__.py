"""Checking that every word that a pair can analyse, it can also translate and generate."""
