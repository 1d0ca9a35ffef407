"""Turning pairs' copies of a monodix into one language package that they share."""
