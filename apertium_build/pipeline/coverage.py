"""How much of a text an analyser knows, and which bidix entries would add the most."""

from __future__ import annotations

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from apertium_build.pipeline.direction import Direction, untrimmed
from apertium_build.pipeline.process import in_parallel
from apertium_build.pipeline.stages import DEFORMATTER, Pipeline, Stage
from apertium_build.sources import stream
from apertium_build.sources.stream import Form
from apertium_build.support.errors import Problem, warning

_PIECE = 2**20
# Beyond so many, only the neighbours of unknown words are kept.
_MOST_NEIGHBOURS = 100_000


class Coverage(NamedTuple):
    """The number of words, punctuation aside, and how often each unknown one came."""

    words: int
    unknown: Counter[str]
    # Each different known word, with its readings.
    known: dict[str, list[str]]
    # How often each word or sign came after another. The start or end of a line is "".
    neighbours: Mapping[tuple[str, str], int] = {}

    @property
    def percent(self) -> float:
        return 100 * (1 - self.unknown.total() / self.words) if self.words else 0.0


class MissingEntry(NamedTuple):
    """A bidix entry that would, by itself, make this many more `words` of the text known."""

    form: Form
    words: int
    # Those words, escaped, the most frequent first.
    surfaces: list[str]

    @property
    def examples(self) -> list[str]:
        return list(map(stream.unescape, self.surfaces[:3]))


def coverage(pipeline: Pipeline, analyser: Stage, text: str) -> Coverage:
    def count(piece: str) -> Coverage:
        analysed = pipeline.run(analyser, pipeline.run(DEFORMATTER, piece))
        lines = [stream.units(line) for line in analysed.split("\n")]
        words = [unit for line in lines for unit in line if any(map(str.isalnum, unit[0]))]
        unknown = Counter(unit[0] for unit in words if stream.is_unknown(unit))
        known = {unit[0]: unit[1:] for unit in words if unit[0] not in unknown}
        spelt = [each for line in lines for each in ("", *(unit[0] for unit in line))]
        return Coverage(len(words), unknown, known, Counter(pairwise([*spelt, ""])))

    total, unknown, known, neighbours = 0, Counter[str](), {}, Counter[tuple[str, str]]()
    for part in in_parallel(count, _pieces(text)):
        total += part.words
        unknown.update(part.unknown)
        known.update(part.known)
        for pair, times in part.neighbours.items():
            if len(neighbours) < _MOST_NEIGHBOURS or pair[0] in unknown or pair[1] in unknown:
                neighbours[pair] += times
    return Coverage(total, unknown, known, neighbours)


def analyses_of(pipeline: Pipeline, analyser: Stage, surfaces: list[str]) -> list[list[str]]:
    """The analyses of each escaped form, with lemmas in the dictionary's own letter case."""
    outputs = pipeline.run_batch(in_dictionary_case(analyser), [f"{each} " for each in surfaces])
    return [
        units[0][1:] if len(units) == 1 and not stream.is_unknown(units[0]) else []
        for units in map(stream.units, outputs)
    ]


def in_dictionary_case(analyser: Stage) -> Stage:
    return analyser if analyser.has_flag("w", "dictionary-case") else analyser.with_flag("-w")


def missing_entries(direction: Direction, unknown: Counter[str]) -> list[MissingEntry]:
    """The entries that the unknown words wait for, the most useful first."""
    pipeline, bidix = direction.pipeline, direction.load_bidix()
    surfaces = [surface for surface, _ in unknown.most_common()]
    waiting: dict[Form, list[str]] = defaultdict(list)
    analysed = analyses_of(pipeline, untrimmed(pipeline, direction.analyser), surfaces)
    for surface, analyses in zip(surfaces, analysed, strict=True):
        enough = set()
        for analysis in analyses:
            forms = [Form.parse(unit) for unit, passes in bidix.units(analysis) if not passes]
            if len(needed := {form._replace(tags=form.tags[:1]) for form in forms}) == 1:
                enough |= needed
        for form in enough:
            waiting[form].append(surface)
    entries = [
        MissingEntry(form, sum(unknown[w] for w in words), words) for form, words in waiting.items()
    ]
    return sorted(entries, key=lambda entry: (-entry.words, entry.form))


def decomposed_letters(text: str, path: Path | None = None) -> list[Problem]:
    """A warning if accents are typed apart from their letters, which no stage makes up for."""
    if unicodedata.is_normalized("NFC", text):
        return []
    number, word = next(
        (number, word)
        for number, line in enumerate(text.split("\n"), 1)
        for word in line.split(" ")
        if not unicodedata.is_normalized("NFC", word)
    )
    message = f'"{word}" is not in Unicode normal form NFC, as most dictionaries are'
    return [warning(message, "such words match only if both are typed alike", path, number)]


def _pieces(text: str) -> Iterator[str]:
    start = 0
    while start < len(text):
        end = text.find("\n", start + _PIECE) + 1 or len(text)
        yield text[start:end]
        start = end
