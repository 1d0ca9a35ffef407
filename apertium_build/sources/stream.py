"""Apertium's stream format: lexical units, their readings, and the marks of failure."""

from __future__ import annotations

import re
from typing import NamedTuple

_UNIT = re.compile(r"\\.|\[(?:\\.|[^\\\]])*\]|\^((?:\\.|[^\\$^{])*)\$", re.DOTALL)
_FIELD = re.compile(r"(?:^|/)((?:\\.|[^\\/])*)", re.DOTALL)
_LEMMA = re.compile(r"(?:\\.|[^\\<])*", re.DOTALL)
_TAG = re.compile(r"<([^<>]*)>")
_RESERVED = re.compile(r"[][\\^$/@<>{}]")
_BLANK = r"\[(?:\\.|[^\\\]])*\]"
_NOT_WORDS = re.compile(rf"\\.|{_BLANK}", re.DOTALL)
_CHUNK_EDGE = re.compile(r"\^[^${]*\{|\}\$")
# A unit whose own spelling starts with #, which counts once however many readings repeat it.
_HASH_WORD = re.compile(r"\^#[^$]*\$")


class Form(NamedTuple):
    """A lemma, unescaped and with any `# tail`, and its tags."""

    lemma: str
    tags: tuple[str, ...]

    @classmethod
    def parse(cls, reading: str) -> Form:
        """The first unit of a reading in stream form."""
        lemma = _LEMMA.match(reading)[0]  # type: ignore[index]
        rest = reading[len(lemma) :]
        tags = re.match(r"(?:<[^<>]*>)*", rest)[0]  # type: ignore[index]
        tail = "".join(re.findall(r"#(?:\\.|[^\\+<])*", _TAG.sub("<>", rest)))
        return cls(unescape(lemma + tail), tuple(_TAG.findall(tags)))

    @classmethod
    def of_entry(cls, side: str) -> Form:
        """One side of a dictionary entry, which is not escaped."""
        found = re.search(r"(?:<[^<>]+>)+", side)
        if not found:
            return cls(side, ())
        return cls(side[: found.start()], tuple(_TAG.findall(found[0])))

    @property
    def head(self) -> str:
        """The lemma without its tail."""
        return self.lemma[:1] + self.lemma[1:].partition("#")[0]

    @property
    def part_of_speech(self) -> str:
        return self.tags[0] if self.tags else ""

    def __str__(self) -> str:
        return self.lemma + tag_text(self.tags)


def tag_text(tags: tuple[str, ...]) -> str:
    return "".join(f"<{tag}>" for tag in tags)


def units(stream: str) -> list[list[str]]:
    """Each `^a/b$` of the stream as its fields, still escaped. A chunk gives its words."""
    return [_FIELD.findall(unit) for unit in _UNIT.findall(stream) if unit]


def with_readings_sorted(stream: str, *, distinct: bool = False) -> str:
    """The stream with the readings of each unit in alphabetical order."""

    def sort(found: re.Match[str]) -> str:
        if not found[1]:
            return found[0]
        first, *readings = _FIELD.findall(found[1])
        return f"^{'/'.join([first, *sorted(set(readings) if distinct else readings)])}$"

    return _UNIT.sub(sort, stream)


def unescape(text: str) -> str:
    return re.sub(r"\\(.)", r"\1", text, flags=re.DOTALL) if "\\" in text else text


def is_unknown(unit: list[str]) -> bool:
    """Whether an analyser's unit has no analysis."""
    return len(unit) < 2 or (unit[1].startswith("*") and "<" not in unit[1])


def untranslated(stream: str) -> list[str]:
    """The units that a bidix lookup marked with `@`."""
    if "/@" not in stream:
        return []
    return [unit[0] for unit in units(stream) if len(unit) > 1 and unit[1].startswith("@")]


def has_words(stream: str) -> bool:
    """Whether anything is left to print, be it a unit or text that a rule wrote between units."""
    bare = _CHUNK_EDGE.sub("", re.sub(_BLANK, "", stream))
    return bool(bare.replace("^$", "").strip())


def new_mark(before: str, after: str) -> str:
    """The `@` or `#` that a stage put at the start of a word or reading, if it put one."""
    if len(untranslated(after)) > len(untranslated(before)):
        return "@"
    for mark, pattern in (("@", r"\^@"), ("#", r"(?:^|[\s/^'’-])#")):
        given, made = (
            len(re.findall(pattern, _HASH_WORD.sub(" #", _NOT_WORDS.sub(" ", text))))
            for text in (before, after)
        )
        if made > given and not (mark == "@" and untranslated(before)):
            return mark
    return ""


def escape(text: str) -> str:
    """Plain text in the stream's notation."""
    return _RESERVED.sub(r"\\\g<0>", text)
