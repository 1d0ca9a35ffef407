"""What the report says about one direction."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

from apertium_build import fst
from apertium_build.checks.coverage import Coverage, MissingEntry, coverage, missing_entries
from apertium_build.pipeline.direction import Direction, untrimmed


class PartOfSpeech(NamedTuple):
    tag: str
    kept: int
    trimmed: int

    @property
    def total(self) -> int:
        return self.kept + self.trimmed


class CorpusFacts(NamedTuple):
    name: str
    before: Coverage
    after: Coverage
    missing: list[MissingEntry]


class DirectionFacts(NamedTuple):
    """A lemma counts once for each part of speech, and is kept if any of its forms is."""

    mode: str
    parts: list[PartOfSpeech]
    trimmed: list[tuple[str, str]]
    corpus: CorpusFacts | None = None

    @property
    def kept(self) -> int:
        return sum(part.kept for part in self.parts)


def gather(direction: Direction, corpus_name: str = "", corpus: str = "") -> DirectionFacts:
    pipeline = direction.pipeline
    whole = untrimmed(pipeline, direction.analyser)
    known, kept = (
        set(fst.lemmas(fst.load(direction.path(stage)))) for stage in (whole, direction.analyser)
    )
    trimmed = sorted(known - kept, key=lambda each: (each[0].casefold(), each))
    lost, left = (Counter(tag for _, tag in lemmas) for lemmas in (trimmed, known & kept))
    parts = [PartOfSpeech(tag, left[tag], lost[tag]) for tag in sorted(left + lost)]
    facts = DirectionFacts(pipeline.mode, sorted(parts, key=lambda part: -part.total), trimmed)
    if not corpus:
        return facts
    before, after = (coverage(pipeline, stage, corpus) for stage in (whole, direction.analyser))
    missing = missing_entries(direction, after.unknown)
    return facts._replace(corpus=CorpusFacts(corpus_name, before, after, missing))
