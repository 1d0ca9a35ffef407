"""The lines of a pair that need a word or a tag which the language no longer has."""

from __future__ import annotations

from collections.abc import Iterator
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
from apertium_build.project.names import Index
from apertium_build.sources import stream
from apertium_build.sources.stream import Form
from apertium_build.support.text import read_lines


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
    pair: Dependant, side: Side, code: str, vocabulary: Vocabulary
) -> Iterator[tuple[Break, Clue]]:
    """The places in its rules that name, on the language's side, a tag or lemma that is gone."""
    gone: dict[tuple[str, str], str] = {("tag", tag): f"<{tag}>" for tag in vocabulary.gone_tags}
    gone |= {("lemma", lemma): name_of(word) for lemma, word in vocabulary.gone_lemmas.items()}
    if not gone:
        return
    project = Project.of(side.packages) if pair.kind == "scons" else Project.open(side.root)
    index, lines, seen = Index(project), cache(read_lines), set()
    for file in index.files:
        is_own = file.path.is_relative_to(side.root) and code in file.sides
        if not is_own or not file.uses or file.kind.is_dictionary:
            continue
        for found in index.names_in(file.path):
            name = found.name.kind, found.name.text
            if name not in gone or found.name.is_definition or code not in found.languages:
                continue
            is_for_other = (
                len(found.languages) > 1 and name in vocabulary.gone_but_in_other_language
            )
            if not is_for_other and (file.path, found.line, name) not in seen:
                seen.add((file.path, found.line, name))
                text, place = (
                    _shortened(lines(file.path)[found.line - 1]),
                    in_checkout(file.path, side.root, pair),
                )
                yield (
                    Break("rule", pair.name, "", name[1], text, place, found.line),
                    Clue(gone[name]),
                )


def _spelt(form: Form) -> str:
    return stream.escape(form.lemma) + stream.tag_text(form.tags)


def _shortened(line: str) -> str:
    return " ".join(line.split())
