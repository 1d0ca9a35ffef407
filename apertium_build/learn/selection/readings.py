"""Translating each ambiguous word every way in its context, for its fractional counts."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import islice, product
from math import prod
from typing import NamedTuple

from apertium_build.learn.language_model import shares
from apertium_build.learn.lesson import Lesson, Passage, Sentence, Unit, written
from apertium_build.pipeline.stages import Stage
from apertium_build.sources import stream
from apertium_build.sources.stream import Form

# Rules look this far to each side.
REACH = 3
# Of a long sentence, only this many words to each side are translated. Transfer garbles a phrase
# that is cut, and a recursive rule's phrase can be most of the sentence.
_MARGIN, _RECURSIVE_MARGIN = 10, 100
# Ambiguous words this near each other are varied together, if that gives few enough readings.
_NEAR, _MOST_TOGETHER = 2, 16


class Match(NamedTuple):
    """A word as a rule names it. With `more`, further tags follow `tags`."""

    lemma: str
    tags: tuple[str, ...] = ()
    more: bool = True


class Choice(NamedTuple):
    """One ambiguous word of the text."""

    word: Match
    translations: tuple[Match, ...]
    shares: tuple[float, ...]
    # The lemmas from REACH before it to REACH after; empty where a rule cannot match.
    context: tuple[str, ...]
    times: int
    # Whether the pair's own rules choose here.
    is_decided: bool


def choices_in(
    sentences: list[Sentence], lesson: Lesson, own: Sequence[Stage], rest: Sequence[Stage]
) -> list[Choice]:
    """`own` are the pair's selection stages, which settle the other words of a context."""
    sentences = [each for each in sentences if any(map(_is_ambiguous, each.units))]
    selected = lesson.through(own, [written(each.units) for each in sentences])
    margin = _RECURSIVE_MARGIN if any(each.program == "rtx-proc" for each in rest) else _MARGIN
    passages: list[Passage] = []
    groups = []
    for sentence, text in zip(sentences, selected, strict=True):
        units, settled = sentence.units, stream.units(text)
        settled = settled if len(settled) == len(units) else units
        for group in _groups(units, lesson.most_readings):
            groups.append((sentence, settled, group))
            passages += _passages(units, settled, group, margin)
    scores, choices = iter(lesson.scores(rest, passages)), []
    for (units, times), settled, group in groups:
        ways = list(product(*(range(len(_options(units[at]))) for at in group)))
        found = [score for score in islice(scores, len(ways)) if score is not None]
        if len(found) < len(ways):
            continue
        totals = [[0.0] * len(_options(units[at])) for at in group]
        for way, share in zip(ways, shares(found), strict=True):
            for total, option in zip(totals, way, strict=True):
                total[option] += share
        for at, total in zip(group, totals, strict=True):
            near = range(at - REACH, at + REACH + 1)
            context = tuple(_word(units[i][0]).lemma if 0 <= i < len(units) else "" for i in near)
            translations, is_decided = tuple(_options(units[at])), len(settled[at]) == 2
            word = _word(units[at][0])
            choices.append(Choice(word, translations, tuple(total), context, times, is_decided))
    return choices


def _groups(units: list[Unit], budget: int) -> Iterator[list[int]]:
    """The positions to vary together, for as long as the sentence's budget of readings lasts."""
    ways = {at: len(_options(unit)) for at, unit in enumerate(units) if _is_ambiguous(unit)}
    groups: list[list[int]] = []
    for at in ways:
        last = groups[-1] if groups else []
        if (
            last
            and at - last[-1] <= _NEAR
            and prod(map(ways.__getitem__, [*last, at])) <= _MOST_TOGETHER
        ):
            last.append(at)
        else:
            groups.append([at])
    if sum(prod(ways[at] for at in group) for group in groups) > budget:
        groups = [[at] for at in ways]
    for group in groups:
        if (cost := prod(ways[at] for at in group)) <= budget:
            budget -= cost
            yield group


def _passages(
    units: list[Unit], settled: list[Unit], group: list[int], margin: int
) -> Iterator[Passage]:
    start, end = max(0, group[0] - margin), min(len(units), group[-1] + margin + 1)
    for way in product(*(_options(units[at]).values() for at in group)):
        varied = [unit[:2] for unit in settled[start:end]]
        for at, translation in zip(group, way, strict=True):
            varied[at - start] = [units[at][0], translation]
        yield Passage(written(varied), start == 0, end == len(units))


def _is_ambiguous(unit: Unit) -> bool:
    return len(unit) > 2 and len(_options(unit)) > 1 and bool(_word(unit[0]).lemma)


def _options(unit: Unit) -> dict[Match, str]:
    return _told_apart(tuple(unit[1:]))


@lru_cache(maxsize=2**14)
def _told_apart(translations: tuple[str, ...]) -> dict[Match, str]:
    """Each translation that a rule can select, by its lemma and as few tags as will do."""
    forms: dict[Form, str] = {}
    for text in translations:
        if lemma := _word(text).lemma:
            forms.setdefault(Form(lemma, Form.parse(text).tags), text)
    options = {}
    for (lemma, tags), text in forms.items():
        rivals = [form.tags for form in forms if form.lemma == lemma and form.tags != tags]
        needed = next(
            (n for n in range(len(tags)) if all(tags[:n] != rival[:n] for rival in rivals)),
            len(tags),
        )
        options[Match(lemma, tags[:needed], needed < len(tags))] = text
    return options


@lru_cache(maxsize=2**16)
def _word(reading: str) -> Match:
    """Its lemma is empty if lrx-proc cannot match it. A rule in lower case matches any case."""
    lemma, tags = Form.parse(reading)
    if not tags or "\\" in reading or lemma == "*" or not lemma.isprintable():
        return Match("")
    lower = lemma.lower()
    return Match(sys.intern(lower if len(lower) == len(lemma) else lemma), tags[:1], len(tags) > 1)
