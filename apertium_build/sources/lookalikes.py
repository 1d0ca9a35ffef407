"""Words that differ, though they look the same on a screen."""

from __future__ import annotations

import unicodedata
from difflib import SequenceMatcher

# Cyrillic and Greek letters, and apostrophes and dashes, under the ASCII that they pass for.
_TWINS = str.maketrans(
    "аеорсухіјѕһәАВЕКМНОРСТХІЈοΑΒΕΖΗΙΚΜΝΟΡΤΥΧ’ʼ‘‐‑",
    "aeopcyxijshəABEKMHOPCTXIJoABEZHIKMNOPTYX'''--",
)


def is_invisible(character: str) -> bool:
    return character != " " and unicodedata.category(character) in ("Cf", "Cc", "Zs", "Zl", "Zp")


def named(character: str) -> str:
    return f"U+{ord(character):04X} {unicodedata.name(character, '')}".rstrip()


def appearance(word: str) -> str:
    """A form that is the same for all words that look alike."""
    if not word.isascii():
        word = unicodedata.normalize("NFD", word).translate(_TWINS)
        word = "".join(each for each in word if unicodedata.category(each) != "Cf")
    return " ".join(word.split())


def difference(written: str, wanted: str) -> str:
    """What sets `written` apart from `wanted`, in words that follow "it has"."""
    composed = [unicodedata.normalize("NFC", word) for word in (written, wanted)]
    if composed[0] == composed[1]:
        joined = "joined to" if written == composed[0] else "typed apart from"
        return f"an accent {joined} its letter (another Unicode normal form)"
    ours, theirs = composed
    changes = SequenceMatcher(None, ours, theirs, autojunk=False).get_opcodes()
    _, start, end, other_start, other_end = next(each for each in changes if each[0] != "equal")
    has, lacks = ours[start:end], theirs[other_start:other_end]
    if has and lacks:
        return f"{_described(has[0])} in place of {_described(lacks[0])}"
    place = f'after "{ours[:start]}"' if start else "at its start"
    return f"an extra {_described(has[0])} {place}" if has else f"no {_described(lacks[0])} {place}"


def _described(character: str) -> str:
    name = unicodedata.name(character, "control character").lower()
    return name if character == " " else f"{name} (U+{ord(character):04X})"
