"""Answers about what stands at one place of a dictionary, for an editor. They need no build.

Call them inside `project.editing()`, so that they see unsaved text.
"""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

from apertium_build.project import Project
from apertium_build.project.dictionaries import Place, Source, source_in
from apertium_build.sources import dix
from apertium_build.sources.kinds import Role
from apertium_build.sources.stream import Form
from apertium_build.words.dictionaries.bidix import Bidix
from apertium_build.words.dictionaries.dix_words import whole_words
from apertium_build.words.dictionaries.lexc_words import LexcWords
from apertium_build.words.dictionaries.monodix import MOST_FORMS, Inflection

_WINDOW = 128
_lexicons: dict[Path, LexcWords] = {}


class ParadigmUse(NamedTuple):
    """What a paradigm or a sublexicon adds to a stem, and how many entries name it."""

    endings: list[Inflection]
    users: int


def entry_forms(project: Project, path: Path, line: int) -> list[Inflection]:
    """The forms of the entry on this line. A lexicon's are spelt by the last build's rules."""
    source = _source(project, path)
    if source.kind == "dix":
        on_line = _entries_on(dix.read(path), line)
        expander = _whole(project, source).expander
        forms = (form for entry in on_line for form in expander.listed(entry))
        return whole_words((left, right, way != "LR") for left, right, way in forms)[:MOST_FORMS]
    if source.kind != "lexc" or path not in source.lexicon.paths:
        return []
    words = _words_of(source)
    lexemes = words.lexemes_on(path, line)
    # As a new word, it is tried as the text has it now.
    return [form for each in lexemes for form in words.tables([each._replace(entries=())])[0]]


def paradigm_use(project: Project, path: Path, name: str) -> ParadigmUse:
    """A sublexicon's endings are its own entries, as they are before the two-level rules."""
    source = _source(project, path)
    if source.kind == "lexc":
        entries = source.lexicon.entries(name)[:MOST_FORMS]
        endings = [Inflection(each.form, each.analysis) for each in entries]
        return ParadigmUse(endings, len(source.lexicon.continuation_uses(name)))
    if source.kind != "dix":
        return ParadigmUse([], 0)
    file = _whole(project, source)
    groups = file.expander.paradigm(name).items()
    endings = whole_words((*form, terms.rl) for terms, some in groups for form in some)
    return ParadigmUse(endings[:MOST_FORMS], len(file.paradigm_uses(name)))


def translations(project: Project, language: str, word: Form) -> list[tuple[Form, bool, Place]]:
    """In each bidix of the project: the other side, whether `language` reads it, and where."""
    found = []
    for file in project.find(kind="dix", role=Role.BIDIX, language=language):
        bidix, side = Bidix(Source(file.path, "lr")), file.sides.index(language)
        found += [
            (link.sides[1 - side], link.reads(side), bidix.place(link))
            for link in bidix.links_of(side, word.lemma)
            if word.part_of_speech in ("", link.sides[side].part_of_speech)
        ]
    return found


def _entries_on(file: dix.DixFile, line: int) -> list[dix.Entry]:
    """Listing all entries is too slow for a hover, so go back from the highest possible number."""
    span = file.document.line_span(line)
    found: list[dix.Entry] = []
    for end in range(file.document.data.count(b"<e", 0, span.end), 0, -_WINDOW):
        numbers = set(range(max(end - _WINDOW, 0), end))
        found[:0] = map(dix.Entry._make, file.parsed.entries(numbers, True))
        if found and found[0].end <= span.start:
            break
    return [each for each in found if each.start <= span.end and span.start < each.end]


def _words_of(source: Source) -> LexcWords:
    """They are kept for as long as the lexicon's text stays the same."""
    known = _lexicons.get(source.path)
    if not known or known.source.lexicon is not source.lexicon:
        known = _lexicons[source.path] = LexcWords("", source)
    return known


def _source(project: Project, path: Path) -> Source:
    file = project.file(path)
    uses = sorted(file.uses if file else (), key=lambda use: use.role != Role.GENERATOR)
    compiled = (source_in(project, use.compiled) for use in uses)
    return next((each for each in compiled if each), None) or Source(path, "lr")


def _whole(project: Project, source: Source) -> dix.DixFile:
    """A part of a dictionary may have its paradigms in another part."""
    is_generated = project.rule_of(source.path) is not None
    return dix.DixFile(project.document(source.path)) if is_generated else dix.read(source.path)
