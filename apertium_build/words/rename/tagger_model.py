"""Renaming a tag in a trained tagger (.prob), which would otherwise take its words for unknown.

A hidden Markov model holds the tags of its .tsx by name in a list, and in its preferences.
Everything else refers to them by number, so changing the names leaves the model as it was trained.
"""

from __future__ import annotations

import re
from pathlib import Path

from apertium_build.words.rename.renaming import Renaming

_RETRAIN = "train the tagger again, or it may choose other readings"
_LONGEST_TAGS = 120


def rename_in_model(plan: Renaming, path: Path) -> None:
    saved = path.read_bytes()
    if not (listed := _listed_tags(saved)):
        _leave_other_model(plan, path)
        return
    strings = [*listed, *_preferences(saved, plan.old)]
    renamed = saved
    for start, end, text in sorted(strings, reverse=True):
        new = plan.new if text == plan.old else text.replace(f"<{plan.old}>", f"<{plan.new}>")
        renamed = renamed[:start] + _number(len(new)) + _letters(new) + renamed[end:]
    if renamed != saved:
        plan.changes.rewrite(path, saved, renamed)


def check_model_for_lemma(plan: Renaming, path: Path, *, is_in_tagset: bool) -> None:
    if not _listed_tags(path.read_bytes()):
        _leave_other_model(plan, path)
    elif is_in_tagset:
        message = f'this trained tagger has a category for "{plan.old}", and cannot be edited'
        plan.leave_file(path, message, _RETRAIN)


def _leave_other_model(plan: Renaming, path: Path) -> None:
    message = f'this trained tagger may have learned "{plan.old}", and its kind cannot be edited'
    plan.leave_file(path, message, _RETRAIN)


def _listed_tags(data: bytes) -> list[tuple[int, int, str]]:
    """The list always starts with the same two names, after its length."""
    first = data.find(
        b"".join(_number(len(each)) + _letters(each) for each in ("ANY_TAG", "ANY_CHAR"))
    )
    if first < 2:
        return []
    # A length above 63 takes two bytes. Of the two readings, the wrong one runs into other data.
    for count in (
        _number_at(data, first - 2)[0] if data[first - 2] >> 6 == 1 else 0,
        data[first - 1],
    ):
        strings: list[tuple[int, int, str]] = []
        at = first
        while len(strings) < count and (found := _string_at(data, at)):
            strings.append((at, found[1], found[0]))
            at = found[1]
        if count and len(strings) == count:
            return strings
    return []


def _preferences(data: bytes, tag: str) -> set[tuple[int, int, str]]:
    """Strings such as "<vblex><ifi>" that have the tag."""
    strings = set()
    for place in re.finditer(re.escape(_letters(f"<{tag}>")), data):
        for start in range(place.start() - 1, max(place.start() - _LONGEST_TAGS, -1), -1):
            found = _string_at(data, start)
            if found and found[1] >= place.end() and re.fullmatch(r"(<[^<>\s]+>)+", found[0]):
                strings.add((start, found[1], found[0]))
                break
    return strings


def _string_at(data: bytes, at: int) -> tuple[str, int] | None:
    """A printable string and its end, if one starts here."""
    length, at = _number_at(data, at)
    letters = []
    for _ in range(min(length, _LONGEST_TAGS + 1)):
        code, at = _number_at(data, at)
        letters.append(chr(code) if code < 0xD800 else "\0")
    text = "".join(letters)
    return (text, at) if 0 < length <= _LONGEST_TAGS and text.isprintable() else None


def _number_at(data: bytes, at: int) -> tuple[int, int]:
    """lttoolbox's numbers have the count of further bytes in their two highest bits."""
    size = 1 + (data[at] >> 6) if at < len(data) else 1
    return int.from_bytes(data[at : at + size], "big") & ((1 << 8 * size - 2) - 1), at + size


def _number(value: int) -> bytes:
    size = next(size for size in range(1, 5) if value < 1 << 8 * size - 2)
    return (value | (size - 1) << 8 * size - 2).to_bytes(size, "big")


def _letters(text: str) -> bytes:
    return b"".join(_number(ord(letter)) for letter in text)
