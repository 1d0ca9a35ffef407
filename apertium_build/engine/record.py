"""What a step told of itself while it ran, in a form that holds in any checkout."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from apertium_build.support.errors import Problem, Related
from apertium_build.support.spans import Edit, Span


class RunRecord(NamedTuple):
    """Kept in receipts and in the cache, so it is made of plain JSON values."""

    # The identity of each tool that it turned out to need, though its key does not name it.
    programs: dict[str, str]
    # Its warnings and notices. A path is a source's number, or is relative to the package.
    problems: list[list[Any]]
    # The digest of each file that it wrote besides its targets, by its path from the package.
    side_files: Mapping[str, str] = {}

    @classmethod
    def of(
        cls,
        programs: dict[str, str],
        problems: Iterable[Problem],
        root: Path,
        sources: Sequence[Path],
        side_files: Mapping[str, str],
    ) -> RunRecord:
        @cache
        def place(name: str) -> int | str:
            path = root / name
            return sources.index(path) if path in sources else os.path.relpath(path, root)

        def portable(problem: Problem) -> list[Any]:
            at = None if problem.path is None else place(os.fspath(problem.path))
            related = [[r.message, place(os.fspath(r.path)), *r[2:]] for r in problem.related]
            edits = [[place(os.fspath(edit.path)), *edit[1:]] for edit in problem.edits]
            return [*problem[:2], at, *problem[3:7], related, edits]

        return cls(programs, list(map(portable, problems)), side_files)

    def problems_in(self, root: Path, sources: Sequence[Path]) -> list[Problem]:
        @cache
        def path(place: int | str) -> Path:
            return (
                sources[place] if isinstance(place, int) else Path(os.path.normpath(root / place))
            )

        def placed(message: str, hint: str, at: int | str | None, *rest: Any) -> Problem:
            problem = Problem(message, hint, None if at is None else path(at), *rest[:3])
            span, related, edits = rest[3:] or (None, (), ())  # Older receipts have none.
            return problem._replace(
                span=_span(span),
                related=tuple(Related(r[0], path(r[1]), r[2], _span(r[3])) for r in related),
                edits=tuple(Edit(path(e[0]), Span(*e[1]), *e[2:]) for e in edits),
            )

        return [placed(*fields) for fields in self.problems]


def _span(stored: Sequence[int] | None) -> Span | None:
    return Span(*stored) if stored else None
