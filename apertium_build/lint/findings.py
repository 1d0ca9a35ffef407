"""A build's findings: in order, folded for the screen, as JSON, and kept for after the build."""

from __future__ import annotations

import os
import zlib
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from pathlib import Path
from string import digits
from typing import Any

from apertium_build.package.model import STATE_FOLDER
from apertium_build.support.errors import Problem, counted, shown
from apertium_build.support.stored_json import read_notes, write_notes

# Up to this many of one kind in one file are all shown. Of more, only the first few are.
_MOST_UNFOLDED, _SHOWN_OF_MANY = 5, 3


def in_order(problems: Iterable[Problem]) -> list[Problem]:
    """Each once, by file and line. Several steps may read one file, and find the same in it."""
    unique = {(str(each.path or ""), each.line or 0, each.message): each for each in problems}
    return [unique[key] for key in sorted(unique)]


def tally(problems: Sequence[Problem]) -> str:
    """Such as "1 error and 3 warnings"."""
    errors = sum(problem.severity == "error" for problem in problems)
    counts = {"error": errors, "warning": len(problems) - errors}
    parts = [counted(count, noun) for noun, count in counts.items() if count]
    return " and ".join(parts) or "no warnings"


def folded(problems: Iterable[Problem], is_known: Callable[[Problem], bool]) -> list[Problem]:
    """Many warnings of one kind in one file become a few and a note. New ones come first."""
    groups: dict[object, list[Problem]] = {}
    for problem in problems:
        may_fold = problem.severity == "warning" and problem.kind
        key = (str(problem.path), problem.kind) if may_fold else len(groups)
        groups.setdefault(key, []).append(problem)
    listed = []
    for group in groups.values():
        if len(group) > _MOST_UNFOLDED:
            more = f"{len(group) - _SHOWN_OF_MANY} more of {group[0].kind}; scons lint lists them"
            note = Problem(more, path=group[0].path, severity="note")
            listed += [*sorted(group, key=is_known)[:_SHOWN_OF_MANY], note]
        else:
            listed += group
    return listed


def as_json(problems: Sequence[Problem]) -> dict[str, Any]:
    errors = sum(problem.severity == "error" for problem in problems)
    return {
        "errors": errors,
        "warnings": len(problems) - errors,
        "findings": [
            {
                "file": None if each.path is None else shown(each.path),
                "line": each.line,
                "severity": each.severity,
                "name": each.kind or None,
                "message": each.message,
                "hint": each.hint,
            }
            for each in problems
        ],
    }


class LastBuild:
    """What the last run of scons in a folder found. Deleting the file loses nothing."""

    def __init__(self, folder: Path) -> None:
        self._path = folder / STATE_FOLDER / "findings.json"

    def findings(self) -> list[Problem]:
        """Its errors, and the lasting warnings that are not silenced."""
        try:
            return [
                Problem(message, hint, path and Path(path), *rest)
                for message, hint, path, *rest in self._notes.get("findings", ())
            ]
        except (TypeError, ValueError):
            return []

    def knew(self, problem: Problem) -> bool:
        """Whether the user has been told of it, though its line may have moved since."""
        return bool(self._known) and fingerprint(problem) in self._known

    def warnings_in(self, state: str) -> int | None:
        """How many there were, if that run left things in this state and did not fail."""
        count = self._notes.get("warnings")
        return count if self._notes.get("state") == state and isinstance(count, int) else None

    def replace(self, problems: Sequence[Problem], state: str | None, *, is_whole: bool) -> None:
        """A build that stopped early has not shown that the other findings are gone."""
        rows = [
            [message, hint, path and os.fspath(path), *rest]
            for message, hint, path, *rest in problems
        ]
        if (rows, state) != (self._notes.get("findings", []), self._notes.get("state")):
            known = set(map(fingerprint, problems)) | (set() if is_whole else self._known)
            write_notes(
                self._path,
                {"state": state, "warnings": len(rows), "findings": rows, "known": list(known)},
            )

    @cached_property
    def _notes(self) -> dict[str, Any]:
        return read_notes(self._path)

    @cached_property
    def _known(self) -> set[object]:
        known = self._notes.get("known")
        return (
            {each for each in known if isinstance(each, int)} if isinstance(known, list) else set()
        )


def fingerprint(problem: Problem) -> int:
    """The same for one finding before and after an edit that only moves its line."""
    message = "line ".join(part.lstrip(digits) for part in problem.message.split("line "))
    return zlib.crc32(f"{problem.path}\0{message}".encode(errors="replace"))
