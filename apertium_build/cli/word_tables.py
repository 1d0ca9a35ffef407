"""Printing a word's forms."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence

from apertium_build.explain.why.causes import lemma_of
from apertium_build.sources.stream import tag_text
from apertium_build.support.colour import paint
from apertium_build.words.dictionaries.monodix import Inflection, Tags, without_tail_mark


def print_rows(rows: Sequence[Sequence[str]], indent: int) -> None:
    """In columns. The last cell of a row may be coloured."""
    widths = [max(map(_width, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (
            cell + " " * (width - _width(cell)) for cell, width in zip(row, widths, strict=True)
        )
        print((" " * indent + "  ".join(cells)).rstrip())


def print_forms(forms: Sequence[Inflection], fixed: Tags, indent: int, most: int | None) -> None:
    rows = [
        (
            each.form,
            paint(own_tags(each.tags, fixed) + ("" if each.generated else "  (only read)"), "dim"),
        )
        for each in forms[:most]
    ]
    print_rows(rows, indent)
    if len(forms) > len(rows):
        print(" " * indent + paint(f"and {len(forms) - len(rows)} more; --all shows them", "dim"))


def own_tags(tags: Tags, fixed: Tags) -> str:
    """Without those that all the word's forms have, unless that leaves none."""
    return tag_text(tags[len(fixed) :] if tags[: len(fixed)] == fixed else tags) or tag_text(tags)


def in_a_line(forms: Sequence[Inflection], most: int) -> str:
    """The different spellings, such as "enjin, enjins"."""
    lemma_first = sorted(
        forms, key=lambda each: each.form != without_tail_mark(lemma_of(each.analysis))
    )
    spellings = list(dict.fromkeys(each.form for each in lemma_first if each.generated))
    return ", ".join(spellings[:most]) + (", …" if len(spellings) > most else "")


def _width(text: str) -> int:
    wide = sum(unicodedata.east_asian_width(letter) in "WF" for letter in text)
    return len(text) + wide - sum(map(bool, map(unicodedata.combining, text)))
