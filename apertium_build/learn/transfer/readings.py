"""Finding where rules compete, and translating each such place every way.

The runtime itself says what a weight can do: a sentence is parsed again with one rule favoured,
and if that changes its translation, the two parses are rival readings.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice
from math import inf
from typing import NamedTuple

from apertium_build.learn.language_model import END, START, shares, tokens
from apertium_build.learn.lesson import Lesson, Sentence, written
from apertium_build.learn.transfer.grammar import Grammar, Lexicalisation
from apertium_build.learn.transfer.parses import Application, Parse, read_parse
from apertium_build.pipeline.stages import Stage
from apertium_build.sources.stream import Form

Matched = tuple[int, tuple[Form, ...]]

# The words to each side of a place that are translated with it: as far as the model looks.
_MARGIN = 4
_NOT_GENERATED = re.compile(r"(?:^|\s)[#@]")


class Contest(NamedTuple):
    """The readings of one place, the default first: each one's share, and its own rules."""

    shares: tuple[float, ...]
    matched: tuple[tuple[Matched, ...], ...]
    line: str


class _Reading(NamedTuple):
    # What transfer writes.
    output: str
    parse: Parse
    # Where the favoured rule took words that it did not have.
    won: list[Application]


def contests_in(
    sentences: list[Sentence], lesson: Lesson, grammar: Grammar, rest: Sequence[Stage]
) -> list[Contest]:
    """A sentence with several places is cut into pieces, each with one and its context."""
    single, pieces = [], []
    for sentence, readings in _readings(sentences, lesson, grammar):
        if len(places := _places(sentence, readings)) == 1:
            single.append((sentence, readings))
        else:
            pieces += list(_pieces(sentence, places))[: lesson.most_readings // len(readings)]
    single += [each for each in _readings(pieces, lesson, grammar) if len(_places(*each)) == 1]
    outputs = [reading.output for _, readings in single for reading in readings]
    texts = dict(zip(outputs, lesson.translations(rest, outputs), strict=True))
    words = [[START, *tokens(text), END] for text in texts.values()]
    scores = dict(zip(texts.values(), lesson.model.fluencies(words), strict=True))
    contests = []
    for sentence, (default, *others) in single:
        # Favouring any of several rules may give the same translation.
        usual, rivals = texts[default.output], defaultdict(list)
        for reading in others:
            if tokens(text := texts[reading.output]) != tokens(usual):
                rivals[text].append(reading)
        if not usual or not rivals:
            continue
        found = [scores[text] if _may_replace(usual, text, lesson) else -inf for text in rivals]
        matched = _matched(default, list(rivals.values()))
        contests.append(Contest(tuple(shares([scores[usual], *found])), matched, sentence.line))
    return contests


def _matched(default: _Reading, rivals: list[list[_Reading]]) -> tuple[tuple[Matched, ...], ...]:
    """For each translation, the rules that would bring it about, with the words that they match."""
    shared = {each for alike in rivals for reading in alike for each in reading.parse.kept}
    lost = default._replace(won=[each for each in default.parse.kept if each not in shared])
    return tuple(
        tuple((won.rule, reading.parse.tried[won]) for reading in alike for won in reading.won)
        for alike in ([lost], *rivals)
    )


def _may_replace(usual: str, text: str, lesson: Lesson) -> bool:
    """A text can read better without a word such as "not". Only a reference can show the loss."""
    if not text or len(_NOT_GENERATED.findall(text)) > len(_NOT_GENERATED.findall(usual)):
        return False
    return bool(lesson.texts.references) or _word_count(text) >= _word_count(usual)


def _word_count(text: str) -> int:
    return sum(word[0].isalnum() for word in tokens(text))


def _readings(
    sentences: list[Sentence], lesson: Lesson, grammar: Grammar
) -> list[tuple[Sentence, list[_Reading]]]:
    """The sentences that favouring some rule would change, with their readings, the default first.

    Tracing costs ten times as much as parsing, so a favoured rule is traced only where it tells.
    """
    texts, plain = [written(each.units) for each in sentences], grammar.favouring()
    outputs, parses = lesson.through([plain], texts), _parses(lesson, plain, texts)
    numbers: dict[int, list[int]] = defaultdict(list)
    patterns: dict[int, set[Lexicalisation]] = defaultdict(set)
    for number, parse in enumerate(parses):
        losers = list(_losers(parse, grammar))
        for rule in islice(dict.fromkeys(each.rule for each in losers), lesson.most_readings - 1):
            numbers[rule].append(number)
        for each in losers:
            patterns[each.rule].add(each)
    rivals: dict[int, list[_Reading]] = defaultdict(list)
    for rule, tried in sorted(numbers.items()):
        stage = grammar.favouring(sorted(patterns[rule]))
        made = zip(tried, lesson.through([stage], [texts[n] for n in tried]), strict=True)
        changed = {number: output for number, output in made if output != outputs[number]}
        traced = _parses(lesson, stage, [texts[number] for number in changed])
        for (number, output), parse in zip(changed.items(), traced, strict=True):
            if won := [a for a in parse.kept if a.rule == rule and a not in parses[number].kept]:
                rivals[number].append(_Reading(output, parse, won))
    return [
        (sentences[number], [_Reading(outputs[number], parses[number], []), *others])
        for number, others in sorted(rivals.items())
    ]


def _losers(parse: Parse, grammar: Grammar) -> Iterator[Lexicalisation]:
    """The widest patterns of each rule that was tried and dropped, or passed over for a twin."""
    kept = set(parse.kept)
    for application, matched in parse.tried.items():
        twins = grammar.twins.get(tuple(form.part_of_speech for form in matched), ())
        rules = [twin for twin in twins if twin != application.rule]
        for rule in rules if application in kept else [application.rule, *rules]:
            yield from islice(grammar.lexicalisations(rule, matched), 1)


def _parses(lesson: Lesson, stage: Stage, texts: list[str]) -> list[Parse]:
    # The trace goes to standard error, and only the output's NULs tell the sentences apart.
    tracing = Stage((*stage.with_flag("-r").words, "2>&1"))
    return list(map(read_parse, lesson.through([tracing], texts)))


def _places(sentence: Sentence, readings: list[_Reading]) -> list[tuple[int, int]]:
    """The spans that the rivals' rules won, with those that overlap made one."""
    words = [unit[0] for unit in sentence.units]
    spans = {
        (start, start + len(won.words))
        for reading in readings
        for won in reading.won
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


def _pieces(sentence: Sentence, places: list[tuple[int, int]]) -> Iterator[Sentence]:
    edges = [(0, 0), *places, (len(sentence.units), 0)]
    for before, (start, end), after in zip(edges, places, edges[2:], strict=False):
        units = sentence.units[max(before[1], start - _MARGIN) : min(after[0], end + _MARGIN)]
        yield Sentence(units, sentence.line)
