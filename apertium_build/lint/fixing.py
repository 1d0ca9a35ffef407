"""The fixes that are certain, for `scons lint --fix`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from apertium_build.lint.one_file import problems_in
from apertium_build.lint.table import FINDINGS
from apertium_build.project import Project
from apertium_build.support.changes import Changes
from apertium_build.support.errors import Problem, shown
from apertium_build.support.spans import Span
from apertium_build.support.text import unsaved

# One fix can bring another mistake to light, as a semicolon does.
_MOST_ROUNDS = 10


def rounds(project: Project, paths: Sequence[Path]) -> Iterator[tuple[Changes, list[Problem]]]:
    """The changes to make, one set after another, each with the problems that it fixes."""
    texts: dict[Path, bytes] = {}
    for _ in range(_MOST_ROUNDS):
        changes, fixed = Changes(), []
        with unsaved(texts):
            for path in paths:
                fixed += _apart(problems_in(project, path))
            changes.add(edit for problem in fixed for edit in problem.edits)
        if not changes:
            return
        paths = changes.paths
        texts |= changes.results()
        yield changes, fixed


def _apart(problems: list[Problem]) -> list[Problem]:
    """Those with a certain fix, less any whose edits touch those of an earlier one."""
    chosen, reached = [], -1
    certain = [p for p in problems if p.edits and p.kind in FINDINGS and FINDINGS[p.kind].fix]
    for problem in sorted(certain, key=_reach):
        if _reach(problem).start >= reached:
            chosen.append(problem)
            reached = max(_reach(problem).end, _reach(problem).start + 1)
    return chosen


def _reach(problem: Problem) -> Span:
    spans = [edit.span for edit in problem.edits]
    return Span(min(each.start for each in spans), max(each.end for each in spans))


def described(fixed: Sequence[Problem], *, is_done: bool) -> Iterator[str]:
    """A count of those that change no translation, and each of those that do."""
    verb = "Fixed" if is_done else "Would fix"
    for name, count in Counter(each.kind for each in fixed).items():
        fix = FINDINGS[name].fix
        if not (fix and fix.changes_translation):
            yield f"{verb} {count:,} {name}. This changes no translation."
            continue
        yield f"{verb} {count:,} {name}. This changes translations:"
        for each in (each for each in fixed if each.kind == name):
            yield f"  {shown(each.path or '')}:{each.line}: {each.message}"
    if not fixed:
        yield "Nothing has a certain fix."
