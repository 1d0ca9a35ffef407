"""The lines of a pair that need a word or a tag which the language no longer has."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator
from functools import cache
from pathlib import Path

from apertium_build import fst
from apertium_build.measure.analysers import name_of
from apertium_build.measure.diff.pair_sides import Side, in_checkout
from apertium_build.measure.impact.verdict import Break, Clue
from apertium_build.measure.impact.vocabulary import Use, Vocabulary
from apertium_build.project import Project
from apertium_build.project.dependants import Dependant
from apertium_build.project.dictionaries import source_of
from apertium_build.project.names import Index, Occurrence
from apertium_build.sources import stream
from apertium_build.sources.stream import Form
from apertium_build.support.text import read_clean, read_lines

_MOST_SEARCHED_FOR = 50


def lost_entries(
    pair: Dependant, side: Side, vocabulary: Vocabulary
) -> Iterator[tuple[Break, Clue]]:
    """The bidix entries whose word the language had, with those tags, and has no more."""
    lines, seen = cache(read_lines), set()
    for use in vocabulary.uses:
        for path, line, form in _entries_without_word(use, side):
            if (path, line) not in seen:
                seen.add((path, line))
                text, place = _shortened(lines(path)[line - 1]), in_checkout(path, side.root, pair)
                name = name_of((form.lemma, form.part_of_speech))
                yield Break("entry", pair.name, "", name, text, place, line), Clue(_spelt(form))


def _entries_without_word(use: Use, side: Side) -> list[tuple[Path, int, Form]]:
    versions = use.versions
    lemmas = {lemma for lemma, _ in versions.lost_words}
    bidix = source_of(use.direction.path(use.direction.bidix), side.packages) if lemmas else None
    entries = [
        (
            each.place.path,
            each.place.line,
            Form.of_entry(each.given if use.is_source else each.result),
        )
        for each in (bidix.readings(lemmas) if bidix else ())
        if not each.barrier
    ]
    if not entries:
        return []
    lost = fst.known_prefixes(versions.lost, {_spelt(form) for *_, form in entries if form.tags})
    lost -= fst.known_prefixes(versions.new, lost)
    return [
        (path, line, form)
        for path, line, form in entries
        if _spelt(form) in lost or (form.lemma, form.part_of_speech) in versions.gone_words
    ]


def dead_rules(
    pair: Dependant, side: Side, named: Iterable[Occurrence], vocabulary: Vocabulary
) -> Iterator[tuple[Break, Clue]]:
    """The places in its rules that name, on the language's side, a tag or lemma that is gone."""
    gone: dict[tuple[str, str], str] = {("tag", tag): f"<{tag}>" for tag in vocabulary.gone_tags}
    gone |= {("lemma", lemma): name_of(word) for lemma, word in vocabulary.gone_lemmas.items()}
    seen = set()
    for found in named:
        name = found.name.kind, found.name.text
        if name not in gone or (found.path, found.line, name) in seen:
            continue
        if len(found.languages) < 2 or name not in vocabulary.gone_but_in_other_language:
            seen.add((found.path, found.line, name))
            text = _shortened(found.document.text(found.document.line_span(found.line)))
            place = in_checkout(found.path, side.root, pair)
            yield Break("rule", pair.name, "", name[1], text, place, found.line), Clue(gone[name])


def named_in_rules(
    pair: Dependant, side: Side, code: str, vocabulary: Vocabulary
) -> list[Occurrence]:
    """Where its rules name a tag of the language that is gone, or a lemma that lost an analysis."""
    names = {("tag", tag) for tag in vocabulary.gone_tags}
    names |= {("lemma", lemma) for lemma in vocabulary.lost_lemmas}
    if not names:
        return []
    project = Project.of(side.packages) if pair.kind == "scons" else Project.open(side.root)
    index, found = Index(project), list[Occurrence]()
    for file in index.files:
        is_own = file.path.is_relative_to(side.root) and code in file.sides
        if is_own and file.uses and not file.kind.is_dictionary and _may_name(file.path, names):
            found += (
                each
                for each in index.names_in(file.path)
                if (each.name.kind, each.name.text) in names
                and code in each.languages
                and not each.name.is_definition
            )
    return found


def _may_name(path: Path, names: Collection[tuple[str, str]]) -> bool:
    """Searching for a few names is much quicker than reading the rules."""
    if len(names) > _MOST_SEARCHED_FOR:
        return True
    data = read_clean(path, may_be_empty=True)
    # What is not a letter may be escaped.
    return any(max(re.split(r"\W", text), key=len).encode() in data for _, text in names)


def _spelt(form: Form) -> str:
    return stream.escape(form.lemma) + stream.tag_text(form.tags)


def _shortened(line: str) -> str:
    return " ".join(line.split())
