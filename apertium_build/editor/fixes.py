"""The ways to fix a problem: the one that it comes with, and those for a person to choose."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from apertium_build.editor.cursor import Cursor
from apertium_build.sources import dix, lexc
from apertium_build.sources.xml_edits import escaped_value
from apertium_build.support.document import Document
from apertium_build.support.errors import Problem
from apertium_build.support.spans import Edit

_LONGEST_QUOTE = 40
# As `did_you_mean` words it.
_MEANT = re.compile(r'did you mean "(.+?)"\?')


class Remedy(NamedTuple):
    title: str
    edits: Sequence[Edit]
    is_certain: bool = False


def remedies(cursor: Cursor, problem: Problem) -> Iterator[Remedy]:
    if problem.edits:
        yield Remedy(_title(problem), problem.edits, is_certain=True)
    elif problem.span and problem.kind.startswith(("undefined-", "undeclared-", "unknown-")):
        document = cursor.buffers.positions(cursor.path).document
        written = document.text(problem.span)
        yield from _corrections(cursor, problem, document)
        if problem.kind == "undefined-tag" and cursor.file.kind.is_dictionary:
            yield Remedy(f"Define <{written}>", dix.define_tags(dix.read(cursor.path), [written]))
        elif problem.kind == "undeclared-symbol" and re.fullmatch("%<.+%>|%{.+%}", written):
            mates = {each.path for each in cursor.home.index.scope_of(cursor.file)}
            paths = [each.path for each in cursor.home.index.files if each.path in mates]
            lexicon, symbol = lexc.load(*paths or mates), _unescaped(written)
            yield Remedy(f"Declare {symbol}", lexc.declare_symbols(lexicon, [symbol]))


def _corrections(cursor: Cursor, problem: Problem, document: Document) -> Iterator[Remedy]:
    """Only where the span is the very name that the message is about."""
    assert problem.span
    meant, written = _MEANT.search(problem.hint), document.text(problem.span)
    name = _unescaped(written)
    if not meant or not re.search(rf'(?<![^\s"<]){re.escape(name)}(?![^\s">,])', problem.message):
        return
    new = meant[1] if name.startswith("<") else meant[1].strip("<>")
    if cursor.file.kind.is_xml:
        new = escaped_value(new)
    elif name != written:
        new = lexc.escaped(new)
    others = (each for each in problem.related if Path(each.path) == cursor.path)
    spans = [problem.span, *(e.span for e in others if e.span and document.text(e.span) == written)]
    edits = [document.edit(span, new) for span in dict.fromkeys(spans)]
    yield Remedy(_title(problem._replace(edits=tuple(edits))), edits)


def _title(problem: Problem) -> str:
    old, new = (" ".join(text.split()) for text in problem.edits[0][2:])
    is_one_change = len({edit[2:] for edit in problem.edits}) == 1
    if not is_one_change or old == new or max(len(old), len(new)) > _LONGEST_QUOTE:
        return f"Fix: {problem.message}"
    places = f" in {len(problem.edits)} places" if problem.edits[1:] else ""
    if old and new:
        return f'Change "{old}" to "{new}"{places}'
    return f"Add {new}{places}" if new else f"Remove {old}{places}"


def _unescaped(written: str) -> str:
    return re.sub("%(.)", r"\1", written)
