"""Renaming in the files that have one language alone, wherever they are kept."""

from __future__ import annotations

from collections.abc import Sequence

from apertium_build.project import SourceFile
from apertium_build.project.names import Index, Occurrence
from apertium_build.sources import dix
from apertium_build.sources.kinds import Role
from apertium_build.words.rename import lexicon, monodix, tagger_model
from apertium_build.words.rename.renaming import Renaming


def places_of(
    index: Index, plan: Renaming, text: str, files: Sequence[SourceFile]
) -> list[Occurrence]:
    """A lexicon of a lexc or lexd file counts as a paradigm."""
    if plan.subject == "tag":
        return index.references("tag", text, files=files)
    if plan.subject == "lemma":
        return index.references("lemma", text, files=files) + index.multiwords(text, files)
    main = [file for file in files if file.kind.is_dictionary and file.role != Role.POST_GENERATOR]
    found = index.references("paradigm", text, files=main) + index.references(
        "lexicon", text, files=main
    )
    return found or index.references("paradigm", text, files=files)


def has_word(
    index: Index, plan: Renaming, text: str, files: Sequence[SourceFile]
) -> Occurrence | None:
    """Where the language's dictionaries first have the name."""
    for file in (each for each in files if each.kind.is_dictionary):
        if plan.subject == "lemma" and file.kind.is_xml:
            entries = monodix.entries_of(dix.read(file.path), text)
            spans = {entry.span for entry in entries}
            words = index.names_in(file.path, "lemma") if spans else []
            found = [word for word in words if word.name.node in spans]
        else:
            found = places_of(index, plan, text, [file])
        if found:
            return found[0]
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
            if file.role != Role.POST_GENERATOR:
                monodix.rename_entries(plan, file.path)
        elif file.kind.name == "prob" and plan.subject == "tag":
            tagger_model.rename_in_model(plan, file.path)
        elif file.kind.name == "prob" and plan.subject == "lemma":
            tagger_model.check_model_for_lemma(plan, file.path, is_in_tagset=in_tagset)
