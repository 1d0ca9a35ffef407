"""Whether a bidix passes a tag on unchanged, as it does with all that follow an entry's own."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

from apertium_build.project import SourceFile
from apertium_build.sources import dix, lexc
from apertium_build.sources.dix.entries import Entry, Expander
from apertium_build.sources.stream import Form

_MOST_FORMS = 200_000
# Stands for the lemma of an entry with a regular expression.
_ANY = "\0"


class Passing(NamedTuple):
    """`entries` pass the tag on right after their own. If `is_wide`, others do in other ways."""

    entries: list[Entry]
    is_wide: bool = False


_WIDE = Passing([], is_wide=True)


def passing(
    bidix: dix.DixFile, direction: str, analysers: Sequence[SourceFile], names: Collection[str]
) -> Passing:
    """`direction` is "LR" or "RL", and the tag has one of `names`. In doubt, it is wide."""
    inputs: dict[Form, list[Entry]] = defaultdict(list)
    for entry, sides in _forms(bidix):
        if sides[2] in ("", direction):
            inputs[_folded(Form.of_entry(sides[direction == "RL"]), names)].append(entry)
    kinds = {file.kind.name for file in analysers}
    if kinds == {"dix"}:
        return _through_entries(inputs, analysers, names)
    if kinds == {"lexc"}:
        earlier = _tags_before(lexc.load(*(file.path for file in analysers)), names)
        is_wide = any(form.tags and form.tags[-1] in earlier for form in inputs)
    else:
        # With no analyses to go by, only a part of speech is sure to be spelled in its entries.
        places = {at for form in inputs for at, tag in enumerate(form.tags) if tag in names}
        is_wide = places != {0}
    return Passing([], is_wide)


def _through_entries(
    inputs: dict[Form, list[Entry]], analysers: Sequence[SourceFile], names: Collection[str]
) -> Passing:
    tag, marks = min(names), [f"<{name}>" for name in names]
    direct: dict[int, Entry] = {}
    for file in analysers:
        for _, (_, analysis, restriction) in _forms(dix.read(file.path)):
            if restriction == "RL" or not any(mark in analysis for mark in marks):
                continue
            for form in (_folded(each, names) for each in _units(analysis)):
                entries, rest = _longest_match(inputs, form)
                if tag not in rest:
                    continue
                entry = entries[0]
                if tag in rest[1:] or len(entries) > 1 or entry.paradigms or entry.regex:
                    return _WIDE
                direct[entry.start] = entry
    return Passing(list(direct.values()))


def _longest_match(
    inputs: dict[Form, list[Entry]], form: Form
) -> tuple[list[Entry], Sequence[str]]:
    """The entries that translate the analysis, and the tags that they leave."""
    for length in range(len(form.tags), -1, -1):
        if entries := inputs.get(Form(form.lemma, form.tags[:length])):
            return entries, form.tags[length:]
    return [], ()


def _forms(file: dix.DixFile) -> Iterator[tuple[Entry, tuple[str, str, str]]]:
    expander = Expander(file.parsed, _MOST_FORMS)
    for entry in file.entries():
        if entry.ignored:
            continue
        if entry.regex:
            pieces = tuple(each for each in entry.pieces if not isinstance(each, dix.Regex))
            plain = entry._replace(regex=False, pieces=pieces)
            for left, right, restriction in expander.listed(plain):
                yield entry, (_of_any_word(left), _of_any_word(right), restriction)
        else:
            yield from ((entry, sides) for sides in expander.listed(entry))


def _of_any_word(side: str) -> str:
    return re.sub(r"^[^<]*", _ANY, side)


def _units(analysis: str) -> Iterator[Form]:
    """As the bidix is given them: joined words are parted, and a tail follows the first lemma."""
    joined, tail = re.fullmatch(r"(?s)(.*?)((?<=>)#[^<]*)?", analysis).groups("")  # type: ignore[union-attr]
    first, *others = map(Form.of_entry, re.split(r"(?<=>)[+~]", joined))
    yield first._replace(lemma=first.lemma + tail)
    yield from others


def _folded(form: Form, names: Collection[str]) -> Form:
    return Form(form.lemma.lower(), tuple(min(names) if tag in names else tag for tag in form.tags))


def _tags_before(lexicon: lexc.Lexicon, names: Collection[str]) -> set[str]:
    """The tags that can come before the tag in one word of an analysis."""
    steps = {(each.sublexicon, _marks(each.upper), each.continuation) for each in lexicon.entries()}
    reaching: dict[str, set[str]] = defaultdict(set)
    earlier: set[str] = set()
    is_growing = True
    while is_growing:
        is_growing = False
        for sublexicon, marks, continuation in steps:
            seen = set(reaching[sublexicon])
            for mark in marks:
                if mark in names:
                    earlier |= seen
                seen = set() if mark == "+" else seen | {mark}
            is_growing |= not seen <= reaching[continuation]
            reaching[continuation] |= seen
    return {min(names) if tag in names else tag for tag in earlier}


def _marks(symbols: Iterable[str]) -> tuple[str, ...]:
    return tuple(each.strip("<>") for each in symbols if each == "+" or re.fullmatch("<.+>", each))
