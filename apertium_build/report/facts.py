"""What the report says about one direction, or about a language."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from apertium_build import fst
from apertium_build.package.model import Package
from apertium_build.pipeline.coverage import Coverage, MissingEntry, coverage, missing_entries
from apertium_build.pipeline.direction import Direction, untrimmed
from apertium_build.pipeline.process import interrupted
from apertium_build.pipeline.stages import Pipeline, Stage
from apertium_build.project.dictionaries import source_of
from apertium_build.support.errors import BuildError
from apertium_build.testing.testvoc import baseline
from apertium_build.testing.testvoc.analyses import Sampling
from apertium_build.testing.testvoc.run import Failure, run_testvoc
from apertium_build.testing.testvoc.wording import grouped, lemma_count
from apertium_build.words.missing_words.ranking import MissingWord, missing_words

_MOST_LACKING = 100


class PartOfSpeech(NamedTuple):
    tag: str
    kept: int
    trimmed: int

    @property
    def total(self) -> int:
        return self.kept + self.trimmed


class Corpus(NamedTuple):
    name: str
    text: str


class CorpusFacts(NamedTuple):
    name: str
    before: Coverage
    after: Coverage
    missing: list[MissingEntry]
    lacking: list[MissingWord]


class TestvocFacts(NamedTuple):
    """Of the `checked` analyses, `known` ones are in the baseline and `failing` ones are not."""

    checked: int
    failing: int
    known: int
    groups: list[tuple[tuple[str, str, str], list[Failure]]]
    lemmas: int = 0
    # What was only sampled.
    statements: Sequence[str] = ()
    error: str = ""


class DirectionFacts(NamedTuple):
    """A lemma counts once for each part of speech, and is kept if any of its forms is."""

    mode: str
    parts: list[PartOfSpeech]
    trimmed: list[tuple[str, str]]
    corpus: CorpusFacts | None = None
    testvoc: TestvocFacts | None = None

    @property
    def kept(self) -> int:
        return sum(part.kept for part in self.parts)


def gather(
    direction: Direction, packages: Sequence[Package], corpus: Corpus | None, sampling: Sampling
) -> DirectionFacts:
    pipeline = direction.pipeline
    whole = untrimmed(pipeline, direction.analyser)
    known, kept = (
        set(fst.lemmas(fst.load(direction.path(stage)))) for stage in (whole, direction.analyser)
    )
    trimmed = sorted(known - kept, key=lambda each: (each[0].casefold(), each))
    lost, left = (Counter(tag for _, tag in lemmas) for lemmas in (trimmed, known & kept))
    parts = [PartOfSpeech(tag, left[tag], lost[tag]) for tag in sorted(left + lost)]
    facts = DirectionFacts(pipeline.mode, sorted(parts, key=lambda part: -part.total), trimmed)
    facts = facts._replace(testvoc=_testvoc(direction, packages, sampling))
    if not corpus:
        return facts
    after = coverage(pipeline, direction.analyser, corpus.text)
    in_language = of_language(pipeline, whole, packages, corpus)
    missing = missing_entries(direction, after.unknown)
    return facts._replace(corpus=in_language._replace(after=after, missing=missing))


def of_language(
    pipeline: Pipeline, analyser: Stage, packages: Sequence[Package], corpus: Corpus
) -> CorpusFacts:
    """What an analyser that has not been trimmed makes of the corpus."""
    known = coverage(pipeline, analyser, corpus.text)
    monodix = source_of(pipeline.root / analyser.file, packages)
    lacking = missing_words(known, monodix, _MOST_LACKING)
    return CorpusFacts(corpus.name, known, known, [], lacking)


def _testvoc(direction: Direction, packages: Sequence[Package], sampling: Sampling) -> TestvocFacts:
    pipeline = direction.pipeline
    try:
        known = baseline.read_baseline(pipeline.root / baseline.FILE_NAME)[pipeline.mode]
        bidix = source_of(direction.path(direction.bidix), packages)
        result = run_testvoc(direction, bidix, sampling)
    except BuildError as error:
        if interrupted.is_set():
            raise
        return TestvocFacts(0, 0, 0, [], error=str(error))
    new = [failure for name, failure in result.failures.items() if name not in known]
    return TestvocFacts(
        result.checked,
        len(new),
        len(result.failures) - len(new),
        grouped(new),
        lemma_count(new),
        result.statements,
    )
