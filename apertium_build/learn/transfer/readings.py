"""Finding where rules compete, and translating each such place every way.

The runtime itself says what a weight can do: a sentence is parsed again with one rule favoured,
and if that rule then takes words that it did not have, the two parses are rival readings.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from apertium_build.learn.language_model import shares
from apertium_build.learn.lesson import Lesson, Passage, Sentence, written
from apertium_build.learn.transfer.grammar import Grammar, Lexicalisation
from apertium_build.learn.transfer.parses import Application, Parse, read_parse
from apertium_build.pipeline.stages import Stage
from apertium_build.sources.rtx_weights import Weight
from apertium_build.sources.stream import Form

Matched = tuple[str, tuple[Form, ...]]


class Contest(NamedTuple):
    """The readings of one place, the default first: each one's share, and its own rules."""

    shares: tuple[float, ...]
    matched: tuple[tuple[Matched, ...], ...]
    times: int


class _Rival(NamedTuple):
    stage: Stage
    parse: Parse
    won: list[Application]


def contests_in(
    sentences: list[Sentence], lesson: Lesson, grammar: Grammar, rest: Sequence[Stage]
) -> list[Contest]:
    contests, pieces = _contests(sentences, lesson, grammar, rest)
    return contests + _contests(pieces, lesson, grammar, rest)[0]


def _contests(
    sentences: list[Sentence], lesson: Lesson, grammar: Grammar, rest: Sequence[Stage]
) -> tuple[list[Contest], list[Sentence]]:
    """A sentence with several contests comes back in pieces, each with one and its context."""
    plain = grammar.weighted()
    defaults = _parses(lesson, plain, sentences)
    rivals = _rivals(sentences, defaults, lesson, grammar)
    pieces, asked = [], defaultdict(list)
    for number in sorted(rivals):
        units, times = sentences[number]
        places = _places([unit[0] for unit in units], rivals[number])
        if len(places) > 1:
            starts = [0, *(end for _, end in places[:-1])]
            ends = [*(start for start, _ in places[1:]), len(units)]
            cut = [Sentence(units[a:b], times) for a, b in zip(starts, ends, strict=True)]
            pieces += cut[: lesson.most_readings // (1 + len(rivals[number]))]
            del rivals[number]
            continue
        for stage in (plain, *(rival.stage for rival in rivals[number])):
            asked[stage].append(number)
    keys = [(stage, number) for stage, numbers in asked.items() for number in numbers]
    texts = [
        text
        for stage, numbers in asked.items()
        for text in lesson.through([stage], [written(sentences[n].units) for n in numbers])
    ]
    scores = dict(zip(keys, lesson.scores(rest, list(map(Passage, texts))), strict=True))
    contests = []
    for number, others in sorted(rivals.items()):
        default, usual = defaults[number], scores[plain, number]
        # A reading that scores exactly as the default does is the same translation.
        found = {scores[each.stage, number]: each for each in reversed(others)}
        scored = [(score, each) for score, each in found.items() if score not in (None, usual)]
        if usual is None or not scored:
            continue
        lost = [a for a in default.kept if all(a not in each.parse.kept for _, each in scored)]
        matched = [tuple((each.name, default.tried[each]) for each in lost)]
        matched += [tuple((a.name, each.parse.tried[a]) for a in each.won) for _, each in scored]
        counts = shares([usual, *(score or 0.0 for score, _ in scored)])
        contests.append(Contest(tuple(counts), tuple(matched), sentences[number].times))
    return contests, pieces


def _rivals(
    sentences: list[Sentence], defaults: list[Parse], lesson: Lesson, grammar: Grammar
) -> dict[int, list[_Rival]]:
    """For each sentence, by its number, the parses that favouring some rule would give."""
    numbers: dict[str, list[int]] = defaultdict(list)
    patterns: dict[str, set[Lexicalisation]] = defaultdict(set)
    for number, parse in enumerate(defaults):
        losers = list(_losers(parse, grammar))
        for name in islice(dict.fromkeys(each.rule for each in losers), lesson.most_readings - 1):
            numbers[name].append(number)
        for each in losers:
            patterns[each.rule].add(each)
    rivals: dict[int, list[_Rival]] = defaultdict(list)
    for name, tried in sorted(numbers.items()):
        favour = (Weight(name, grammar.base + 1, each.elements) for each in sorted(patterns[name]))
        stage = grammar.weighted(favour)
        parses = _parses(lesson, stage, [sentences[number] for number in tried])
        for number, parse in zip(tried, parses, strict=True):
            if won := [a for a in parse.kept if a.name == name and a not in defaults[number].kept]:
                rivals[number].append(_Rival(stage, parse, won))
    return rivals


def _losers(parse: Parse, grammar: Grammar) -> Iterator[Lexicalisation]:
    """The widest pattern of each rule that was tried and dropped, or passed over for a twin."""
    for application, matched in parse.tried.items():
        twins = grammar.twins.get(tuple(form.part_of_speech for form in matched), ())
        names = [twin.name for twin in twins if twin.name != application.name]
        for name in names if application in parse.kept else [application.name, *names]:
            yield from islice(grammar.lexicalisations(name, matched), 1)


def _parses(lesson: Lesson, stage: Stage, sentences: list[Sentence]) -> list[Parse]:
    # The trace goes to standard error, and only the output's NULs tell the sentences apart.
    tracing = Stage((*stage.with_flag("-r").words, "2>&1"))
    return list(map(read_parse, lesson.through([tracing], [written(s.units) for s in sentences])))


def _places(words: list[str], rivals: list[_Rival]) -> list[tuple[int, int]]:
    """The spans that the rivals' rules won, with those that overlap made one."""
    spans = {
        (start, start + len(won.words))
        for rival in rivals
        for won in rival.won
        for start in range(len(words))
        if tuple(words[start : start + len(won.words)]) == won.words
    }
    places: list[tuple[int, int]] = []
    for start, end in sorted(spans):
        if places and start < places[-1][1]:
            start, last_end = places.pop()
            end = max(end, last_end)
        places.append((start, end))
    return places
