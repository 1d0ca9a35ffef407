"""Colour, for a terminal alone, and never if NO_COLOR is set."""

from __future__ import annotations

import os
import sys
from typing import TextIO

from apertium_build.support.errors import Problem

_COLOURS = {"bold": "1", "dim": "2", "red": "1;31", "green": "32", "yellow": "33", "cyan": "36"}
_OF_SEVERITY = {"error": "red", "warning": "yellow"}


def on_terminal(stream: TextIO | None = None) -> bool:
    """Whether a person reads `stream`, or else standard output, as it is written."""
    return (stream or sys.stdout).isatty() and os.environ.get("TERM") != "dumb"


def paint(text: str, colour: str, stream: TextIO | None = None) -> str:
    """`text` as it should be written to `stream`, or else to standard output."""
    if not text or not on_terminal(stream) or os.environ.get("NO_COLOR"):
        return text
    return f"\x1b[{_COLOURS[colour]}m{text}\x1b[0m"


def painted(problem: Problem, stream: TextIO | None = None) -> str:
    """The problem with its place, its severity and its name picked out."""
    place, severity, message, name, hint = problem.parts()
    colour = _OF_SEVERITY.get(problem.severity, "cyan")
    head = paint(place, "bold", stream) + paint(severity, colour, stream)
    return head + message + paint(name, "dim", stream) + hint
