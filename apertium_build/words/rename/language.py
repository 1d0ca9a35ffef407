"""Renaming in the files that have one language alone, wherever they are kept."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from apertium_build.project import SourceFile
from apertium_build.project.names import Index, Occurrence
from apertium_build.sources import dix
from apertium_build.sources.kinds import Role
from apertium_build.words.rename import lexicon, monodix, tagger_model
from apertium_build.words.rename.renaming import Renaming, capitalised


def places_of(
    index: Index, plan: Renaming, text: str, files: Sequence[SourceFile]
) -> list[Occurrence]:
    """A lexicon of a lexc or lexd file counts as a paradigm."""
    if plan.subject == "tag":
        return index.references("tag", text, files=files)
    if plan.subject == "lemma":
        rules = [file for file in files if plan.covers_capital and not file.kind.is_dictionary]
        with_capital = index.references("lemma", capitalised(text), files=rules)
        return (
            index.references("lemma", text, files=files)
            + index.multiwords(text, files)
            + with_capital
        )
    main = [file for file in files if file.kind.is_dictionary and file.role != Role.POST_GENERATOR]
    found = index.references("paradigm", text, files=main) + index.references(
        "lexicon", text, files=main
    )
    return found or index.references("paradigm", text, files=files)


def first_place(
    index: Index, plan: Renaming, text: str, files: Sequence[SourceFile]
) -> tuple[Path, int] | None:
    """The file and line where the language's dictionaries first have the name."""
    for file in (each for each in files if each.kind.is_dictionary):
        lines = [place.line for place in places_of(index, plan, text, [file])]
        if plan.subject == "lemma" and file.kind.is_xml and not index.problems_of(file):
            # An lm is only a label: what counts is the lemma that the entry gives.
            entries = monodix.entries_of(dix.read(file.path), text)
            lines = [entry.line for entry in entries if file.role != Role.POST_GENERATOR]
        if lines:
            return file.path, lines[0]
    return None


def rename_in_language(index: Index, plan: Renaming, files: Sequence[SourceFile]) -> None:
    places = places_of(index, plan, plan.old, files)
    for place in places:
        if place.name.side == "unknown" and plan.subject == "lemma":
            plan.leave_undecided(place)
        elif plan.subject != "lemma" or not place.name.is_definition:
            plan.replace(place)
        elif not place.file.kind.is_xml:
            lexicon.rename_entry(plan, place)
    in_tagset = any(place.file.kind.name == "tsx" for place in places)
    for file in files:
        if plan.subject == "lemma" and file.kind.is_dictionary and file.kind.is_xml:
            if file.role != Role.POST_GENERATOR and not index.problems_of(file):
                monodix.rename_entries(plan, file.path)
        elif file.kind.name == "prob" and plan.subject == "tag":
            tagger_model.rename_in_model(plan, file.path)
        elif file.kind.name == "prob" and plan.subject == "lemma":
            tagger_model.check_model_for_lemma(plan, file.path, is_in_tagset=in_tagset)
