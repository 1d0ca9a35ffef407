"""What a step told of itself while it ran, in a form that holds in any checkout."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from apertium_build.support.errors import Problem


class RunRecord(NamedTuple):
    """Kept in receipts and in the cache, so it is made of plain JSON values."""

    # The identity of each tool that it turned out to need, though its key does not name it.
    programs: dict[str, str]
    # Its warnings and notices. A path is a source's number, or is relative to the package.
    problems: list[list[Any]]

    @classmethod
    def of(
        cls,
        programs: dict[str, str],
        problems: Iterable[Problem],
        root: Path,
        sources: Sequence[Path],
    ) -> RunRecord:
        @cache
        def place(name: str) -> int | str:
            path = root / name
            return sources.index(path) if path in sources else os.path.relpath(path, root)

        def portable(problem: Problem) -> list[Any]:
            at = None if problem.path is None else place(os.fspath(problem.path))
            return [*problem[:2], at, *problem[3:]]

        return cls(programs, list(map(portable, problems)))

    def problems_in(self, root: Path, sources: Sequence[Path]) -> list[Problem]:
        def placed(message: str, hint: str, place: int | str | None, *rest: Any) -> Problem:
            if isinstance(place, str):
                return Problem(message, hint, Path(os.path.normpath(root / place)), *rest)
            return Problem(message, hint, None if place is None else sources[place], *rest)

        return [placed(*fields) for fields in self.problems]
