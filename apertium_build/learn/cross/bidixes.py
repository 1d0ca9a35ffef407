"""Finding the two bidixes, and reading each as links between a language and the pivot."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from itertools import product
from pathlib import Path
from typing import NamedTuple

from apertium_build.sources import dix
from apertium_build.sources.dix import Entry, metadix, parts
from apertium_build.support.document import Document
from apertium_build.support.errors import BuildError, shown

Tags = tuple[str, ...]
# A lemma, with any `# tail`, and its part of speech.
Word = tuple[str, str]

_FILE_NAME = re.compile(r"(?:^|\.)(?!post-)(\w+)-(\w+)(\.[^.]+)?\.(dix|metadix)$")
_UNLIKE_CODES = {"es": "spa", "ms": "zlm"}
_TAGS = re.compile(r"(?:<[^<>]+>)+")


class Link(NamedTuple):
    """One translation between a word and a word of the pivot. Tags include the part of speech."""

    word: Word
    tags: Tags
    pivot: Word
    pivot_tags: Tags
    to_pivot: bool
    from_pivot: bool
    in_variant: bool


class Bidix(NamedTuple):
    """A pair's dictionary, and the languages on its left and right."""

    path: Path
    languages: tuple[str, str]
    entries: list[Entry]
    # The expression and tags of each entry that translates a <re> as itself.
    patterns: list[tuple[str, Tags]]

    def links(self, pivot_side: int) -> list[Link]:
        """Its entries, with their paradigms expanded, as seen from the pivot."""
        links = []
        to_pivot, from_pivot = ("LR", "RL") if pivot_side else ("RL", "LR")
        for entry in self.entries:
            if entry.ignored:
                continue
            marks = f"{entry.alt} {entry.v} {entry.vl} {entry.vr}".split()
            in_variant = bool(marks) and not set(marks) & set(self.languages)
            for left, right, only in entry.forms:
                own, pivot = (left, right) if pivot_side else (right, left)
                if (near := _split(own)) and (far := _split(composed(pivot))):
                    links.append(
                        Link(*near, *far, only != from_pivot, only != to_pivot, in_variant)
                    )
        return links


def composed(text: str) -> str:
    """The one spelling of a word, whether its accents were typed with their letters or apart."""
    return text if text.isascii() else unicodedata.normalize("NFC", text)


def read_bidix(place: Path) -> Bidix:
    """The bidix in a pair's folder, or the file itself."""
    if not place.exists():
        raise BuildError("there is no such folder or file", "name a pair, or its bidix", place)
    paths = _files_in(place) if place.is_dir() else [place]
    name = _FILE_NAME.search(paths[0].name)
    if not name:
        hint = "name it as a bidix is named, such as apertium-eng-spa.eng-spa.dix"
        raise BuildError("its name does not say which two languages it holds", hint, place)
    entries = _read(paths).entries(expand=True)
    return Bidix(paths[0], (name[1], name[2]), entries, list(_patterns(entries)))


def face_the_pivot(
    languages: tuple[str, str], one: Bidix, other: Bidix
) -> tuple[tuple[Bidix, int], tuple[Bidix, int]]:
    """The bidix for each of the two `languages`, with the side that its pivot is on."""
    ways = []
    for (first, second), side, other_side in product(((one, other), (other, one)), (0, 1), (0, 1)):
        codes = (
            (first.languages[1 - side], languages[0]),
            (second.languages[1 - other_side], languages[1]),
            (first.languages[side], second.languages[other_side]),
        )
        if all(_may_be_one(*each) for each in codes):
            fit = sum(3 * (a == b) + len(set(a) & set(b)) for a, b in codes)
            ways.append((fit, ((first, side), (second, other_side))))
    if not ways:
        raise _no_pivot(languages, one, other)
    return max(ways, key=lambda way: way[0])[1]


def _may_be_one(one: str, other: str) -> bool:
    """Older pairs have codes of two letters, and nearly all start as the code of three does."""
    short, long = sorted((_UNLIKE_CODES.get(code, code) for code in (one, other)), key=len)
    return short == long or ((len(short), len(long)) == (2, 3) and short[0] == long[0])


def _no_pivot(languages: tuple[str, str], one: Bidix, other: Bidix) -> BuildError:
    names = " and ".join("-".join(each.languages) for each in (one, other))
    codes = (*one.languages, *other.languages)
    ends = [code for code in codes if sum(_may_be_one(code, each) for each in codes) == 1]
    if len(ends) == 2:
        message = f"{names} cross into {'-'.join(ends)}, not {'-'.join(languages)}"
        return BuildError(message, f"ask for {'-'.join(ends)}, or name other pairs")
    return BuildError(
        f"{names} share {'no language' if ends else 'both languages'}",
        f"name a pair of {languages[0]} and a pair of {languages[1]} with the same third language",
    )


def _files_in(folder: Path) -> list[Path]:
    """The bidix that is named as its package is, or else the only one; or the parts of it."""
    kinds: dict[tuple[bool, bool, bool], list[Path]] = {}
    for path in sorted(folder.glob("*dix")):
        if name := _FILE_NAME.search(path.name):
            is_usual = path.name.startswith(f"apertium-{name[1]}-{name[2]}.")
            # A .dix beside a .metadix was made from it.
            kinds.setdefault((not is_usual, bool(name[3]), name[4] == "dix"), []).append(path)
    if not kinds:
        hint = "name the source folder of a pair, which has a file such as *.eng-spa.dix"
        raise BuildError("there is no bidix here", hint, folder)
    (_, is_split, _), paths = min(kinds.items())
    if len(paths) > 1 and not is_split:
        hint = f"name one of them: {', '.join(map(shown, paths))}"
        raise BuildError("there are several bidixes here", hint, folder)
    return paths


def _read(paths: list[Path]) -> dix.DixFile:
    """One dictionary that holds them, after any preprocessing."""
    if len(paths) == 1 and paths[0].suffix == ".dix":
        return dix.read(paths[0])
    made = parts.joined(paths) if len(paths) > 1 else metadix.expanded(paths[0])
    return dix.DixFile(Document(paths[0], made.data))


def _patterns(entries: list[Entry]) -> Iterator[tuple[str, Tags]]:
    for entry in entries:
        if not entry.regex or entry.ignored or entry.restriction or len(entry.pieces) != 2:
            continue
        expression, sides = entry.pieces
        if isinstance(expression, str) or isinstance(sides, str) or len(expression) != 1:
            continue
        if expression[0] and sides[0] == sides[-1] and (tags := _tags(sides[0])):
            yield expression[0], tags


def _split(side: str) -> tuple[Word, Tags] | None:
    """None unless it is a lemma and then tags, as the runtime looks words up."""
    start = side.find("<")
    if start > 0 and (tags := _tags(side[start:])):
        return (side[:start], tags[0]), tags
    return None


@lru_cache(maxsize=4096)
def _tags(text: str) -> Tags:
    return tuple(text[1:-1].split("><")) if _TAGS.fullmatch(text) else ()
