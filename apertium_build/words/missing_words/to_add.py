"""The words of a text to add next: those that the language lacks, and those that the bidix does."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from apertium_build.pipeline.coverage import Coverage, analyses_of, coverage, missing_entries
from apertium_build.pipeline.direction import Direction, translates, untrimmed
from apertium_build.pipeline.stages import Pipeline
from apertium_build.sources import stream
from apertium_build.support.errors import BuildError
from apertium_build.words.dictionaries.monodix import Tags, without_tail_mark
from apertium_build.words.guessing.candidates import Candidate
from apertium_build.words.guessing.in_text import TextGuesser
from apertium_build.words.missing_words.ranking import grouped
from apertium_build.words.missing_words.reference import Reference
from apertium_build.words.vocabulary import Vocabulary, source_number

_SENTENCE_END = re.compile(r"(?<=[.!?…])\s+|\n")
_GOOD_EXAMPLE, _LONGEST_EXAMPLE, _MOST_EXAMPLES = 60, 160, 20
# The text decides a tag such as gender only if it makes that this likely.
_CLEAR = 0.75


class WordToAdd(NamedTuple):
    """`status` is "unknown" or "trimmed". Adding it would make `words` more of the text known."""

    lemma: str
    tags: Tags
    status: str
    words: int
    seen: list[str]
    # For an unknown word, the best first.
    guesses: list[Candidate]
    example: str = ""
    translation: str = ""

    def as_json(self) -> dict[str, object]:
        return {**self._asdict(), "guesses": [each.as_json() for each in self.guesses]}


class Missing(NamedTuple):
    """How many words the text has, how many of them the mode does not know, and what to add."""

    language: str
    words: int
    unknown: int
    to_add: list[WordToAdd]


def missing(
    vocabulary: Vocabulary, pipeline: Pipeline, text: str, most: int, reference: str | None = None
) -> Missing:
    """`reference` is a translation of the text, line by line."""
    if (at := pipeline.find("analyser")) is None:
        raise BuildError(f'the mode "{pipeline.mode}" has no analyser', "name one that takes text")
    if reference is not None and not (vocabulary.bidix and translates(pipeline)):
        raise BuildError("--reference needs a mode that translates", "run this in a pair")
    number, analyser = source_number(vocabulary.project.package, pipeline.mode), pipeline.stages[at]
    whole = untrimmed(pipeline, analyser)
    before = coverage(pipeline, whole, text)
    after = before if whole == analyser else coverage(pipeline, analyser, text)
    guesser = TextGuesser(vocabulary.guessers[number], before)
    # A lone letter is the end of an abbreviation or an initial, in a script that has capitals.
    groups = [g for g in grouped(guesser, most) if len(g[0]) > 1 or g[0].lower() == g[0].upper()]
    words = [
        WordToAdd(forms[0], (), "unknown", sum(guesser.counts[f] for f in forms), forms, [])
        for forms in groups
    ]
    lost = after.unknown
    if translates(pipeline):
        direction = Direction.of(pipeline)
        if after.unknown == before.unknown:
            lost = after.unknown + _untranslated(direction, after)
        words += _trimmed(direction, lost)
    words = sorted(words, key=lambda each: -each.words)[:most]
    parallel = None if reference is None else Reference(vocabulary, number, before, text, reference)
    taken, sentences = {form for forms in groups for form in forms}, _SENTENCE_END.split(text)
    found = []
    for word in words:
        translation = parallel.translation(word.seen, word.tags[:1]) if parallel else None
        if word.status == "unknown":
            likely = (
                translation
                and translation.tags
                and [vocabulary.counterpart(1 - number, translation.tags[0])]
            )
            word = _guessed(word, guesser, taken, likely or None)
        example = _example(sentences, word.seen)
        found.append(
            word._replace(example=example, translation=translation.lemma if translation else "")
        )
    return Missing(vocabulary.languages[number].code, after.words, lost.total(), found)


def _untranslated(direction: Direction, seen: Coverage) -> Counter[str]:
    """The words that get an @, as they do where the analyser is not trimmed."""
    bidix, words = direction.load_bidix(), list(seen.known)
    analysed = analyses_of(direction.pipeline, direction.analyser, words)
    lost = {
        word
        for word, analyses in zip(words, analysed, strict=True)
        if analyses and not any(all(ok for _, ok in bidix.units(each)) for each in analyses)
    }
    counts = Counter[str]()
    for (_, word), times in seen.neighbours.items():
        counts[word] += times if word in lost else 0
    return +counts


def _trimmed(direction: Direction, lost: Counter[str]) -> Iterator[WordToAdd]:
    """A word that several entries would each bring back counts for the most useful one."""
    taken: set[str] = set()
    for form, _, surfaces in missing_entries(direction, lost):
        if own := [each for each in surfaces if each not in taken]:
            taken.update(own)
            seen = list(map(stream.unescape, own))
            yield WordToAdd(form.lemma, form.tags, "trimmed", sum(lost[w] for w in own), seen, [])


def _guessed(
    word: WordToAdd, guesser: TextGuesser, taken: set[str], likely: Sequence[str] | None
) -> WordToAdd:
    guesses = guesser.guesses(word.lemma, taken - set(word.seen), likely)
    if not guesses:
        return word
    best, seen = guesses[0]
    rivals = [each.candidate for each in guesses if each.candidate.tags[0] == best.tags[0]]
    agreeing = sum(each.chance for each in rivals if each.tags[:2] == best.tags[:2])
    is_clear = agreeing >= _CLEAR * sum(each.chance for each in rivals)
    return word._replace(
        lemma=best.lemma,
        tags=best.tags[:2]
        if is_clear and best.tags[1:2] not in (("sg",), ("pl",))
        else best.tags[:1],
        words=sum(guesser.counts[form] for form in seen),
        seen=seen,
        guesses=[each.candidate for each in guesses[:3]],
    )


def _example(sentences: Sequence[str], forms: Sequence[str]) -> str:
    """A sentence with the most frequent form, neither too short to help nor too long to read."""
    pattern = re.compile(rf"(?<!\w){re.escape(forms[0])}(?!\w)", re.IGNORECASE)
    found = list(islice(filter(pattern.search, sentences), _MOST_EXAMPLES))
    best = " ".join(min(found, key=lambda each: abs(len(each) - _GOOD_EXAMPLE), default="").split())
    if len(best) <= _LONGEST_EXAMPLE or not (match := pattern.search(best)):
        return best
    start = max(0, match.start() - _LONGEST_EXAMPLE // 2)
    return f"…{best[start : start + _LONGEST_EXAMPLE]}…"


def word_cell(word: WordToAdd) -> str:
    """As `add` takes it: the lemma, and for a new word the forms that helped to guess it."""
    if not word.guesses:
        return without_tail_mark(word.lemma)
    own = {each.form.lower(): each.form for each in word.guesses[0].forms}
    forms = [own[each.lower()] for each in word.seen if each.lower() in own]
    return ",".join(list(dict.fromkeys([word.lemma, *forms]))[:4])
