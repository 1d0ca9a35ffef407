"""Any text as an XML comment."""

import re


def comment(text: str) -> str:
    """A comment cannot hold two hyphens in a row."""
    return f"<!-- {re.sub('-(?=-)', '- ', text) if '--' in text else text} -->"
