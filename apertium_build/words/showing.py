"""All that a language or pair has on one word."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from apertium_build.explain.lineage import parts_of
from apertium_build.explain.why.causes import lemma_of
from apertium_build.project import Project
from apertium_build.project.dictionaries import Place
from apertium_build.project.names import Index
from apertium_build.sources import stream
from apertium_build.sources.stream import Form, tag_text
from apertium_build.words.dictionaries.bidix import Link
from apertium_build.words.dictionaries.monodix import Inflection, Monodix, Tags, without_tail_mark
from apertium_build.words.dictionaries.patterns import Lexeme
from apertium_build.words.vocabulary import Vocabulary


class Translation(NamedTuple):
    """One that is not `is_used` is in the bidix for the other direction only."""

    lemma: str
    tags: Tags
    is_default: bool
    is_used: bool
    variant: str
    entry: Place
    # Its entries in the other language, of which there are none if that lacks it.
    target_entries: list[Place]


class LexiconPath(NamedTuple):
    """The way of one analysis through a lexc lexicon, and its form before the two-level rules."""

    analysis: str
    underlying: str
    steps: list[tuple[str, Place]]


class ShownWord(NamedTuple):
    """`readings` are the analyses of the form that was asked for."""

    language: str
    lemma: str
    tags: Tags
    readings: list[str]
    entries: list[Place]
    forms: list[Inflection]
    translations: list[Translation]
    rules: list[Place]
    paths: list[LexiconPath]


def show(vocabulary: Vocabulary, word: str) -> list[ShownWord]:
    """Each word of either language that has this lemma or this form."""
    word = " ".join(word.split())
    found = []
    for number, language in enumerate(vocabulary.languages):
        spellings = dict.fromkeys([word, word.lower(), word[:1].upper() + word[1:].lower()])
        readings = [each for spelling in spellings for each in language.analyses(spelling)]
        units = [part for each in readings for part in parts_of(each)[:1]]
        named = {(without_tail_mark(f.lemma), f.part_of_speech) for f in map(_form_of, units)}
        lemmas = dict.fromkeys([*spellings, *sorted(lemma for lemma, _ in named)])
        lexemes = [
            each
            for lemma in lemmas
            for each in language.lexemes_of(lemma)
            if lemma in spellings or (lemma, each.part_of_speech) in named
        ]
        for lexeme, table in zip(lexemes, language.tables(lexemes), strict=True):
            tags = language.shape(lexeme.pattern).fixed
            own = [each for each in readings if _is_of(_form_of(each), lexeme, tags)]
            found.append(
                ShownWord(
                    language.code,
                    lexeme.lemma,
                    tags,
                    own,
                    language.places(lexeme),
                    table,
                    translations_of(
                        vocabulary, number, lexeme.lemma, [e.tags for e in table] or [tags]
                    ),
                    _rules(vocabulary.project, language.code, lexeme.head),
                    list(_paths(language, own[:3] or [each.analysis for each in table[:1]])),
                )
            )
        found += _only_in_bidix(vocabulary, number, word, lexemes)
    return found


def translations_of(
    vocabulary: Vocabulary, number: int, lemma: str, tags: Sequence[Tags]
) -> list[Translation]:
    """Of a lemma of one language, whose forms have these tags. The default comes first."""
    if not (bidix := vocabulary.bidix):
        return []
    side, other = vocabulary.side(number), vocabulary.languages[1 - number]
    links = [each for each in bidix.links_of(side, lemma) if each.covers(side, lemma, tags)]
    default = _default(vocabulary, number, lemma, tags, [e for e in links if e.reads(side)])
    found = []
    for link in links:
        target = link.sides[1 - side]
        lexemes = [
            e for e in other.lexemes_of(target.lemma) if e.part_of_speech == target.part_of_speech
        ]
        places = [place for each in lexemes for place in other.places(each)]
        is_used = link.reads(side)
        found.append(
            Translation(*target, link is default, is_used, link.variant, bidix.place(link), places)
        )
    return sorted(found, key=lambda each: (not each.is_default, not each.is_used))


def _default(
    vocabulary: Vocabulary, number: int, lemma: str, tags: Sequence[Tags], links: Sequence[Link]
) -> Link | None:
    """The file's order does not decide it, so the compiled bidix is asked."""
    direction, side = vocabulary.directions.get(number), vocabulary.side(number)
    if len(links) < 2 or not direction or not direction.path(direction.bidix).exists():
        return links[0] if links else None
    asked = next(each for each in tags if any(link.covers(side, lemma, [each]) for link in links))
    output = direction.pipeline.run(direction.bidix, f"^{stream.escape(lemma)}{tag_text(asked)}$")
    first = Form.parse(stream.units(output)[0][1])
    return next((each for each in links if each.covers(1 - side, first.lemma, [first.tags])), None)


def _only_in_bidix(
    vocabulary: Vocabulary, number: int, word: str, lexemes: Sequence[Lexeme]
) -> Iterator[ShownWord]:
    side, code = vocabulary.side(number), vocabulary.languages[number].code
    known = {(each.lemma, each.part_of_speech) for each in lexemes}
    groups: dict[tuple[str, str], list[Tags]] = {}
    for link in vocabulary.bidix.links_of(side, word) if vocabulary.bidix else ():
        form = link.sides[side]
        if (form.lemma, form.part_of_speech) not in known:
            groups.setdefault((form.lemma, form.part_of_speech), []).append(form.tags)
    for (lemma, _), tags in groups.items():
        translations = translations_of(vocabulary, number, lemma, tags)
        yield ShownWord(
            code,
            lemma,
            tags[0][:1],
            [],
            [],
            [],
            translations,
            _rules(vocabulary.project, code, lemma),
            [],
        )


def _rules(project: Project, language: str, lemma: str) -> list[Place]:
    files = [each for each in project.find() if each.uses and not each.kind.is_dictionary]
    places = []
    for each in Index(project).references("lemma", lemma, language, files):
        text = " ".join(each.document.text(each.document.line_span(each.line)).split())
        places.append(Place(each.path, each.line, text))
    return list(dict.fromkeys(places))


def _paths(language: Monodix, analyses: Sequence[str]) -> Iterator[LexiconPath]:
    source = language.source
    for analysis in analyses if source and source.kind == "lexc" else ():
        assert source
        entries = [entry for entry, _ in source.lexicon.trace(re.findall(r"<[^<>]+>|.", analysis))]
        steps = [(each.sublexicon, source.quote(each.path, each.line)) for each in entries]
        if steps:
            yield LexiconPath(analysis, "".join(each.form for each in entries), steps)


def _form_of(analysis: str) -> Form:
    return Form(lemma_of(analysis), Form.of_entry(analysis).tags)


def _is_of(form: Form, lexeme: Lexeme, tags: Tags) -> bool:
    return form.lemma == lexeme.lemma and form.tags[: len(tags)] == tags
