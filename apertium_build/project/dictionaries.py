"""The dictionaries that compiled files were made from, and the entries in them."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from apertium_build.package.model import Package
from apertium_build.project.project import Project
from apertium_build.sources import dix, lexc
from apertium_build.sources.lookalikes import appearance
from apertium_build.sources.stream import Form, unescape
from apertium_build.steps.origins import Origins
from apertium_build.support.document import Document
from apertium_build.support.errors import BuildError, shown
from apertium_build.support.spans import Span


class Place(NamedTuple):
    """A line of a file that a person edits, and what it says."""

    path: Path
    line: int
    text: str

    def __str__(self) -> str:
        return f"{shown(self.path)}:{self.line}: {self.text}"


class Reading(NamedTuple):
    """One form of an entry, as a stage reads it. `barrier` is what keeps the stage from it."""

    place: Place
    given: str
    result: str
    barrier: str = ""


@dataclass
class Source:
    """A dictionary as the compiler reads it, which may be generated, and its direction."""

    path: Path
    direction: str
    # The further files of a lexicon that is written in several.
    more: tuple[Path, ...] = ()
    project: Project | None = field(default=None, repr=False)
    compiled: Path | None = None
    # A lexicon's lines that hold any of these are left out.
    omitted_marks: Sequence[str] = ()
    # The files behind it that people edit.
    typed: Sequence[Path] = ()
    _documents: dict[Path, Document] = field(default_factory=dict, repr=False)

    @cached_property
    def kind(self) -> str:
        """It is "dix", "lexc" or "lexd"."""
        return self.path.suffix[1:] if self.path.suffix in (".lexc", ".lexd") else "dix"

    @property
    def main_file(self) -> Path:
        """The largest of the files that people edit."""
        return max(self.typed or [self.path], key=lambda path: path.stat().st_size)

    def origin(self, path: Path, line: int) -> tuple[Path, int]:
        return self._origins.line(path, line)

    def quote(self, path: Path, line: int, span: Span | None = None) -> Place:
        """A line of what the compiler reads, where it was typed. A `span` may cover more lines."""
        typed, number = self.origin(path, line)
        document = self._document(typed)
        if span and "\n" in (text := self._document(path).text(span)):
            return Place(typed, number, re.sub(r"\s*\n\s*", "", text))
        return Place(typed, number, " ".join(document.text(document.line_span(number)).split()))

    def editable_origin(self, path: Path, line: int) -> tuple[Path, int]:
        typed, number = self.origin(path, line)
        file = self.project.file(typed) if self.project else None
        if file and file.is_generated:
            hint = "write the entry yourself, in the file that this one is made from"
            raise BuildError("the build makes this file, and would overwrite an edit", hint, typed)
        return typed, number

    def require_writable(self) -> None:
        files = [self.project.file(path) for path in self.typed] if self.project else []
        if not files or not all(file and file.is_read_only for file in files):
            return
        assert self.project and files[0]
        package, path = files[0].package, self.main_file
        required = self.project.package.dependency(package.code)
        if required and (required.kind == "installed" or required.url):
            state = "installed" if required.kind == "installed" else "a pinned copy"
            hint = f"put a checkout of {package.name} beside the pair, and have scons use that"
            raise BuildError(f"{package.name} is {state}, and cannot be changed", hint, path)
        hint = "allow writing to it, or work in a copy of your own"
        raise BuildError("the dictionary is read-only", hint, path)

    def two_level_rules(self) -> list[tuple[Path, bool]]:
        """The compiled rules of a lexicon, in order, and whether each is for the analysis side."""
        if not (self.project and self.compiled):
            return []
        rules = [
            r for r in self.project.rules_behind(self.compiled) if r.builder == "HfstIntersect"
        ]
        found = [(rule.sources[1], rule.options.get("side") == "analysis") for rule in rules[::-1]]
        # A recipe of the package's own may apply the rules that have the usual name.
        usual = self.path.parent / ".deps" / f"{self.path.name.split('.')[-2]}.twol.hfst"
        return [each for each in found or [(usual, False)] if each[0].exists()]

    def readings(self, lemmas: Collection[str] | None = None) -> Iterator[Reading]:
        """Every form of the entries for `lemmas`, or of all. Only a .dix can be expanded."""
        if self.kind != "dix" or (lemmas is not None and not lemmas):
            return
        for entry in dix.read(self.path).entries(lemmas, expand=True):
            text = f"{entry.left} : {entry.right}"
            if entry.paradigms:
                text = f"{entry.lemma or text}, paradigm {' '.join(entry.paradigms)}"
            place = Place(*self.origin(self.path, entry.line), text)
            for left, right, restriction in entry.forms:
                barrier = ""
                if entry.ignored:
                    barrier = 'i="yes"'
                elif restriction not in ("", self.direction.upper()):
                    barrier = f'r="{restriction}"'
                elif name := next((n for n in ("alt", "v", "vl", "vr") if getattr(entry, n)), None):
                    barrier = f'{name}="{getattr(entry, name)}"'
                sides = (left, right) if self.direction == "lr" else (right, left)
                yield Reading(place, *sides, barrier)

    def lookalikes(self, lemmas: Collection[str]) -> set[str]:
        """The lemmas of a .dix that look like one of `lemmas`, or are one of them."""
        if self.kind != "dix" or not lemmas:
            return set()
        wanted, parsed = set(map(appearance, lemmas)), dix.read(self.path).parsed
        written = {text for left in (True, False) for text, _, _ in parsed.lemmas(left, False)}
        return {text for text in written if appearance(text) in wanted}

    def lexicon_lines(self, forms: Sequence[Form]) -> dict[str, list[Place]]:
        """The lines of a .lexc or .lexd file that hold each of these lemmas."""
        found: dict[str, list[Place]] = {form.lemma: [] for form in forms}
        if self.kind == "lexc":
            for form in forms:
                stems = self._quoted(_stems(self.lexicon, form))
                found[form.lemma] += [each for each in stems if each not in found[form.lemma]]
        elif self.kind == "lexd" and found:
            for number, line in enumerate(self._document(self.path).text().split("\n"), 1):
                start = re.match(r"\s*((?:\\.|[^\s:<#\\\[])+)", line)
                if start and (lemma := unescape(start[1])) in found:
                    found[lemma].append(self.quote(self.path, number))
        return found

    def lines_with_undeclared(self, tag: str) -> list[Place]:
        """The entries of a .lexc in which a tag such as "<adj>" is read as separate letters."""
        if self.kind != "lexc" or tag in self.lexicon.declared_symbols():
            return []
        return self._quoted(e for e in self.lexicon.entries_with("<") if tag in e.analysis)

    @cached_property
    def lexicon(self) -> lexc.Lexicon:
        return lexc.load(self.path, *self.more)

    @cached_property
    def _origins(self) -> Origins:
        return self.project.origins() if self.project else Origins(lambda path: None)

    def _document(self, path: Path) -> Document:
        if path not in self._documents:
            self._documents[path] = Document.open(path)
        return self._documents[path]

    def _quoted(self, entries: Iterable[lexc.Entry]) -> list[Place]:
        return list(dict.fromkeys(self.quote(entry.path, entry.line) for entry in entries))


def _stems(lexicon: lexc.Lexicon, form: Form) -> list[lexc.Entry]:
    """The entries that spell the lemma of this very analysis, or else all that have the lemma."""
    path = lexicon.trace([*form.lemma, *(f"<{tag}>" for tag in form.tags)])
    spelling = [entry for entry, at in path if entry.upper and at < len(form.lemma)]
    return spelling or lexicon.entries_of(form.lemma) or lexicon.entries_of(form.head)


def project_of(folder: Path, packages: Sequence[Package]) -> Project | None:
    """From what scons has described, or else from reading the folder. A bundle has none."""
    if packages:
        holders = [each for each in packages if folder.resolve() == each.root.resolve()]
        return Project.of(packages, holders[0].root if holders else None)
    with suppress(BuildError):
        return Project.open(folder)
    return None


def source_in(project: Project | None, compiled: Path) -> Source | None:
    found = project.compilation(compiled) if project else None
    if not (project and found and found.read[0].exists()):
        return None
    file = project.file(found.read[0])
    if not (file and file.kind.is_dictionary):
        return None
    omit = found.options.get("omit", ())
    marks = [omit] if isinstance(omit, str) else list(omit)
    typed = [each.path for each in found.typed if each.kind.is_dictionary]
    return Source(found.read[0], found.direction, found.read[1:], project, compiled, marks, typed)


def source_of(compiled: Path, packages: Sequence[Package]) -> Source | None:
    """For a caller that has no project at hand."""
    return source_in(project_of(compiled.parent, packages), compiled)
