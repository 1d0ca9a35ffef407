"""The lines of the language that were edited, and those of them that a word is made from."""

from __future__ import annotations

import filecmp
import os
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache, cached_property
from pathlib import Path
from typing import NamedTuple

from apertium_build.measure.diff.copies import source_names
from apertium_build.measure.impact.verdict import Change, ChangedLine
from apertium_build.sources import dix, lexc, stream
from apertium_build.sources.kinds import kind_of
from apertium_build.sources.stream import Form
from apertium_build.sources.xml_nodes import Node, read_nodes
from apertium_build.support.document import Document
from apertium_build.support.errors import BuildError
from apertium_build.support.text import read_lines
from apertium_build.support.version_control import git

_HUNK = re.compile(r"(?m)^@@ -(\d+)(?:,(\d+))? \+(\d+)(?:,(\d+))? @@")
_MOST_TRACES = 10
_SYMBOL = re.compile(r"<[^<>]+>|\\?.", re.DOTALL)


class Behind(NamedTuple):
    """The edited lines of a word's own entries, and of each paradigm that they lead to."""

    own: list[ChangedLine]
    # By what the formalism calls a paradigm, and its name.
    paradigms: dict[tuple[str, str], list[ChangedLine]]


class _Version:
    """One side of an edited file, with its edited lines by number."""

    def __init__(self, path: Path, lines: Iterable[ChangedLine]) -> None:
        self.path, self.lines = path, {each.line: each for each in lines}
        self._traces, self._traced = 0, dict[str, list[lexc.Entry]]()
        self._words = {w for each in self.lines.values() for w in re.findall(r"\w+", each.text)}
        self._stems = cache(lambda lemma: self._lexicon.entries_of(lemma))

    def add_to(self, behind: Behind, analysis: str) -> None:
        kind, form = kind_of(self.path), Form.parse(analysis)
        if not self.lines or not kind or not kind.is_dictionary:
            return
        with suppress(BuildError):
            if kind.is_xml:
                self._add_from_dix(behind, form)
            elif kind.name == "lexc":
                self._add_from_lexc(behind, form, analysis)
            else:
                named = re.compile(rf"\s*{re.escape(form.head)}(?![^\s:<\[#])")
                behind.own.extend(each for each in self.lines.values() if named.match(each.text))

    def _add_from_dix(self, behind: Behind, form: Form) -> None:
        if own := self._edited_by_lemma.get(form.lemma):
            behind.own.extend(own)
            return
        entries = self._dix.entries(form.lemma)
        by_start, paradigms = self._edited_entries, self._edited_paradigms
        behind.own.extend(line for entry in entries for line in by_start.get(entry.start, ()))
        pending, seen = [name for entry in entries for name in entry.paradigms], set()
        while pending and paradigms:
            if (name := pending.pop()) not in seen:
                seen.add(name)
                pending += [n for each in self._dix.paradigm_entries(name) for n in each.paradigms]
        for name in sorted(seen & paradigms.keys()):
            behind.paradigms.setdefault(("paradigm", name), []).extend(paradigms[name])

    def _add_from_lexc(self, behind: Behind, form: Form, analysis: str) -> None:
        # Each question reads the whole lexicon, and one edit can break thousands of words.
        if self._words.issuperset(re.findall(r"\w+", form.head)):
            stems = self._stems(form.lemma) or self._stems(form.head)
            if own := [self.lines[each.line] for each in stems if each.line in self.lines]:
                behind.own.extend(own)
                return
        # After the first words, those of one part of speech share an answer.
        alike = form.part_of_speech
        if self._traces < _MOST_TRACES or alike not in self._traced:
            self._traces += 1
            path = self._lexicon.trace(list(map(stream.unescape, _SYMBOL.findall(analysis))))
            edited = [(entry, at) for entry, at in path if entry.line in self.lines]
            spelling = [entry for entry, at in edited if entry.upper and at < len(form.head)]
            behind.own.extend(self.lines[entry.line] for entry in spelling)
            self._traced[alike] = [entry for entry, _ in edited if entry not in spelling]
        for entry in self._traced.get(alike, ()):
            name = "LEXICON", entry.sublexicon
            behind.paradigms.setdefault(name, []).append(self.lines[entry.line])

    @cached_property
    def _dix(self) -> dix.DixFile:
        return dix.read(self.path)

    @cached_property
    def _lexicon(self) -> lexc.Lexicon:
        return lexc.load(self.path)

    @cached_property
    def _edited_entries(self) -> dict[int, list[ChangedLine]]:
        return {node.span.start: lines for node, lines in self._edited_nodes.items()}

    @cached_property
    def _edited_paradigms(self) -> dict[str, list[ChangedLine]]:
        edited = self._edited_nodes.items()
        return {node.get("n"): lines for node, lines in edited if node.name == "pardef"}

    @cached_property
    def _edited_by_lemma(self) -> dict[str, list[ChangedLine]]:
        """By `lm`, which most entries have. It saves working out the lemma of every entry."""
        found: dict[str, list[ChangedLine]] = defaultdict(list)
        for node, lines in self._edited_nodes.items():
            found[node.get("lm")] += lines
        return {lemma: lines for lemma, lines in found.items() if lemma}

    @cached_property
    def _edited_nodes(self) -> dict[Node, list[ChangedLine]]:
        """The edited lines by the <pardef>, or else the <e>, that they start in."""
        document = Document.open(self.path)
        root, found = read_nodes(document), defaultdict(list)
        for number, line in self.lines.items():
            start, end = document.line_span(number)
            inner = root.at(end - len(document.data[start:end].lstrip()))
            around = {node.name: node for node in (inner, *inner.ancestors())} if inner else {}
            if node := around.get("pardef") or around.get("e"):
                found[node].append(line)
        return dict(found)


class EditedLines:
    """What differs between the language's files at `root` and their copies at `old_root`."""

    def __init__(self, old_root: Path, root: Path) -> None:
        names = sorted({*source_names(old_root), *source_names(root)})
        # The edited files, each with its runs of changed lines. A binary file has none.
        self.files: dict[Path, list[list[ChangedLine]]] = {}
        self._versions = []
        for name in (each for each in names if _is_source(each)):
            old, new = old_root / name, root / name
            if old.is_file() and new.is_file() and filecmp.cmp(old, new, shallow=False):
                continue
            self.files[new] = list(_hunks(old, new))
            for path, change in ((old, "removed"), (new, "added")):
                lines = (each for each in self.lines_of([new]) if each.change == change)
                self._versions.append(_Version(path, lines))

    def lines_of(self, paths: Iterable[Path]) -> list[ChangedLine]:
        return [line for path in paths for hunk in self.files[path] for line in hunk]

    def beside(self, line: ChangedLine) -> list[ChangedLine]:
        """The lines that were changed together with it."""
        return next(hunk for hunk in self.files[line.path] if line in hunk)

    def behind(self, analysis: str) -> Behind:
        behind = Behind([], {})
        for version in self._versions:
            version.add_to(behind, analysis)
        removed, added = (
            sorted(each.text for each in behind.own if each.change == change)
            for change in ("removed", "added")
        )
        return behind._replace(own=[]) if removed == added else behind  # It was only moved.


def _is_source(name: str) -> bool:
    kind = kind_of(name)
    if kind:
        return kind.name not in ("tests", "xml") and not name.startswith(("dev/", "test/"))
    return name in ("SConstruct", "Makefile.am", "configure.ac")


def _hunks(old: Path, new: Path) -> Iterator[list[ChangedLine]]:
    if (kind := kind_of(new)) and not kind.is_text:
        return
    sides = [str(path) if path.is_file() else os.devnull for path in (old, new)]
    options = ["--no-index", "--no-ext-diff", "--no-textconv", "--no-color", "--text", "-U0", "-w"]
    said = git(old.parent, "diff", *options, "--inter-hunk-context=0", "--", *sides).stdout
    lines_of = cache(_lines)

    def lines(change: Change, path: Path, first: int, count: int) -> list[ChangedLine]:
        texts = lines_of(path)[first - 1 : first - 1 + count] if count else []
        numbered = enumerate((" ".join(text.split()) for text in texts), first)
        return [ChangedLine(new, number, change, text) for number, text in numbered if text]

    for found in _HUNK.finditer(said):
        first, count, new_first, new_count = map(int, found.groups("1"))
        yield lines("removed", old, first, count) + lines("added", new, new_first, new_count)


def _lines(path: Path) -> list[str]:
    with suppress(BuildError, OSError):
        return read_lines(path, may_be_empty=True)
    return []
