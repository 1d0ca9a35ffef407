"""The most frequent unknown words, each with the other forms that one entry would bring."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from apertium_build.pipeline.coverage import Coverage
from apertium_build.project.dictionaries import Source
from apertium_build.words.dictionaries.monodix import Monodix
from apertium_build.words.guessing.candidates import Guesser
from apertium_build.words.guessing.in_text import Guess, TextGuesser
from apertium_build.words.vocabulary import monodix_of

_MOST_GUESSES = 3
# A word with many forms can overtake one that is more frequent in any single form.
_LOOKED_AT = 3


class EntryGuess(NamedTuple):
    """An entry that would give the word, and with it these `forms` of the corpus."""

    paradigm: str
    lemma: str
    forms: list[str]
    entry: str


class MissingWord(NamedTuple):
    """`words` counts all the `forms` of the best guess, of which `word` is the most frequent."""

    word: str
    words: int
    forms: list[str]
    guesses: list[EntryGuess]

    def as_json(self) -> dict[str, object]:
        return {**self._asdict(), "guesses": [guess._asdict() for guess in self.guesses]}


def missing_words(seen: Coverage, monodix: Source | None, most: int) -> list[MissingWord]:
    """`seen` is what the untrimmed analyser made of the corpus."""
    language = monodix_of("", monodix if seen.unknown else None)
    guesser, found = TextGuesser(Guesser(language), seen), []
    groups = grouped(guesser, most)
    taken = {form for forms in groups for form in forms}
    for forms in groups:
        guesses = _as_entries(language, guesser.guesses(forms[0], taken - set(forms)))
        found.append(MissingWord(forms[0], sum(guesser.counts[f] for f in forms), forms, guesses))
    return found


def entry_guesses(seen: Coverage, monodix: Source | None, word: str) -> list[EntryGuess]:
    """For one unknown word of the text."""
    language = monodix_of("", monodix)
    guesser = TextGuesser(Guesser(language), seen)
    return _as_entries(language, guesser.guesses(guesser.usual_spelling(word)))


def grouped(guesser: TextGuesser, most: int) -> list[list[str]]:
    """The unknown forms of each lemma, the most frequent first, for the lemmas that gain most."""
    counts, taken = guesser.counts, set[str]()
    groups: list[list[str]] = []
    guesser.expect(word for word, _ in counts.most_common(2 * _LOOKED_AT * most))
    for word, _ in counts.most_common():
        if len(groups) == _LOOKED_AT * most:
            break
        if word not in taken:
            forms = guesser.forms_with(word, taken)
            groups.append(sorted(forms, key=lambda form: (-counts[form], form != word)))
            taken.update(forms)
    return sorted(groups, key=lambda forms: -sum(counts[form] for form in forms))[:most]


def _as_entries(language: Monodix, guesses: Iterable[Guess]) -> list[EntryGuess]:
    """They are listed by their paradigms, so each paradigm comes once."""
    found: dict[str, EntryGuess] = {}
    for candidate, seen in guesses:
        paradigm = "".join(candidate.lexeme.pattern.paradigms[:1])
        if paradigm not in found and len(found) < _MOST_GUESSES:
            entry = "\n".join(language.entry_texts(candidate.lexeme))
            found[paradigm] = EntryGuess(paradigm, candidate.lemma, seen, entry)
    return list(found.values())
