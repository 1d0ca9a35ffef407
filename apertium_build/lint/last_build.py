"""What the last run of scons in a folder found. Deleting its files loses nothing but "new"."""

from __future__ import annotations

import zlib
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

from apertium_build.engine.record import RunRecord
from apertium_build.lint.identity import Identity, Known, Sighting
from apertium_build.lint.listing import Count, Standing, by_urgency
from apertium_build.package.model import STATE_FOLDER
from apertium_build.support.errors import Problem
from apertium_build.support.stored_json import read_notes, write_notes


class LastBuild:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        # The second is small, for a build that has nothing to do.
        self.paths = [folder / STATE_FOLDER / name for name in ("findings.json", "count.json")]

    def standings(self) -> list[Standing]:
        """Its errors, and the lasting findings that are not silenced, the most urgent first."""
        try:
            problems = RunRecord({}, self._notes["problems"]).problems_in(self._folder, [])
            marks = zip(problems, self._notes["marks"], strict=True)
            return by_urgency(Standing(problem, *flags) for problem, flags in marks)
        except (KeyError, TypeError, ValueError):
            return []

    def findings(self) -> list[Problem]:
        return [each.problem for each in self.standings()]

    @property
    def fixed(self) -> int:
        """How many findings went away with the last edits."""
        count = self._notes.get("fixed")
        return count if isinstance(count, int) else 0

    def known(self) -> Known | None:
        """What the user has been told of, or None if there has been no build."""
        try:
            return Known((Identity(*row[:3]), row[3]) for row in self._notes["known"])
        except (KeyError, TypeError, IndexError):
            return None

    def count_in(self, state: str | None) -> Count | None:
        """The count, if that run left things in this state and did not fail."""
        notes = self._small_notes
        try:
            return Count(*notes["count"]) if state and notes["state"] == state else None
        except (KeyError, TypeError):
            return None

    def began_with(self, planned: Sequence[Problem]) -> bool:
        """Whether its planning found just these problems."""
        return bool(self._small_notes.get("planned") == _digest(planned))

    def replace(
        self,
        standings: Sequence[Standing],
        known: Sequence[Sighting],
        fixed: int,
        state: str | None,
        planned: Sequence[Problem],
    ) -> None:
        record = RunRecord.of({}, (each.problem for each in standings), self._folder, [], {})
        notes = {
            "problems": record.problems,
            "marks": [each[1:] for each in standings],
            "known": [[*identity, line] for identity, line in known],
            "fixed": fixed,
        }
        write_notes(self.paths[0], notes)
        count = Count.of(standings)._replace(new_warnings=0)
        write_notes(self.paths[1], {"state": state, "count": count, "planned": _digest(planned)})

    @cached_property
    def _notes(self) -> dict[str, Any]:
        return read_notes(self.paths[0])

    @cached_property
    def _small_notes(self) -> dict[str, Any]:
        return read_notes(self.paths[1])


def _digest(problems: Sequence[Problem]) -> int:
    return zlib.crc32(ascii(problems).encode())
