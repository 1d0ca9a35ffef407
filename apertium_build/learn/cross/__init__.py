"""Drafting a bidix from two pairs that share a language, the pivot."""
