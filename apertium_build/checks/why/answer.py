"""The whole answer of `why`, as data."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import asdict
from functools import cache
from typing import NamedTuple

from apertium_build.checks.sources import source_of
from apertium_build.checks.why.explain import explain
from apertium_build.checks.why.findings import Word
from apertium_build.package.model import Package
from apertium_build.pipeline.direction import Direction


class Answer(NamedTuple):
    """A text's translation, and what became of each word."""

    mode: str
    input: str
    output: str
    words: list[Word]

    def as_json(self) -> dict[str, object]:
        return {**self._asdict(), "words": list(map(_word_as_json, self.words))}


def ask(direction: Direction, text: str, packages: Callable[[], Sequence[Package]]) -> Answer:
    """Explain `text`. `packages` is called only if a dictionary's lines are needed."""
    once = cache(packages)
    output, words = explain(direction, text, lambda compiled: source_of(compiled, once()))
    return Answer(direction.pipeline.mode, text, output, words)


def _word_as_json(word: Word) -> dict[str, object]:
    findings = [
        {
            **asdict(finding),
            "entries": [{**place._asdict(), "path": str(place.path)} for place in finding.entries],
        }
        for finding in word.findings
    ]
    return {**asdict(word), "findings": findings}
