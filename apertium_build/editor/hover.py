"""What is said of the text under the pointer."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from textwrap import dedent
from typing import NamedTuple

from lsprotocol import types

from apertium_build.editor.client import Client
from apertium_build.editor.cursor import Cursor
from apertium_build.editor.dictionaries import is_monodix
from apertium_build.editor.jumps import sources_named
from apertium_build.lint.table import FINDINGS, explanation_of
from apertium_build.pipeline.stages import Pipeline
from apertium_build.pipeline.traces import trace_each
from apertium_build.project.dictionaries import Place
from apertium_build.project.names import Occurrence
from apertium_build.sources import dix
from apertium_build.sources.stream import Form
from apertium_build.support.errors import BuildError, counted
from apertium_build.support.text import unsaved
from apertium_build.testing.tsv_files import Table, is_test_file
from apertium_build.words import in_file
from apertium_build.words.dictionaries.monodix import MOST_FORMS, Inflection

_MOST_LINES, _MOST_SPELLINGS, _MOST_ENTRIES = 40, 8, 5
# The seconds that one stage of a test may take. The editor is waiting.
_TIME_LIMIT = 10


class Passage(NamedTuple):
    """A sentence, and lines that go under it as they are. Some editors show only the sentence."""

    heading: str
    lines: Sequence[str] = ()


def hover(cursor: Cursor) -> types.Hover | None:
    passages: list[Passage] = []
    with suppress(BuildError):
        passages += _passages(cursor)
    passages += _explanations(cursor)
    return types.Hover(rendered(passages, cursor.buffers.client)) if passages else None


def rendered(passages: Iterable[Passage], client: Client) -> types.MarkupContent:
    parts = []
    for heading, lines in passages:
        block = list(lines[:_MOST_LINES])
        if len(lines) > _MOST_LINES:
            block.append(f"and {len(lines) - _MOST_LINES} more")
        if client.reads_markdown:
            heading = re.sub(r"[\\`*<\[]|(?<!\w)_|_(?!\w)", r"\\\g<0>", heading)
            block = ["```text", *block, "```"] if block else []
        parts.append("\n".join([heading, *block]))
    kind = types.MarkupKind.Markdown if client.reads_markdown else types.MarkupKind.PlainText
    return types.MarkupContent(kind, "\n\n".join(parts))


def spellings(forms: Sequence[Inflection]) -> str:
    different = list(dict.fromkeys(each.form for each in forms if each.generated and each.form))
    return ", ".join(different[:_MOST_SPELLINGS]) + ", …" * (len(different) > _MOST_SPELLINGS)


def table_of(forms: Sequence[Inflection]) -> list[str]:
    width = max((len(each.form) for each in forms[:_MOST_LINES]), default=0)
    return [
        f"{each.form:{width}}  {each.analysis}" + ("" if each.generated else "  (only read)")
        for each in forms
    ]


def description_of(tag: Occurrence) -> str:
    """What its definition says: the `c` of an <sdef>, or a comment on the same line."""
    if tag.file.kind.is_xml:
        node = dix.read(tag.path).tags.get(tag.name.text)
        if node and node.get("c"):
            return node.get("c")
    line = tag.document.text(tag.document.line_span(tag.line))
    comment = re.search(r"<!--(.*?)-->" if tag.file.kind.is_xml else r"(?<!%)!+(.*)", line)
    return comment[1].strip() if comment else ""


def _passages(cursor: Cursor) -> Iterator[Passage]:
    if cursor.offset is None:
        return
    line, name = cursor.document.line_of(cursor.offset), cursor.name
    if is_test_file(cursor.path):
        yield from _translation(cursor, line)
    elif sources := sources_named(cursor):
        yield Passage(f"made from {', '.join(path.name for path in sources)}")
    elif name and name.name.kind == "tag":
        yield _tag(cursor, name)
    elif name and name.name.kind not in ("lemma", "section", "rule", "mode"):
        yield from _definition(cursor, name)
    elif cursor.bidix_words:
        for language, form, entries in cursor.bidix_words:
            yield _word(language, str(form), entries)
    elif is_monodix(cursor.file) and (forms := _forms(cursor, line)):
        yield Passage(f"{_count(forms, 'form')}: {spellings(forms)}", table_of(forms))
    elif name and name.name.kind == "lemma":
        yield from _lemma(cursor, name)


def _forms(cursor: Cursor, line: int) -> list[Inflection]:
    project = cursor.project
    if cursor.file.kind.name != "metadix":
        return in_file.entry_forms(project, cursor.path, line)
    # Only the expanded dictionary has the parameters filled in. It has more lines.
    compiled = filter(None, (project.compilation(use.compiled) for use in cursor.file.uses))
    expanded = next((each.read[0] for each in compiled), cursor.path)
    data, origins = project.document(expanded).data, project.origins()
    with unsaved({expanded: data}):
        lines = range(data.count(b"\n") + 1)
        moved = bisect_left(lines, line, lo=1, key=lambda each: origins.line(expanded, each)[1])
        is_same = origins.line(expanded, moved) == (cursor.path, line)
        return in_file.entry_forms(project, expanded, moved) if is_same else []


def _count(forms: Sequence[Inflection], noun: str) -> str:
    return ("at least " if len(forms) >= MOST_FORMS else "") + counted(len(forms), noun)


def _tag(cursor: Cursor, name: Occurrence) -> Passage:
    found, tag = cursor.home.definitions_of(name), f"<{name.name.text}>"
    if description := next(filter(None, map(description_of, found)), None):
        return Passage(f"{tag}: {description}")
    if not found:
        return Passage(f"{tag} is not defined in any dictionary at hand")
    return Passage(f"{tag} is defined in {found[0].path.name}, with no description")


def _definition(cursor: Cursor, name: Occurrence) -> Iterator[Passage]:
    kind, text, index = name.name.kind, name.name.text, cursor.home.index
    found = cursor.home.definitions_of(name)
    if not found:
        return
    lines = [line for each in found for line in _written(each)]
    if cursor.file.kind.name not in ("dix", "metadix", "lexc"):
        users = sum(not each.name.is_definition for each in index.references_to(name))
        yield Passage(f"{kind} {text}, used {counted(users, 'time')}", lines)
        return
    use = partial(in_file.paradigm_use, cursor.project, cursor.path, text)
    parts = [name.file, *cursor.home.dictionaries.files(name.file.sides[0])]
    endings, users = cursor.home.kept(parts, ("use", text), use)
    heading = f"{kind} {text}, used {counted(users, 'time')}"
    if kind == "paradigm" and endings:
        yield Passage(f"{heading}: {_count(endings, 'ending')}", table_of(endings))
    else:  # The lines of a lexicon also say where each ending leads.
        yield Passage(heading, lines)


def _written(definition: Occurrence) -> list[str]:
    first, *rest = definition.defining_text.expandtabs(4).split("\n")
    indent = definition.document.text(definition.document.line_span(definition.line)).expandtabs(4)
    lines = [indent[: len(indent) - len(indent.lstrip())] + first, *rest]
    return [line for line in dedent("\n".join(lines)).split("\n") if line.strip()]


def _lemma(cursor: Cursor, name: Occurrence) -> Iterator[Passage]:
    for language in name.languages:
        places = cursor.home.dictionaries.entries_of(language, Form(name.name.text, ()))
        if places or (name.is_sure and not name.name.is_definition):
            yield _word(language, name.name.text, places)


def _word(language: str, word: str, entries: Sequence[Place] | None) -> Passage:
    if entries is None:
        return Passage(f"{word}: the dictionary of {language or 'its language'} is not at hand")
    if not entries:
        return Passage(f"{language} is missing {word}")
    lines = [f"{path.name}:{line}: {text}" for path, line, text in entries[:_MOST_ENTRIES]]
    return Passage(f"{language} has {word}", lines)


def _translation(cursor: Cursor, line: int) -> Iterator[Passage]:
    case = next((each for each in Table(cursor.document).cases if each.line == line), None)
    if not case or case.fault or cursor.path.parent != cursor.project.root / "test":
        return
    if untrusted := cursor.home.untrusted:
        yield Passage(f"To see translations, trust the folder {untrusted[0]}")
        return
    try:
        pipeline = Pipeline.load(cursor.project.root, cursor.path.stem, _TIME_LIMIT)
        (trace,) = trace_each(pipeline, [case.input])
        if trace.error:
            raise trace.error
    except BuildError as error:
        yield Passage(error.problems[0].message, error.problems[0].hint.splitlines())
        return
    if trace.output == case.expected:
        yield Passage(f"Today, as expected: {trace.output}")
    else:
        yield Passage(f"Today: {trace.output}")
        yield from [Passage(f"Expected: {case.expected}")] if case.expected is not None else ()


def _explanations(cursor: Cursor) -> Iterator[Passage]:
    offset = cursor.buffers.positions(cursor.path).offset(cursor.position)
    here = (p for p in cursor.buffer.problems or () if p.span and p.span[0] <= offset <= p.span[1])
    for name in dict.fromkeys(each.kind for each in here if each.kind in FINDINGS):
        yield Passage(f"{name}: {explanation_of(FINDINGS[name])}")
