"""The most frequent unknown words, each with the other forms that one entry would bring."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

from apertium_build.pipeline.coverage import Coverage
from apertium_build.project.dictionaries import Source
from apertium_build.sources import stream
from apertium_build.words.missing_words.guessing import Guess, Guesser
from apertium_build.words.missing_words.paradigms import paradigms_of


class MissingWord(NamedTuple):
    """`words` counts all the `forms` of the best guess, of which `word` is the most frequent."""

    word: str
    words: int
    forms: list[str]
    guesses: list[Guess]

    def as_json(self) -> dict[str, object]:
        return {**self._asdict(), "guesses": [guess._asdict() for guess in self.guesses]}


def missing_words(seen: Coverage, monodix: Source | None, most: int) -> list[MissingWord]:
    """`seen` is what the untrimmed analyser made of the corpus."""
    counts = _by_spelling(seen.unknown)
    guesser = Guesser(paradigms_of(monodix, seen.known) if counts else [], counts)
    found: list[MissingWord] = []
    taken: set[str] = set()
    # A word with many forms can overtake one that is more frequent in any single form.
    for word, _ in counts.most_common():
        if len(found) == 4 * most:
            break
        if word not in taken:
            guesses = [] if any(map(str.isdigit, word)) else guesser.guesses(word, taken)
            forms = sorted(
                guesses[0].forms if guesses else [word], key=lambda f: (-counts[f], f != word)
            )
            found.append(MissingWord(word, sum(counts[form] for form in forms), forms, guesses))
            taken.update(forms)
    return sorted(found, key=lambda each: -each.words)[:most]


def _by_spelling(unknown: Counter[str]) -> Counter[str]:
    """A word keeps its capitals only if it is never seen with fewer."""
    plain = {stream.unescape(word): count for word, count in unknown.items()}
    counts = Counter[str]()
    for word, count in plain.items():
        if any(map(str.isalpha, word)):
            counts[next(w for w in (word.lower(), word.capitalize(), word) if w in plain)] += count
    return counts
