"""Where in a file a new entry belongs."""

from __future__ import annotations

import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

from apertium_build.words.dictionaries.patterns import shared_start

# A list is taken to be sorted if this share of its neighbours start in the right order.
_SORTED_SHARE = 0.85
_TELLING_LETTERS = 3
_WIDEST_GAP = 3


class Order:
    """The lemmas of one part of speech, as the file lists them. There is at least one."""

    def __init__(self, lemmas: Sequence[str], numbers: Sequence[int]) -> None:
        """`numbers` are their positions among all the file's words."""
        self._lemmas, self._numbers = lemmas, numbers

    def place_of(self, lemma: str) -> int:
        """How many of the lemmas stay before a new one."""
        keys = self._keys
        if not self._is_sorted:
            return self._end_of_main_block()
        key = self.key(lemma)
        # Real lists are several sorted runs, so take the gap whose two sides are most similar.
        gaps = [at for at in range(1, len(keys)) if keys[at - 1] <= key < keys[at]]
        if not gaps:
            return len(keys) if key >= keys[-1] else 0
        return max(gaps, key=lambda at: self._likeness(at, key))

    def key(self, lemma: str) -> str:
        return lemma.lower().translate(self._alphabet)

    def _end_of_main_block(self) -> int:
        """Besides the block under its heading, a part of speech has strays all over a file."""
        steps = enumerate(pairwise(self._numbers), 1)
        ends = [0, *(at for at, (a, b) in steps if b - a > _WIDEST_GAP), len(self._numbers)]
        return max(pairwise(ends), key=lambda block: (block[1] - block[0], block[1]))[1]

    def _likeness(self, at: int, key: str) -> tuple[int, int]:
        near = self._keys[max(0, at - 3) : at + 3]
        shared = [shared_start(each, key) for each in near]
        return sum(min(each, _TELLING_LETTERS) for each in shared), sum(shared)

    @cached_property
    def _keys(self) -> list[str]:
        return "\n".join(self._lemmas).lower().translate(self._alphabet).split("\n")

    @cached_property
    def _is_sorted(self) -> bool:
        starts = [key[:_TELLING_LETTERS] for key in self._keys]
        changes = [a < b for a, b in pairwise(starts) if a != b]
        return len(changes) > 1 and sum(changes) >= _SORTED_SHARE * len(changes)

    @cached_property
    def _alphabet(self) -> dict[int, str]:
        """Unicode puts the Kazakh ә after я. Here a letter goes where its words stand."""
        followed: dict[str, dict[str, int]] = defaultdict(lambda: defaultdict(int))
        firsts = [lemma[:1].lower() for lemma in self._lemmas]
        for before, letter in pairwise(firsts):
            followed[letter][before] += before != letter
        table = {}
        for letter in set("".join(self._lemmas).lower()):
            if letter.isalpha() and not _is_in_unicode_order(letter):
                base = unicodedata.normalize("NFD", letter)[0]
                table[letter] = base if base != letter else _after(letter, followed)
        return {ord(letter): spelt for letter, spelt in table.items()}


def _is_in_unicode_order(letter: str) -> bool:
    return "a" <= letter <= "z" or "а" <= letter <= "я" or letter > "\u052f"


def _after(letter: str, followed: dict[str, dict[str, int]]) -> str:
    """A key that sorts after every word with the letter that comes before it in the file."""
    counts = {each: n for each, n in followed[letter].items() if n and _is_in_unicode_order(each)}
    return max(counts, key=counts.__getitem__) + "\uffff" + letter if counts else letter
