"""The old names, until live/ has moved to listing.py and last_build.py."""

from __future__ import annotations

import zlib
from collections.abc import Callable, Iterable, Sequence
from string import digits
from typing import Any

from apertium_build.lint import listing
from apertium_build.lint.last_build import LastBuild as LastBuild
from apertium_build.support.errors import Problem, counted


def tally(problems: Sequence[Problem]) -> str:
    """Such as "1 error and 3 warnings"."""
    errors = sum(problem.severity == "error" for problem in problems)
    counts = {"error": errors, "warning": len(problems) - errors}
    parts = [counted(count, noun) for noun, count in counts.items() if count]
    return " and ".join(parts) or "no warnings"


def folded(problems: Iterable[Problem], is_known: Callable[[Problem], bool]) -> list[Problem]:
    return listing.folded(sorted(problems, key=is_known))


def as_json(problems: Sequence[Problem]) -> dict[str, Any]:
    return listing.as_json([listing.Standing(each) for each in problems])


def fingerprint(problem: Problem) -> int:
    """The same for one finding before and after an edit that only moves its line."""
    message = "line ".join(part.lstrip(digits) for part in problem.message.split("line "))
    return zlib.crc32(f"{problem.path}\0{message}".encode(errors="replace"))
