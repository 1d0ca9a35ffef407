"""Translating each ambiguous word every way in its context, for its fractional counts."""

from __future__ import annotations

import re
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import islice, product
from math import prod
from typing import NamedTuple

from apertium_build.learn.language_model import shares
from apertium_build.learn.lesson import Lesson, Passage, Sentence, Unit, written
from apertium_build.pipeline.stages import Stage
from apertium_build.sources import stream
from apertium_build.sources.letter_case import simple_lower
from apertium_build.sources.stream import Form

# Rules look this far to each side.
REACH = 3
# Of a long sentence, only this many words to each side are translated. Transfer garbles a phrase
# that is cut, and a recursive rule's phrase can be most of the sentence.
_MARGIN, _RECURSIVE_MARGIN = 10, 100
# Ambiguous words this near each other are varied together, if that gives few enough readings.
_NEAR, _MOST_TOGETHER = 2, 16
# A rule can match only a lemma and then tags: no tail after them, and no joined word.
_PLAIN = re.compile(r"[^\\<]+(?:<[^<>]+>)+")


class Match(NamedTuple):
    """A word as a rule names it. With `more`, further tags follow `tags`."""

    lemma: str
    tags: tuple[str, ...] = ()
    more: bool = True


class Choice(NamedTuple):
    """One ambiguous word of the text."""

    word: Match
    # The first is the one that transfer takes. It has no lemma if a rule cannot select it.
    translations: tuple[Match, ...]
    shares: tuple[float, ...]
    # The lemmas from REACH before it to REACH after; empty where a rule cannot match.
    context: tuple[str, ...]
    line: str


class Choices(NamedTuple):
    """What a batch holds: the choices that the pair's own rules leave, and how many they make."""

    open: list[Choice]
    decided: int
    # How often each word of the text is translated by each lemma today.
    uses: Counter[tuple[Match, str]]


def choices_in(
    sentences: list[Sentence], lesson: Lesson, own: Sequence[Stage], rest: Sequence[Stage]
) -> list[Choices]:
    """`own` are the pair's selection stages. A learned rule chooses among what they leave."""
    selected = lesson.through(own, [written(each.units) for each in sentences])
    margin = _RECURSIVE_MARGIN if any(each.program == "rtx-proc" for each in rest) else _MARGIN
    passages: list[Passage] = []
    groups, decided, uses = [], 0, Counter[tuple[Match, str]]()
    for sentence, text in zip(sentences, selected, strict=True):
        if len(units := stream.units(text)) != len(sentence.units):
            continue
        decided += sum(map(_is_ambiguous, sentence.units)) - sum(map(_is_ambiguous, units))
        uses.update((_word(unit[0]), _word(unit[1]).lemma) for unit in units if unit[1:])
        for group in _groups(units, lesson.most_readings):
            groups.append((units, sentence.line, group))
            passages += _passages(units, group, margin)
    scores, choices = iter(lesson.scores(rest, passages)), []
    for units, line, group in groups:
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
            word, translations = _word(units[at][0]), tuple(_options(units[at]))
            choices.append(Choice(word, translations, tuple(total), context, line))
    return [Choices(choices, decided, uses)]


def without_other_uses(batches: Sequence[Choices]) -> list[Choice]:
    """The choices, with each translation's count cut to the part that this word can explain.

    A model of the target likes a common word, whatever it translates there. If nine in ten of its
    uses come from other words of the source, its being common says little about this word.
    """
    uses = sum((batch.uses for batch in batches), Counter[tuple[Match, str]]())
    seen, made = Counter[Match](), Counter[str]()
    for (word, lemma), count in uses.items():
        seen[word] += count
        made[lemma] += count
    choices = []
    for choice in (each for batch in batches for each in batch.open):
        own = seen[choice.word]
        parts = [
            own / (own + made[each.lemma] - uses[choice.word, each.lemma])
            for each in choice.translations
        ]
        # This may speak against a change, but never for one.
        counts = [a * min(b, parts[0]) for a, b in zip(choice.shares, parts, strict=True)]
        choices.append(choice._replace(shares=tuple(each / sum(counts) for each in counts)))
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


def _passages(units: list[Unit], group: list[int], margin: int) -> Iterator[Passage]:
    start, end = max(0, group[0] - margin), min(len(units), group[-1] + margin + 1)
    for way in product(*(_options(units[at]).values() for at in group)):
        varied = [unit[:2] for unit in units[start:end]]
        for at, translation in zip(group, way, strict=True):
            varied[at - start] = [units[at][0], translation]
        yield Passage(written(varied), start == 0, end == len(units))


def _is_ambiguous(unit: Unit) -> bool:
    return len(unit) > 2 and len(_options(unit)) > 1 and bool(_word(unit[0]).lemma)


def _options(unit: Unit) -> dict[Match, str]:
    return _told_apart(tuple(unit[1:]))


@lru_cache(maxsize=2**14)
def _told_apart(translations: tuple[str, ...]) -> dict[Match, str]:
    """The first translation, and each that a rule can select by its lemma and a few tags."""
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
        if all(map(_can_name, tags[:needed])):
            options[Match(lemma, tags[:needed], needed < len(tags))] = text
    if translations[0] in options.values():
        return options
    return {Match(""): translations[0], **options}


@lru_cache(maxsize=2**16)
def _word(reading: str) -> Match:
    """Its lemma is empty if lrx-proc cannot match it. A rule in lower case matches any case."""
    lemma, tags = Form.parse(reading)
    if not _PLAIN.fullmatch(reading) or lemma == "*" or not lemma.isprintable():
        return Match("")
    lemma = sys.intern(simple_lower(lemma))
    return Match(lemma, tags[:1], len(tags) > 1) if _can_name(tags[0]) else Match(lemma)


def _can_name(tag: str) -> bool:
    """In a rule, a dot parts two tags, and some signs stand for any tag."""
    return "." not in tag and tag not in ("*", "+", "?")
