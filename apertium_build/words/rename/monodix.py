"""Giving the entries of a monolingual .dix another lemma. Their word forms stay as they are."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from apertium_build.sources import dix, xml_edits
from apertium_build.sources.dix.entries import Entry
from apertium_build.sources.names.dix import spelled, text_runs
from apertium_build.sources.names.listing import TAIL
from apertium_build.sources.stream import Form
from apertium_build.sources.xml_nodes import Node
from apertium_build.support.document import Document
from apertium_build.support.errors import BuildError
from apertium_build.support.spans import Edit, Span
from apertium_build.words.rename.pieces import put_before, side_edits, take_out
from apertium_build.words.rename.renaming import Renaming

# The name of a paradigm's copy whose analyses lack the end of the lemma.
_COPY = "{}__without_{}"


class _Part(NamedTuple):
    """Letters of a lemma, and the <i> or <r> that they stand in."""

    holder: Node
    span: Span
    text: str


def entries_of(file: dix.DixFile, lemma: str) -> list[Entry]:
    return [
        entry
        for entry in file.entries(lemma, expand=True)
        if any(
            lemma in (Form.of_entry(right).lemma, Form.of_entry(right).head)
            for _, right, _ in entry.forms
        )
        or (not entry.forms and entry.lemma == lemma)
    ]


def rename_entries(plan: Renaming, path: Path) -> None:
    file = dix.read(path)
    # The paradigm that takes the place of each, by the <par> that names it.
    moved: dict[Node, str] = {}
    waiting = [file.node(entry) for entry in entries_of(file, plan.old)]
    for node in waiting:
        if node.get("lm") == plan.old:
            plan.add(file.document, xml_edits.set_attribute(node, "lm", plan.new))
        if members := _members_with_lemma(plan, file, node):
            waiting += [each for each in members if each not in waiting]
        else:
            _rename_stem(plan, file, node, moved)
    for use, name in moved.items():
        plan.add(file.document, xml_edits.set_attribute(use, "n", name))
        is_copy = use.get("n").startswith(_COPY.format(name, ""))
        if is_copy and all(each in moved for each in file.paradigm_uses(use.get("n"))):
            plan.add(file.document, take_out(file.paradigms[use.get("n")]))


def _members_with_lemma(plan: Renaming, file: dix.DixFile, entry: Node) -> list[Node]:
    """If its paradigm spells whole lemmas for all who use it, that is where to edit."""
    name = _last_paradigm(entry).get("n")
    users = (use.parent or use for use in file.paradigm_uses(name))
    if name not in file.paradigms or any(map(_stem_of, users)):
        return []
    return [
        member
        for member in file.paradigms[name].find("e")
        if (stem := _stem_of(member)) == plan.old
        or (plan.old.startswith(stem) and not member.find("s") and member.find("par"))
    ]


def _rename_stem(plan: Renaming, file: dix.DixFile, entry: Node, moved: dict[Node, str]) -> None:
    parts = list(_lemma_parts(entry, with_tail="#" in plan.old))
    stem = "".join(part.text for part in parts)
    if not parts or not plan.old.startswith(stem):
        raise _too_involved(plan, entry)
    ending, last = plan.old.removeprefix(stem), _last_paradigm(entry)
    copied = re.fullmatch(_COPY.format("(.*)", "(.*)"), last.get("n"))
    if copied and plan.new.endswith(copied[2]) and copied[1] in file.paradigms:
        ending, moved[last] = copied[2], copied[1]
    elif not plan.new.endswith(ending):
        copy = _COPY.format(last.get("n"), ending)
        if copy not in (*file.paradigms, *moved.values()):
            _copy_paradigm(plan, file, entry, ending)
        ending, moved[last] = "", copy
    plan.add(file.document, *_stem_edits(parts, plan.new.removesuffix(ending)))


def _stem_of(entry: Node) -> str:
    return "".join(part.text for part in _lemma_parts(entry))


def _last_paradigm(entry: Node) -> Node:
    return (entry.find("par") or entry.children)[-1]


def _lemma_parts(entry: Node, *, with_tail: bool = False) -> Iterator[_Part]:
    """What the entry itself spells of its analysis, up to the first tag."""
    for holder in entry.find("i", "r"):
        runs = [run for run in text_runs(holder)[:1] if run.start == holder.inner.start]
        span = runs[0] if runs else Span(holder.inner.start, holder.inner.start)
        if not with_tail and (tail := TAIL.search(entry.document.data, *span)):
            span = Span(span.start, tail.start())
        yield _Part(holder, span, spelled(holder, span))
        if span.end < holder.inner.end:
            return


def _stem_edits(parts: list[_Part], stem: str) -> list[Edit]:
    """Change as few of the parts as will do."""
    parts = [part for part in parts if part.text] or parts[:1]
    while len(parts) > 1 and stem.startswith(parts[0].text) and stem != parts[0].text:
        stem, parts = stem.removeprefix(parts[0].text), parts[1:]
    while len(parts) > 1 and stem.endswith(parts[-1].text):
        stem, parts = stem.removesuffix(parts[-1].text), parts[:-1]
    texts = [stem, *[""] * (len(parts) - 1)]
    return [
        edit
        for part, text in zip(parts, texts, strict=True)
        if text != part.text
        for edit in side_edits(part.holder, "r", [(part.span, dix.side_text(text))])
    ]


def _copy_paradigm(plan: Renaming, file: dix.DixFile, entry: Node, ending: str) -> None:
    """The paradigm spells the end of the old lemma, and other words may need it to."""
    name = _last_paradigm(entry).get("n")
    paradigm = file.paradigms.get(name)
    if not paradigm:
        raise _too_involved(plan, entry)
    edits = [xml_edits.set_attribute(paradigm, "n", _COPY.format(name, ending))]
    for member in paradigm.find("e"):
        parts = list(_lemma_parts(member))
        stem = "".join(part.text for part in parts)
        if not stem.startswith(ending):
            raise _too_involved(plan, entry)
        edits += _stem_edits(parts, stem.removeprefix(ending))
    plan.add(file.document, put_before(paradigm, _edited(file.document, paradigm.span, edits)))
    message = f'paradigm "{name}" ends the lemma with "{ending}", and "{plan.new}" does not end so'
    plan.note(file.path, paradigm.line, message, "the word gets a copy of it without that ending")


def _edited(document: Document, span: Span, edits: list[Edit]) -> str:
    text, reached = "", span.start
    for edit in sorted(edits, key=lambda each: each.span):
        text += document.text(Span(reached, edit.span.start)) + edit.new
        reached = edit.span.end
    return text + document.text(Span(reached, span.end))


def _too_involved(plan: Renaming, entry: Node) -> BuildError:
    return BuildError(
        f'the lemma "{plan.old}" is spelled by this entry\'s paradigms, so nothing was renamed',
        f'make the entry give "{plan.new}", then run this command again to do the rest',
        entry.document.path,
        entry.line,
    )
