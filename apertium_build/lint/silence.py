"""Leaving out the findings that a package or a line has asked not to hear of."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable
from pathlib import Path

from apertium_build.package.model import Package
from apertium_build.support.errors import BuildError, Problem, StrPath
from apertium_build.support.text import read_lines, read_saved

_COMMENT = r"(?:<!--|[#!])"
_MARK = rf"{_COMMENT}.*?\bsilence:\s*([a-z0-9-]+(?:\s*,\s*[a-z0-9-]+)*)"


class Silencer:
    """Judges the findings of one build of the `asked` packages, which `joined` ones serve."""

    def __init__(self, asked: Iterable[Package], joined: Iterable[Package] = ()) -> None:
        self._asked = list(asked)
        self._packages = [*self._asked, *joined]
        # By the text of a file's path, since a Path is slow to hash.
        self._marks: dict[str, dict[int, set[str]]] = {}
        self._verdicts: dict[str, set[str] | None] = {}

    def allows(self, problem: Problem) -> bool:
        """An error cannot be silenced."""
        if problem.severity == "error" or not problem.kind:
            return True
        if (file := str(problem.path)) not in self._verdicts:
            self._verdicts[file] = self._silenced_in(problem.path)
        names, kind = self._verdicts[file], problem.kind
        if names is None or kind in names:
            return False
        if problem.path is None or not problem.line:
            return True
        if file not in self._marks:
            self._marks[file] = _marks_in(file)
        return kind not in self._marks[file].get(problem.line, ())

    def _silenced_in(self, path: StrPath | None) -> set[str] | None:
        """None stands for every name: nobody can fix the files of an installed language."""
        file = Path(os.path.abspath(path or os.sep))
        homes = [each for each in self._packages if file.is_relative_to(each.root)]
        if home := max(homes, key=lambda each: len(each.root.parts), default=None):
            if home in self._asked:
                return set(home.silence)
        elif any(
            each.kind == "installed" and file.is_relative_to(each.root)
            for package in self._packages
            for each in package.dependencies
        ):
            return None
        return {name for each in (*self._asked, *homes) for name in each.silence}


def _marks_in(path: StrPath) -> dict[int, set[str]]:
    """The names silenced on each line: by its own comment, or by one alone on the line above."""
    try:
        data = read_saved(path)
        # Few files have any mark, and a build with nothing to do comes here too.
        if b"silence:" not in (data.replace(b"\0", b"") if b"\0" in data[:8] else data):
            return {}
        lines = read_lines(path)
    except BuildError:
        return {}
    marks: dict[int, set[str]] = {}
    for number, line in enumerate(lines, 1):
        if "silence:" in line and (mark := re.search(_MARK, line)):
            stands_alone = re.fullmatch(r"\s*(?:<!--(?:(?!-->).)*-->\s*|[#!].*)", line)
            names = (name.strip().rstrip("-") for name in mark[1].split(","))
            marks.setdefault(number + bool(stands_alone), set()).update(names)
    return marks
