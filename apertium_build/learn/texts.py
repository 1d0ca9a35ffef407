"""The texts to learn from, and the part of them that is kept aside."""

from __future__ import annotations

import unicodedata
from collections import Counter
from functools import partial
from pathlib import Path
from typing import Literal, NamedTuple

from apertium_build.support.errors import BuildError, shown
from apertium_build.support.text import read_lines

_ASIDE_ONE_IN, _MOST_ASIDE = 10, 2000
_FEWEST_LINES = 10
_MORE = "give one sentence on each line; thousands of lines do far better than dozens"


class Texts(NamedTuple):
    """No line that is kept `aside` is in `training`, and no translation of one in `target`."""

    source_path: Path
    target_path: Path
    # Each different line, and how often it comes.
    training: Counter[str]
    aside: list[str]
    # The translation of each line of both, if there is a reference.
    references: dict[str, str]
    target: list[str]

    def normalised(self, form: Literal["NFC", "NFD"]) -> Texts:
        """With the source text in that Unicode normal form."""
        spelt = partial(unicodedata.normalize, form)
        aside = list(dict.fromkeys(map(spelt, self.aside)))
        training = Counter(map(spelt, self.training.elements()))
        for line in aside:
            del training[line]
        references = {spelt(line): wanted for line, wanted in self.references.items()}
        return self._replace(training=training, aside=aside, references=references)


def read_texts(source: Path, target: Path, reference: Path | None = None) -> Texts:
    """`reference` translates `source` line by line. It is used only to judge what was learned."""
    lines = _lines(source)
    training = _enough(Counter(filter(None, lines)), source)
    step = max(_ASIDE_ONE_IN, -(-len(training) // _MOST_ASIDE))
    aside = list(training)[step - 1 :: step]
    for line in aside:
        del training[line]
    target_lines = list(filter(None, _lines(target)))
    _enough(Counter(target_lines), target)
    references = {}
    if reference:
        references = _references(aside, lines, source, reference)
        answers = {references.get(line) for line in aside}
        target_lines = [line for line in target_lines if line not in answers] or target_lines
    return Texts(source, target, training, aside, references, target_lines)


def _lines(path: Path) -> list[str]:
    lines = [" ".join(line.split()) for line in read_lines(path, may_be_empty=True)]
    while lines and not lines[-1]:
        lines.pop()
    return lines


def _enough(lines: Counter[str], path: Path) -> Counter[str]:
    if len(lines) < _FEWEST_LINES:
        found = f"{len(lines)} different line{'s' * (len(lines) != 1)}"
        message = f"too little text to learn from: {found}, and at least {_FEWEST_LINES} are needed"
        raise BuildError(message, _MORE, path)
    return lines


def _references(
    aside: list[str], lines: list[str], source: Path, reference: Path
) -> dict[str, str]:
    wanted = _lines(reference)
    if len(wanted) != len(lines):
        lines, wanted = list(filter(None, lines)), list(filter(None, wanted))
    if len(wanted) != len(lines):
        raise BuildError(
            f"the reference has {len(wanted)} lines, and {shown(source)} has {len(lines)}",
            "give the translation of each line of the source on a line of its own",
            reference,
        )
    translations = {a: b for a, b in zip(lines, wanted, strict=True) if a and b}
    if translations.keys().isdisjoint(aside):
        message = "the lines that are kept aside have no translation here"
        raise BuildError(message, "translate every line of the source", reference)
    return translations
