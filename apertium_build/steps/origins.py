"""From a file that the build wrote, back to the file and line where a person typed the text."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from apertium_build.package.model import Rule
from apertium_build.steps.preprocess import derive
from apertium_build.support.errors import BuildError, Problem, Related, StrPath
from apertium_build.support.spans import Edit, Span
from apertium_build.support.text import read_saved

if TYPE_CHECKING:
    from apertium_build.sources.derived import Derived
    from apertium_build.steps.guessed_lines import GuessedLines

RuleOf = Callable[[Path], Rule | None]

# A faulty SConstruct may make two files from each other.
_MOST_STEPS = 50


def rules_behind(made: Path, rule_of: RuleOf) -> Iterator[Rule]:
    """The rule that makes a file, then the one that makes that rule's first source, and so on."""
    seen = set()
    while made not in seen and (rule := rule_of(made)) and rule.sources:
        seen.add(made)
        yield rule
        made = rule.sources[0]


def original(made: Path, rule_of: RuleOf, through: Sequence[str] = ("CopyFile",)) -> Path:
    """The file that `made` comes from by way of these builders alone."""
    for rule in rules_behind(made, rule_of):
        if rule.builder not in through:
            break
        made = rule.sources[0]
    return made


def in_users_files(problems: Iterable[Problem], rule_of: RuleOf) -> list[Problem]:
    """Each problem at its origin, through any number of steps."""
    return list(map(Origins(rule_of).moved, problems))


class Origins:
    """It keeps what it reads, so make a new one after files change.

    Our preprocessors give exact maps. For a user's script, lines are told by their text.
    """

    def __init__(self, rule_of: RuleOf) -> None:
        self._rule_of = cache(rule_of)
        # By name, since thousands of problems may name one file and a Path is slow to make.
        self._is_made = cache(lambda name: rule_of(Path(name)) is not None)
        self._maps: dict[Path, Derived | GuessedLines] = {}

    def line(self, path: Path, line: int, clues: Sequence[str] = ()) -> tuple[Path, int]:
        """`clues` are words that the typed line is likely to hold."""
        for _ in range(_MOST_STEPS):
            rule = self._rule_of(path)
            if not rule or not rule.sources:
                break
            if rule.builder == "CopyFile":
                path = rule.sources[0]
            elif found := self._map(path, rule).origin(line, clues):
                path, line = found
            else:
                break
        return path, line

    def span(self, path: Path, span: Span) -> tuple[Path, Span] | None:
        """None unless the text is known to be a plain copy of what was typed."""
        for _ in range(_MOST_STEPS):
            rule = self._rule_of(path)
            if not rule or not rule.sources:
                return path, span
            if rule.builder == "CopyFile":
                path = rule.sources[0]
            elif found := self._map(path, rule).span_origin(span):
                path, span = found
            else:
                break
        return None

    def moved(self, problem: Problem) -> Problem:
        """With its span, its related places, its edits, and any "line N" in its words."""
        others = [each.path for each in problem.related] + [each.path for each in problem.edits]
        if any(self._is_made(str(path)) for path in others):
            edits = tuple(filter(None, map(self._edit, problem.edits)))
            problem = problem._replace(
                related=tuple(map(self._related, problem.related)),
                edits=edits if len(edits) == len(problem.edits) else (),
            )
        if problem.path is None or not problem.line or not self._is_made(str(problem.path)):
            return problem
        was = Path(problem.path)
        path, line = self.line(was, problem.line, re.findall(r'"([^"]+)"', problem.message))

        def mention(found: re.Match[str]) -> str:
            other, number = self.line(was, int(found[1]))
            return f"line {number}" + ("" if other == path else f" of {other.name}")

        message, hint = (re.sub(r"\bline (\d+)", mention, text) for text in problem[:2])
        span = self._span_in(path, was, problem.span)
        return problem._replace(message=message, hint=hint, path=path, line=line, span=span)

    def _related(self, place: Related) -> Related:
        path, line = self.line(Path(place.path), place.line)
        return Related(place.message, path, line, self._span_in(path, place.path, place.span))

    def _span_in(self, typed: Path, made: StrPath, span: Span | None) -> Span | None:
        if span is None or typed == Path(made):
            return span
        found = self.span(Path(made), span)
        return found[1] if found and found[0] == typed else None

    def _edit(self, edit: Edit) -> Edit | None:
        found = self.span(Path(edit.path), edit.span)
        return edit._replace(path=found[0], span=found[1]) if found else None

    def _map(self, path: Path, rule: Rule) -> Derived | GuessedLines:
        if path not in self._maps:
            from apertium_build.steps.guessed_lines import GuessedLines

            self._maps[path] = _exact_map(path, rule) or GuessedLines(path, rule)
        return self._maps[path]


def _exact_map(path: Path, rule: Rule) -> Derived | None:
    """Preprocessing again is quick, and shows whether the map still fits the file."""
    with suppress(BuildError):
        derived = derive(rule)
        if derived and (not path.exists() or read_saved(path) == derived.data):
            return derived
    return None
