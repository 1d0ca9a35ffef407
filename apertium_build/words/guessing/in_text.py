"""Which lemma and pattern best explain an unknown word of a text.

Each way to read the word gets the logarithm of a likelihood: that a new word is spelt so and has
that pattern, that it shows this form, and that it has these neighbours and capitals. Another
unknown word that the same entry would give adds as much as it would otherwise cost to explain.
"""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Mapping
from math import exp, log
from typing import NamedTuple

from apertium_build.pipeline.coverage import Coverage
from apertium_build.sources import stream
from apertium_build.words.dictionaries.monodix import Tags
from apertium_build.words.dictionaries.patterns import PARTICLE, Lexeme, Pattern
from apertium_build.words.guessing.candidates import Candidate, Guesser
from apertium_build.words.guessing.context import Context

# The chance that a word is one more form of a given lemma of the text.
_SAME_LEMMA = 1 / 300
# The chance that a word with a small lemma has a capital in mid-sentence, for up to three times.
_STRAY_CAPITAL, _MOST_CAPITALS = 0.02, 3
# The same where it may start a sentence.
_STARTS_SENTENCE = 0.3
# A text has endless names, and a dictionary only few, so its counts understate them this much.
_MORE_NAMES = 50
# A word that the dictionary has with this part of speech seldom needs a second entry.
_SECOND_ENTRY = 0.02
# The chance that a word and its translation differ in their part of speech.
_OTHER_CLASS = 0.02
_SHORTEST_STEM, _FEW = 3, 4
_MOST_RELATIVES, _MOST_KEPT = 25, 6
# A reading that is this much less likely than the best is not worth a look.
_HOPELESS = 1e-4


class Guess(NamedTuple):
    """A candidate, and the words of the text that it would give, the most frequent first."""

    candidate: Candidate
    seen: list[str]


class _Reading(NamedTuple):
    """The logarithms of the chances of a word, and of its showing itself as the text has it."""

    prior: float
    form: float


class TextGuesser:
    """`seen` is what the untrimmed analyser made of the text."""

    def __init__(self, guesser: Guesser, seen: Coverage) -> None:
        self._guesser, self._monodix = guesser, guesser.monodix
        self._context = Context(seen, self._monodix.open_classes)
        self.counts, self.spellings = by_spelling(seen.unknown)
        self._sorted = sorted((word.lower(), word) for word in self.counts)
        patterns = (p for tag in self._monodix.open_classes for p in self._monodix.patterns[tag])
        self._starts = {start.replace(PARTICLE, "") for p in patterns for start in p.starts}
        self._readings: dict[str, dict[Lexeme, _Reading]] = {}
        self._totals: dict[Pattern, float] = {}

    def guesses(
        self, word: str, taken: Container[str] = (), likely: Container[str] | None = None
    ) -> list[Guess]:
        """The best first. `taken` words belong to other lemmas; `likely` are parts of speech."""
        scored = self._scored(word, taken, likely)
        top = max((score for score, _, _ in scored), default=0)
        weighted = [(exp(score - top), lexeme) for score, lexeme, _ in scored]
        candidates = self._guesser.tabled([each for each in weighted if each[0] > _HOPELESS])
        seen = {lexeme: forms for _, lexeme, forms in scored}
        # The likeliest part of speech leads, even if its chance is spread over many patterns.
        first = next((c for c in candidates if c.tags[0] == scored[0][1].part_of_speech), None)
        return [
            Guess(each, sorted(seen[each.lexeme], key=lambda form: -self.counts[form]))
            for each in sorted(candidates, key=lambda each: each is not first)
        ]

    def expect(self, words: Iterable[str]) -> None:
        """Say which words will be asked about. For a lexicon, many at once are much quicker."""
        near: set[str] = set()
        for word in words:
            at = bisect_left(self._sorted, (word.lower(),))
            around = self._sorted[max(0, at - _MOST_RELATIVES) : at + _MOST_RELATIVES]
            near |= {word, *(each for key, each in around if key[:2] == word[:2].lower())}
        self._monodix.expect(each for word in near for each in self._lemma_spellings(word))

    def usual_spelling(self, word: str) -> str:
        """The one under which the word is counted."""
        return next((each for each, some in self.spellings.items() if word in some), word)

    def forms_with(self, word: str, taken: Container[str] = ()) -> list[str]:
        """The words that the best guess would give. It is quicker than `guesses`."""
        scored = self._scored(word, taken, None)
        return scored[0][2] if scored else [word]

    def parts_of_speech(self, word: str) -> list[str]:
        """Those of `guesses`, in the same order. It is quicker."""
        scored = self._scored(word, (), None)
        return list(dict.fromkeys(lexeme.part_of_speech for _, lexeme, _ in scored))

    def _scored(
        self, word: str, taken: Container[str], likely: Container[str] | None
    ) -> list[tuple[float, Lexeme, list[str]]]:
        """The best few. A part of speech is as likely as all its readings together."""
        self.expect([word])
        own = self._readings_of(word)
        relatives = self._relatives(word, own)
        self._monodix.expect(each for other in relatives for each in self._lemma_spellings(other))
        scores = {lexeme: sum(reading) for lexeme, reading in own.items()}
        forms = {lexeme: [word] for lexeme in own}
        for other in relatives:
            readings = self._readings_of(other) if other not in taken else {}
            alone = _log_sum(map(sum, readings.values()))
            for lexeme in own.keys() & readings.keys():
                # It is either a form of this word, or a word of its own.
                gain = readings[lexeme].form + log(_SAME_LEMMA) - alone
                scores[lexeme] += _log_sum([0, gain])
                forms[lexeme] += [other] if gain > 0 else []
        by_class = defaultdict(list)
        for lexeme in sorted(scores, key=lambda each: -scores[each]):
            by_class[lexeme.part_of_speech].append(lexeme)
        found = []
        for tag, lexemes in by_class.items():
            kept = lexemes[:_MOST_KEPT]
            rest = _log_sum(scores[each] for each in lexemes) - _log_sum(scores[e] for e in kept)
            rest += log(_OTHER_CLASS) if likely is not None and tag not in likely else 0
            found.append([(scores[each] + rest, each, forms[each]) for each in kept])
        found.sort(key=lambda some: -_log_sum(each[0] for each in some))
        return [each for some in found for each in some]

    def _relatives(self, word: str, readings: Iterable[Lexeme]) -> list[str]:
        """The unknown words that start with one of its stems, those with the longest first."""
        stems = {(each.particle.lower(), each.stem.lower()) for each in readings}
        found: dict[str, None] = {}
        for particle, stem in sorted(stems, key=lambda each: (-len(each[1]), each)):
            for start in sorted(particle + each + stem for each in self._starts):
                first = bisect_left(self._sorted, (start,))
                end = bisect_left(self._sorted, (start + "\U0010ffff",))
                # So many words share a very short start that it tells nothing.
                if len(stem) >= _SHORTEST_STEM or end - first <= _FEW:
                    near = self._sorted[first:end][:_MOST_RELATIVES]
                    found.update((each, None) for _, each in near)
        return [each for each in found if each != word][:_MOST_RELATIVES]

    def _readings_of(self, word: str) -> dict[Lexeme, _Reading]:
        if word not in self._readings:
            found: dict[Lexeme, _Reading] = {}
            if not any(map(str.isdigit, word)):
                for spelling, cost in self._lemma_spellings(word).items():
                    found |= self._read(word, spelling, cost)
            self._readings[word] = found
        return self._readings[word]

    def _lemma_spellings(self, word: str) -> Mapping[str, float]:
        """The word in each letter case that its lemma may have, and how well the text fits that."""
        costs = {word: 0.0}
        if word != word.lower():
            times = sum(map(self._context.in_mid_sentence, self.spellings.get(word, ())))
            stray = log(_STRAY_CAPITAL) * min(times, _MOST_CAPITALS)
            costs[word.lower()] = stray + log(_STARTS_SENTENCE)
            costs.setdefault(word.capitalize(), log(_STARTS_SENTENCE))
        return costs

    def _read(self, word: str, spelling: str, cost: float) -> dict[Lexeme, _Reading]:
        fits: dict[Tags, float] = {}
        by_lemma: dict[tuple[str, str], dict[Lexeme, float]] = defaultdict(dict)
        for lexeme, tags in self._monodix.new_readings(spelling):
            if tags not in fits:
                fit = self._context.fit(self.spellings.get(word, ()), tags)
                fits[tags] = exp(fit) * self._context.tag_chance(tags)
            chances = by_lemma[lexeme.head, lexeme.pattern.part_of_speech]
            chances[lexeme] = chances.get(lexeme, 0) + fits[tags] / self._total(lexeme.pattern)
        found = {}
        for (head, tag), chances in by_lemma.items():
            prior = self._guesser.prior(head, tag)
            capitals = self._guesser.spelling(tag).capital_share
            if head[:1].isupper() and capitals > 0.5:
                prior += log(_MORE_NAMES)
            elif head[:1].isupper() and not capitals:
                prior += log(_STRAY_CAPITAL) * _MOST_CAPITALS
            if any(each.part_of_speech == tag for each in self._monodix.lexemes_of(head)):
                prior += log(_SECOND_ENTRY)
            shares = self._guesser.spelling(tag).chances(head, [each.pattern for each in chances])
            for (lexeme, chance), share in zip(chances.items(), shares, strict=True):
                found[lexeme] = _Reading(prior + log(share), log(chance) + cost)
        return found

    def _total(self, pattern: Pattern) -> float:
        """The chances of all its forms, added up."""
        if pattern not in self._totals:
            fixed, slots = self._monodix.shape(pattern)
            total = sum(self._context.tag_chance(tags) for tags in slots if tags)
            self._totals[pattern] = total or self._context.tag_chance(fixed, is_whole=False)
        return self._totals[pattern]


def by_spelling(unknown: Counter[str]) -> tuple[Counter[str], dict[str, list[str]]]:
    """Each word's count and spellings. It keeps its capitals only if it never has fewer."""
    plain = {stream.unescape(word): count for word, count in unknown.items()}
    counts, spellings = Counter[str](), defaultdict(list)
    for word, count in plain.items():
        if any(map(str.isalpha, word)):
            usual = next(each for each in (word.lower(), word.capitalize(), word) if each in plain)
            counts[usual] += count
            spellings[usual].append(word)
    return counts, spellings


def _log_sum(logarithms: Iterable[float]) -> float:
    values = list(logarithms)
    top = max(values, default=0)
    return top + log(sum(exp(each - top) for each in values) or 1)
