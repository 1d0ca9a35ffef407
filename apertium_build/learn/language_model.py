"""An n-gram model of the target language, which IRSTLM trains and runs."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path
from statistics import fmean

from apertium_build.locate.tools import require_programs
from apertium_build.pipeline import process
from apertium_build.support.errors import BuildError

START, END = "<s>", "</s>"
# A long history can tell "bank of the river", but a small text makes it too sure of itself.
_ORDERS = (3, 5)
# IRSTLM has fixed buffers for a word and for a line.
_LONGEST_WORD, _LONGEST_LINE = 60, 400
_DAY = 24 * 3600


class LanguageModel:
    """Its files are in `folder`. Witten-Bell smoothing works on a text of any size."""

    def __init__(self, lines: Iterable[str], folder: Path) -> None:
        require_programs(["irstlm"])
        self._folder = folder
        self.frequencies: Counter[str] = Counter()
        with open(folder / "target.txt", "w", encoding="utf-8") as text:
            for line in lines:
                self.frequencies.update(words := tokens(line))
                print(START, *words, END, file=text)
        self._run(f"tlm -tr=target.txt -n={max(_ORDERS)} -lm=wb -ps=no -obin=target.lm", "")

    def scores(self, texts: Sequence[Sequence[str]]) -> list[float]:
        """The log10 probability of each list of tokens, averaged over the orders."""
        return self._scores(texts, _ORDERS)

    def fluencies(self, texts: Sequence[Sequence[str]]) -> list[float]:
        """How much likelier each is than its words would be one by one, as a log10.

        Every further word makes a text less likely, so `scores` prefers the shorter of two. This
        does not.
        """
        alone = self._scores(texts, (1,))
        return [whole - words for whole, words in zip(self.scores(texts), alone, strict=True)]

    def _scores(self, texts: Sequence[Sequence[str]], orders: Sequence[int]) -> list[float]:
        if not texts:
            return []
        lines = "".join(" ".join(words[:_LONGEST_LINE]) + "\n" for words in texts)
        runs = (self._run(f"score-lm -lm=target.lm -mm=1 -lev={n}", lines) for n in orders)
        return [fmean(map(float, each)) for each in zip(*map(str.split, runs), strict=True)]

    def _run(self, arguments: str, text: str) -> str:
        finished = process.run(["irstlm", *arguments.split()], text, self._folder, _DAY)
        if finished.fault:
            hint = f"{finished.errors[-400:]}\ncheck that there is free memory and disk space"
            raise BuildError(f"irstlm {arguments.split()[0]} {finished.fault}", hint)
        return finished.output


def shares(scores: Sequence[float]) -> list[float]:
    """The fractional counts of readings with these scores, which add up to one."""
    best = max(scores)
    odds = [10 ** (score - best) for score in scores]
    total = sum(odds)
    return [each / total for each in odds]


def tokens(text: str) -> list[str]:
    """Words in lower case, and each sign by itself. The mark of an unknown word is dropped."""
    text = unicodedata.normalize("NFC", text.lower()).replace("*", "").replace("’", "'")
    found: list[str] = _token().findall(text)
    return found


@cache
def _token() -> re.Pattern[str]:
    # Python's \w leaves out combining marks, such as the vowel signs of Devanagari.
    marks = "".join(chr(c) for c in range(0x300, 0x10000) if unicodedata.category(chr(c))[0] == "M")
    return re.compile(rf"[\w{marks}]{{1,{_LONGEST_WORD}}}|\S")
