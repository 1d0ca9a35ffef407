"""Translations for missing words, from the lines of a reference translation that they stand in.

A word of the reference is a candidate where the bidix does not explain it from its line. The best
is the one whose lines agree most with the missing word's, by Dice's coefficient; it counts for
more if it is spelt similarly or has the same part of speech.
"""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from functools import cached_property
from itertools import pairwise

from apertium_build.explain.lineage import parts_of
from apertium_build.pipeline.coverage import Coverage
from apertium_build.sources import stream
from apertium_build.sources.stream import Form
from apertium_build.support.errors import BuildError
from apertium_build.words.dictionaries.monodix import Tags
from apertium_build.words.guessing.in_text import TextGuesser
from apertium_build.words.vocabulary import Vocabulary

_WORD = re.compile(r"[^\W\d_]+(?:[-'’][^\W\d_]+)*")
# Below this, spellings are only as similar as any two words are.
_SIMILAR = 0.5
_OTHER_CLASS, _UNKNOWN_CLASS = 0.5, 0.9
# A word that comes once agrees fully with all of its line, which proves nothing.
_DOUBT = 2
_ENOUGH = 0.55
_MOST_COMPARED = 40


class Reference:
    def __init__(
        self, vocabulary: Vocabulary, number: int, seen: Coverage, text: str, reference: str
    ) -> None:
        """`number` is the text's language, and `seen` what its untrimmed analyser made of it."""
        self._vocabulary, self._number, self._seen = vocabulary, number, seen
        self._target = vocabulary.languages[1 - number]
        self._readings: dict[str, list[str]] = {}
        self._meanings: dict[str, set[str]] = {}
        self._lines: dict[str, set[int]] = defaultdict(set)
        self._unexplained: list[set[Form]] = []
        sources, targets = _paired(text, reference)
        self._words = [_WORD.findall(line) for line in targets]
        for at, (line, words) in enumerate(zip(sources, self._words, strict=True)):
            given = _WORD.findall(line)
            for word in given:
                self._lines[word.lower()].add(at)
            explained = {lemma for word in given for lemma in self._translations_of(word)}
            parts = [part for word in words if "-" in word for part in word.split("-")]
            options = (self._lemmas_of(word) for word in (*words, *parts))
            free = (some for some in options if not explained & {form.lemma for form in some})
            self._unexplained.append({form for some in free for form in some})
        self._frequency = Counter(form for line in self._unexplained for form in line)

    def translation(self, forms: Sequence[str], tags: Tags) -> Form | None:
        """Its lemma and part of speech. `tags` has the missing word's part of speech, if known."""
        lines = {at for form in forms for at in self._lines.get(form.lower(), ())}
        together = Counter(form for at in lines for form in self._unexplained[at])
        dice = {
            form: 2 * count / (len(lines) + self._frequency[form] + _DOUBT)
            for form, count in together.items()
        }
        wanted = tags and (self._vocabulary.counterpart(self._number, tags[0]),)

        def score(form: Form) -> float:
            likeness = max(
                SequenceMatcher(None, each.lower(), form.lemma.lower()).ratio()
                for each in forms[:5]
            )
            share = together[form] / len(lines)
            total = dice[form] + share * max(likeness - _SIMILAR, 0)
            if not form.tags:
                return total * _UNKNOWN_CLASS
            return total * (_OTHER_CLASS if wanted and form.tags != wanted else 1)

        likely = sorted(dice, key=lambda form: (-dice[form], form))[:_MOST_COMPARED]
        best = max(likely, key=score, default=None)
        if best is None or score(best) < _ENOUGH:
            return None
        return best if best.tags else self._lemma_of_unknown(best.lemma, wanted)

    def _lemma_of_unknown(self, word: str, wanted: Tags) -> Form:
        spelt = self._guesser.usual_spelling(
            max(each for each in self._readings if each.lower() == word)
        )
        guesses = self._guesser.guesses(spelt, (), wanted or None)
        return Form(guesses[0].candidate.lemma if guesses else spelt, ())

    @cached_property
    def _guesser(self) -> TextGuesser:
        words = [each for line in self._words for each in ("", *line)]
        unknown = Counter(word for word in words if word and not self._readings[word])
        unknown |= Counter(word for word, found in self._readings.items() if not found)
        known = {word: readings for word, readings in self._readings.items() if readings}
        seen = Coverage(len(words), unknown, known, Counter(pairwise(words)))
        return TextGuesser(self._vocabulary.guessers[1 - self._number], seen)

    def _lemmas_of(self, word: str) -> list[Form]:
        """Of a word of the reference. One that the language lacks stands for itself."""
        if word not in self._readings:
            analyses = self._target.analyses
            self._readings[word] = analyses(word) + (
                analyses(word.lower()) if word != word.lower() else []
            )
        forms = map(Form.of_entry, self._readings[word])
        return [Form(form.lemma, form.tags[:1]) for form in forms] or [Form(word.lower(), ())]

    def _translations_of(self, word: str) -> set[str]:
        if word not in self._meanings:
            self._meanings[word] = set(self._linked(self._seen.known.get(stream.escape(word), ())))
        return self._meanings[word]

    def _linked(self, readings: Sequence[str]) -> Iterator[str]:
        bidix, side = self._vocabulary.bidix, self._vocabulary.side(self._number)
        assert bidix
        for lemma in {Form.parse(part).lemma for each in readings for part in parts_of(each)}:
            links = bidix.links and (
                bidix.links_of(side, lemma) or bidix.links_of(side, lemma.lower())
            )
            yield from (link.sides[1 - side].lemma for link in links if link.reads(side))


def _paired(text: str, reference: str) -> list[list[str]]:
    lines = [each.rstrip().split("\n") for each in (text, reference)]
    if len(lines[0]) != len(lines[1]):
        lines = [[line for line in each if line.strip()] for each in lines]
    if len(lines[0]) != len(lines[1]):
        message = f"the text has {len(lines[0]):,} lines, and the reference {len(lines[1]):,}"
        raise BuildError(message, "give the reference one line for each line of the text")
    return lines
