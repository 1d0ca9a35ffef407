"""The naming conventions, and turning a package into rules."""
