"""What an outside tool printed, and how it ended, put so that a user can act on it."""

from __future__ import annotations

import re
import signal
from itertools import groupby
from pathlib import Path

from apertium_build.support.errors import BuildError

_MOST_LINES = 40


class ToolFailure(BuildError):
    """A tool that failed. A step that can read its `lines` may raise a better error instead."""

    def __init__(
        self, target: Path, names: str, status: int, lines: list[str], about: Path
    ) -> None:
        advice = (
            "fix what it names, then run scons again"
            if lines
            else "it gave no reason; run scons --verbose to see the command"
        )
        failure = f"{target.name} was not made: {names} {_ending(status)}"
        super().__init__(failure, "\n".join([*lines, advice]), about)
        self.lines = lines


def worth_showing(said: str, noise: str, *, whole: bool) -> list[str]:
    """Its lines without repeats and `noise`; unless `whole`, only the first and last of many."""
    lines = [line.rstrip() for line, _ in groupby(said.splitlines()) if line.strip()]
    lines = [line for line in lines if not (noise and re.fullmatch(noise, line))]
    if len(lines) > _MOST_LINES and not whole:
        half, hidden = _MOST_LINES // 2, len(lines) - _MOST_LINES
        lines[half:-half] = [f"... {hidden} more lines; scons --verbose shows them"]
    return lines


def _ending(status: int) -> str:
    number = -status if status < 0 else status - 128
    if number in (signal.SIGINT, signal.SIGTERM, signal.SIGKILL):
        return "was stopped"
    if number in (signal.SIGSEGV, signal.SIGABRT, signal.SIGBUS):
        return "crashed"
    return "failed"
