"""What a row of the table of findings holds."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, NamedTuple

from apertium_build.lint.subject import Subject
from apertium_build.support.errors import Problem, Related, StrPath
from apertium_build.support.spans import Edit, Span

if TYPE_CHECKING:
    from apertium_build.lint.files import Files

# The real tool refuses the file; a translation or a form is spoilt; nothing is spoilt.
ERROR, WARNING, NOTE = "error", "warning", "note"

Find = Callable[[Subject, "Files"], Iterable[Problem]]


class Check(NamedTuple):
    """One pass over the subjects of some topics. It may report several findings."""

    find: Find
    topics: tuple[str, ...]
    # Whether the step that compiles the file reports the same, so that a build need not run it.
    is_compilers: bool


def checks(*topics: str, as_compiler: bool = False) -> Callable[[Find], Check]:
    return lambda find: Check(find, topics, as_compiler)


class Example(NamedTuple):
    """Two versions of a piece of the sample package in tests/lint/sample/."""

    # The kind of file, such as "bidix" or "t1x".
    where: str
    wrong: str
    right: str
    # What both take for granted in other files.
    given: Mapping[str, str] = {}


class Fix(NamedTuple):
    """What `scons lint --fix` does with the edits of a problem. Only a certain one has this."""

    action: str
    changes_translation: bool


class Finding(NamedTuple):
    name: str
    # The usual one. A compiler has the last word on errors, and a harmless case is a note.
    severity: str
    explanation: str
    # None only where no small file can show it.
    example: Example | None
    # None if only a step of the build can find it.
    check: Check | None
    fix: Fix | None = None

    def at(
        self,
        path: StrPath,
        line: int | None,
        message: str,
        hint: str,
        span: Span | None = None,
        *,
        related: Iterable[Related] = (),
        edits: Iterable[Edit] = (),
        is_harmless: bool = False,
    ) -> Problem:
        severity = NOTE if is_harmless else self.severity
        place = (path, line, severity, self.name, span)
        return Problem(message, hint, *place, tuple(related), tuple(edits))
