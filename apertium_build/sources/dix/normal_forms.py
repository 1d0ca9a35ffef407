"""Lemmas that look the same in a monodix and a bidix, but are spelt with other code points."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from apertium_build.support.errors import Problem, StrPath, shown, warning
from apertium_build.support.text import read_clean

if TYPE_CHECKING:
    from apertium_build.sources.dix.dictionary import Dictionary

_MOST_WARNINGS = 200
_ASCII = bytes(range(128))


def normal_form_warnings(
    monodix: StrPath, bidix: StrPath, direction: str, load: Callable[[StrPath], Dictionary]
) -> list[Problem]:
    """One for each lemma that trimming drops for that reason, if `bidix` runs in `direction`."""
    if not (_may_be_unnormalised(bidix) or _may_be_unnormalised(monodix)):
        return []
    translated = _lemmas(load(bidix), left=direction == "lr")
    by_normal_form = {unicodedata.normalize("NFC", lemma): lemma for lemma in translated}
    problems = []
    for lemma, line in _lemmas(load(monodix), left=False).items():
        other = by_normal_form.get(unicodedata.normalize("NFC", lemma))
        if other is not None and lemma not in translated:
            problems.append(
                warning(
                    f'"{other.lstrip("# ")}" is in Unicode normal form {_form(other)} here but '
                    f"{_form(lemma)} in {shown(Path(monodix))}:{line}, so it will not translate",
                    "the two look alike but differ in how accents are stored; "
                    "copy the word from one file to the other",
                    bidix,
                    translated[other],
                    kind="normal-form",
                )
            )
    if len(problems) > _MOST_WARNINGS:
        more = f"{len(problems) - _MOST_WARNINGS} more lemmas differ in Unicode normal form"
        problems[_MOST_WARNINGS:] = [
            warning(
                more, "convert both files with: uconv -x any-nfc FILE", bidix, kind="normal-form"
            )
        ]
    return problems


def _may_be_unnormalised(path: StrPath) -> bool:
    """False for most files, which need not then be parsed: no character could change under NFC."""
    data = read_clean(path)
    characters = set(data.translate(None, _ASCII).decode())
    for hexadecimal, decimal in set(re.findall(rb"&#(?:x0*([0-9a-fA-F]{1,5})|0*(\d{1,6}));", data)):
        characters.add(chr(int(hexadecimal, 16) if hexadecimal else int(decimal)))
    return any(
        unicodedata.category(each).startswith("M")
        or "\u1160" <= each <= "\u11ff"  # Hangul vowels and finals, which join what they follow.
        or not unicodedata.is_normalized("NFC", each)
        for each in characters
    )


def _lemmas(dictionary: Dictionary, *, left: bool) -> dict[str, int]:
    """Each head and each `#` tail that is not ASCII, with its first line."""
    found = dictionary.parsed.lemmas(left, True)
    lines: dict[str, int] = {}
    for text, line, _ in found:
        lines.setdefault(text.partition("#")[0] or text, line)
    return lines


def _form(text: str) -> str:
    if unicodedata.is_normalized("NFC", text):
        return "NFC"
    return "NFD" if unicodedata.is_normalized("NFD", text) else "(mixed)"
