"""Two-level rules: reading, checking and compiling them."""

from apertium_build.sources.twol.rule_file import RuleFile, alphabet, load

__all__ = ["RuleFile", "alphabet", "load"]
