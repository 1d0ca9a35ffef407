"""The dictionaries that compiled files were made from, and the entries in them."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

from apertium_build.package.model import Package, Rule
from apertium_build.sources import dix, lexc
from apertium_build.sources.dix.parse import parse
from apertium_build.sources.lookalikes import appearance
from apertium_build.sources.stream import Form, unescape
from apertium_build.support.errors import shown
from apertium_build.support.text import read_lines

_SUFFIXES = (".dix", ".lexc", ".lexd")


class Place(NamedTuple):
    """A line of a dictionary, and what it says."""

    path: Path
    line: int
    text: str

    def __str__(self) -> str:
        return f"{shown(self.path)}:{self.line}: {self.text}"


class Reading(NamedTuple):
    """One form of an entry, as a stage reads it. `barrier` is what keeps the stage from it."""

    place: Place
    given: str
    result: str
    barrier: str = ""


class Source(NamedTuple):
    """A dictionary, and the direction that it was compiled in."""

    path: Path
    direction: str
    # The further files of a lexicon that is written in several.
    more: tuple[Path, ...] = ()

    def readings(self, lemmas: Collection[str] | None = None) -> Iterator[Reading]:
        """Every form of the entries for `lemmas`, or of all. Only a .dix can be expanded."""
        if self.path.suffix != ".dix" or (lemmas is not None and not lemmas):
            return
        wanted = None if lemmas is None else set(lemmas)
        for entry in dix.read_entries(self.path, lemma=wanted, expand=True):
            text = f"{entry.left} : {entry.right}"
            if entry.paradigms:
                text = f"{entry.lemma or text}, paradigm {' '.join(entry.paradigms)}"
            place = Place(self.path, entry.line, text)
            for left, right, restriction in entry.forms:
                barrier = ""
                if entry.ignored:
                    barrier = 'i="yes"'
                elif restriction not in ("", self.direction.upper()):
                    barrier = f'r="{restriction}"'
                elif name := next((n for n in ("alt", "v", "vl", "vr") if getattr(entry, n)), None):
                    barrier = f'{name}="{getattr(entry, name)}"'
                sides = (left, right) if self.direction == "lr" else (right, left)
                yield Reading(place, *sides, barrier)

    def lookalikes(self, lemmas: Collection[str]) -> set[str]:
        """The lemmas of a .dix that look like one of `lemmas`, or are one of them."""
        if self.path.suffix != ".dix" or not lemmas:
            return set()
        wanted, parsed = set(map(appearance, lemmas)), parse(self.path)
        written = {text for left in (True, False) for text, _, _ in parsed.lemmas(left, False)}
        return {text for text in written if appearance(text) in wanted}

    def lexicon_lines(self, forms: Sequence[Form]) -> dict[str, list[Place]]:
        """The lines of a .lexc or .lexd file that hold each of these lemmas."""
        found: dict[str, list[Place]] = {form.lemma: [] for form in forms}
        if self.path.suffix == ".lexc":
            for form in forms:
                stems = _lines_of(_stems(self._lexicon, form))
                found[form.lemma] += [each for each in stems if each not in found[form.lemma]]
        elif self.path.suffix == ".lexd" and found:
            for number, line in enumerate(read_lines(self.path), 1):
                start = re.match(r"\s*((?:\\.|[^\s:<#\\\[])+)", line)
                if start and (lemma := unescape(start[1])) in found:
                    found[lemma].append(Place(self.path, number, line.strip()))
        return found

    def lines_with_undeclared(self, tag: str) -> list[Place]:
        """The entries of a .lexc in which a tag such as "<adj>" is read as separate letters."""
        if self.path.suffix != ".lexc" or tag in self._lexicon.declared_symbols():
            return []
        return _lines_of(each for each in self._lexicon.entries_with("<") if tag in each.analysis)

    @property
    def _lexicon(self) -> lexc.Lexicon:
        return lexc.load(self.path, *self.more)


def _stems(lexicon: lexc.Lexicon, form: Form) -> list[lexc.Entry]:
    """The entries that spell the lemma of this very analysis, or else all that have the lemma."""
    path = lexicon.trace([*form.lemma, *(f"<{tag}>" for tag in form.tags)])
    spelling = [entry for entry, at in path if entry.upper and at < len(form.lemma)]
    return spelling or lexicon.entries_of(form.lemma) or lexicon.entries_of(form.head)


def _lines_of(entries: Iterable[lexc.Entry]) -> list[Place]:
    lines = cache(read_lines)
    places = dict.fromkeys((entry.path, entry.line) for entry in entries)
    return [Place(path, line, lines(path)[line - 1].strip()) for path, line in places]


def rules_behind(made: Path, packages: Iterable[Package]) -> Iterator[Rule]:
    """The rule that makes a file, then the one that makes that rule's first source, and so on."""
    rules = {
        target.resolve(): rule
        for package in packages
        for rule in package.rules
        for target in rule.targets
    }
    while (rule := rules.pop(made.resolve(), None)) and rule.sources:
        yield rule
        made = rule.sources[0]


def source_of(compiled: Path, packages: Iterable[Package]) -> Source | None:
    """Follow the rules back from a compiled file. Where they end, go by the file's name."""
    path, direction = compiled.resolve(), "rl" if ".autogen." in compiled.name else "lr"
    found = None
    for rule in rules_behind(compiled, packages):
        path, direction = rule.sources[0].resolve(), rule.options.get("direction", direction)
        if path.suffix in _SUFFIXES:
            more = (each for each in rule.sources[1:] if each.suffix == path.suffix == ".lexc")
            found = Source(path, direction, tuple(more))
            if path.suffix != ".lexc":  # A lexc may be a filtered copy of the one that is edited.
                break
    if found:
        return found if found.path.exists() else None
    codes = path.name.partition(".")[0].split("-")
    named = [("-".join(codes), direction), (codes[0].partition("_")[0], direction)]
    if ".autobil." in path.name:
        named[1] = ("-".join(reversed(codes)), "rl")
    for code, side in named:
        for suffix in _SUFFIXES:
            if (beside := path.with_name(f"apertium-{code}.{code}{suffix}")).exists():
                return Source(beside, side)
    return None
