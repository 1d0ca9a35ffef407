"""Findings for people and programs to read: in order, folded, counted, as JSON and for GitHub."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from apertium_build.support.errors import Problem, counted, shown

# Up to this many of one kind in one file are all shown. Of more, only the first few are.
_MOST_UNFOLDED, _SHOWN_OF_MANY = 5, 3


class Standing(NamedTuple):
    """A problem, whether the last edits brought it, and whether a baseline accepts it."""

    problem: Problem
    is_new: bool = False
    is_accepted: bool = False

    @property
    def group(self) -> str:
        """What it is counted as: "error", "warning", "note" or "accepted"."""
        return "accepted" if self.is_accepted else self.problem.severity


def in_order(problems: Iterable[Problem]) -> list[Problem]:
    """Each once, by file and line. Several steps may read one file, and find the same in it."""
    unique = {(str(each.path or ""), each.line or 0, each.message): each for each in problems}
    return [unique[key] for key in sorted(unique)]


def by_urgency(standings: Iterable[Standing]) -> list[Standing]:
    """Errors, then what is new, then the other warnings, the accepted ones, and the notes."""
    groups = ("error", "warning", "accepted", "note")
    return sorted(
        standings,
        key=lambda each: (each.group != "error", not each.is_new, groups.index(each.group)),
    )


def folded(problems: Iterable[Problem]) -> list[Problem]:
    """Many of one kind in one file become the first few, and a line that counts the others."""
    groups: dict[object, list[Problem]] = {}
    for problem in problems:
        may_fold = problem.severity != "error" and problem.kind
        key = (str(problem.path), problem.kind, problem.severity) if may_fold else len(groups)
        groups.setdefault(key, []).append(problem)
    listed = []
    for group in groups.values():
        if len(group) > _MOST_UNFOLDED:
            command = "scons lint --all" if group[0].severity == "note" else "scons lint"
            more = f"{len(group) - _SHOWN_OF_MANY} more of {group[0].kind}; {command} lists them"
            listed += [*group[:_SHOWN_OF_MANY], Problem(more, path=group[0].path, severity="note")]
        else:
            listed += group
    return listed


class Count(NamedTuple):
    """As text, it is such as "3 warnings (1 new), 40 in the baseline and 12 notes"."""

    errors: int
    warnings: int
    new_warnings: int
    accepted: int
    notes: int

    @classmethod
    def of(cls, standings: Sequence[Standing]) -> Count:
        counts = Counter(each.group for each in standings)
        new = sum(each.is_new and each.group == "warning" for each in standings)
        return cls(counts["error"], counts["warning"], new, counts["accepted"], counts["note"])

    def __str__(self) -> str:
        parts = [counted(self.errors, "error")] if self.errors else []
        if self.warnings:
            new = f" ({self.new_warnings:,} new)" if self.new_warnings else ""
            parts.append(counted(self.warnings, "warning") + new)
        elif not parts:
            parts.append("no new warnings" if self.accepted else "no warnings")
        if self.accepted:
            parts.append(f"{self.accepted:,} in the baseline")
        if self.notes:
            parts.append(counted(self.notes, "note"))
        return " and ".join(filter(None, [", ".join(parts[:-1]), parts[-1]]))


def summary(standings: Sequence[Standing]) -> str:
    return str(Count.of(standings))


def as_json(standings: Sequence[Standing]) -> dict[str, Any]:
    counts = Counter(each.problem.severity for each in standings)
    return {
        "errors": counts["error"],
        "warnings": counts["warning"],
        "notes": counts["note"],
        "findings": [
            {
                "file": None if problem.path is None else shown(problem.path),
                "line": problem.line,
                "severity": problem.severity,
                "name": problem.kind or None,
                "message": problem.message,
                "hint": problem.hint,
                "new": is_new,
                "accepted": is_accepted,
                "related": [
                    {"file": shown(each.path), "line": each.line, "message": each.message}
                    for each in problem.related
                ],
            }
            for problem, is_new, is_accepted in standings
        ],
    }


def for_github(problems: Iterable[Problem], folder: Path) -> Iterator[str]:
    """The lines by which GitHub Actions marks the files of the repository that holds `folder`."""
    top = next((each for each in (folder, *folder.parents) if (each / ".git").exists()), folder)
    for problem in problems:
        path, text = Path(os.path.abspath(problem.path or os.sep)), problem.message
        fields = {"title": problem.kind or "apertium-build"}
        if path.is_relative_to(top):
            fields |= {"file": path.relative_to(top).as_posix(), "line": str(problem.line or 1)}
        else:
            text = problem.parts()[0] + text
        listed = ",".join(f"{key}={_escaped(value, ':,')}" for key, value in fields.items())
        level = "notice" if problem.severity == "note" else problem.severity
        yield f"::{level} {listed}::" + _escaped(f"{text}\n{problem.hint}".rstrip())


def _escaped(text: str, also: str = "") -> str:
    return "".join(f"%{ord(each):02X}" if each in f"%\r\n{also}" else each for each in text)
