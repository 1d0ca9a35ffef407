"""Sides of a bidix that its languages do not have, but nearly do."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence
from pathlib import Path

from apertium_build.fst import ParsedDix, core
from apertium_build.lint.transducers import is_cheap, loaded
from apertium_build.support.errors import Problem, warning

# One slip away from a short word there is often another word.
_TOO_SHORT, _SHORT = 2, 5
_KIND = "not-in-monodix"


class Language:
    """The compiled monodixes of one side of a bidix, each with whether it is an analyser."""

    def __init__(self, files: Sequence[tuple[Path, bool]]) -> None:
        usable = files if all(is_cheap(file) for file, _ in files) else ()
        self.is_read = any(is_analyser for _, is_analyser in usable)
        self.lexicons = [
            core.Lexicon(loaded(file), is_analyser)
            for file, is_analyser in sorted(usable, key=lambda each: not each[1])
        ]

    def has(self, word: str) -> bool:
        lemma, first_tag = word.partition("<")[0], re.findall(r"<([^<>]*)>", word)[:1]
        return any(each.has(lemma, first_tag) for each in self.lexicons)


def strangers(path: Path, bidix: ParsedDix, left: Language, right: Language) -> Iterator[Problem]:
    sides = {"left": left, "right": right}
    missing = {
        side: core.strangers_in(bidix, side == "left", language.is_read, language.lexicons)
        for side, language in sides.items()
    }
    on_right = {line: word for line, word, _ in missing["right"]}
    swapped = {
        line: word
        for line, word, _ in missing["left"]
        if line in on_right and _are_swapped(word, on_right[line], left, right)
    }
    for line, word in swapped.items():
        message = f'"{word}" is a word of the right side, and "{on_right[line]}" of the left'
        yield warning(message, "swap the <l> and the <r>", path, line, _KIND)
    for side, language in sides.items():
        for line, word, like in missing[side]:
            if like and line not in swapped and (meant := _meant(word, like, language.is_read)):
                message = f'the monodix of the {side} side does not have "{word}"'
                hint = f"did you mean {' or '.join(map(_quoted, meant[:3]))}? If not, add it there"
                yield warning(message, hint, path, line, _KIND)


def _are_swapped(first: str, second: str, left: Language, right: Language) -> bool:
    return right.has(first) and left.has(second) and not (left.has(first) or right.has(second))


def _quoted(word: str) -> str:
    return f'"{word}"'


def _meant(word: str, like: list[tuple[str, bool]], is_read: bool) -> list[str]:
    """A word that has no translation yet is the likelier to be the one that was meant."""
    lemma = word.partition("<")[0]
    first_tag = word.partition(">")[0]
    if lemma.startswith("*"):  # It is meant to come out as an unknown word.
        return []
    for other, is_translated in like:
        # The translator gives a capital to the lemma of a word that has one in the text.
        is_capitalised = lemma != lemma.lower() == other.partition("<")[0]
        if is_capitalised and (is_translated or not is_read):
            return []
    surely = [
        other
        for other, is_translated in like
        if other.partition(">")[0] == first_tag
        or (other.partition("<")[0] != lemma and _bare(other.partition("<")[0]) == _bare(lemma))
        or (other.partition("<")[0] == lemma and not is_translated)
    ]
    if surely or len(lemma) <= _TOO_SHORT:
        return surely
    return [
        other
        for other, is_translated in sorted(like, key=lambda each: each[1])
        if (letters := other.partition("<")[0]) != lemma
        # An entry for numbers or addresses is one sign away from any word.
        if all(each.isalpha() or each in lemma for each in letters)
        if len(lemma) > _SHORT or not is_translated
    ]


def _bare(lemma: str) -> str:
    """Without capitals, accents, spaces and hyphens."""
    return "".join(c for c in unicodedata.normalize("NFD", lemma.casefold()) if c.isalnum())
