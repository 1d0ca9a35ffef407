"""What is to be renamed, and the edits and remarks that are gathered for it."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from apertium_build.project.names import Occurrence
from apertium_build.sources import dix, lexc
from apertium_build.sources.stream import escape
from apertium_build.sources.xml_edits import escaped_value
from apertium_build.support.changes import Changes
from apertium_build.support.document import Document
from apertium_build.support.errors import Problem
from apertium_build.support.spans import Edit, Span

Subject = Literal["tag", "paradigm", "lemma"]


@dataclass
class Renaming:
    """A plan. Nothing is written until `changes.apply()`."""

    subject: Subject
    old: str
    new: str
    language: str
    # The folder of the language's package, or of the pair that holds a copy of the language.
    root: Path = Path()
    is_copy: bool = False
    # Whether the lemma with a capital, as at the start of a sentence, is no word of its own.
    covers_capital: bool = False
    changes: Changes = field(default_factory=Changes)
    # The places that a person must look at, since they could not be decided or edited.
    undecided: list[Problem] = field(default_factory=list)
    # What was done beyond replacing the name.
    notes: list[Problem] = field(default_factory=list)
    # The names of the pairs that were looked at.
    pairs: list[str] = field(default_factory=list)

    def add(self, document: Document, *edits: Edit) -> None:
        self.changes.add(edits, document)

    def replace(self, place: Occurrence) -> None:
        edit = place.document.edit(place.name.span, self.spelling_at(place))
        self.add(place.document, edit)

    def spelling_at(self, place: Occurrence) -> str:
        """The new name, escaped as it must be in that place."""
        new = self.new if place.name.text == self.old else capitalised(self.new)
        kind, (start, end) = place.file.kind, place.name.span
        if kind.is_xml:
            before = place.document.data[start - 1 : start].decode(errors="ignore")
            if before == ">":
                return dix.side_text(new)
            return escaped_value(new, "'" if before == "'" else '"')
        if kind.name in ("lexc", "twol", "spellrelax"):
            return self._hfst_spelling(new, place.document.text(Span(start, end)), kind.name)
        if self.subject != "lemma":
            return new
        if place.document.data[start - 1 : start] == b'"':
            return new.replace("\\", "\\\\").replace('"', '\\"')
        return "".join(f"\\{each}" if each in " #:!.,;()" else each for each in escape(new))

    def _hfst_spelling(self, new: str, written: str, kind: str) -> str:
        if self.subject == "paradigm":
            return new
        # Rules need these escaped. A lexicon does not, so it keeps the habit of the old name.
        signs = "_-" if kind != "lexc" else "".join(each for each in "_-" if f"%{each}" in written)
        if self.subject == "lemma" and "-" not in self.old:
            signs += "-"
        return lexc.escaped(new, signs)

    def leave(self, place: Occurrence, message: str, hint: str) -> None:
        problem = Problem(message, hint, place.path, place.line, "warning", span=place.name.span)
        if problem not in self.undecided:
            self.undecided.append(problem)

    def leave_undecided(self, place: Occurrence) -> None:
        message = f'cannot tell whether this "{self.old}" is the {self.language} {self.subject}'
        self.leave(place, message, f'if it is, change it to "{self.new}"')

    def leave_file(self, path: Path, message: str, hint: str, line: int | None = None) -> None:
        self.undecided.append(Problem(message, hint, path, line, "warning"))

    def note(self, path: Path, line: int | None, message: str, hint: str = "") -> None:
        self.notes.append(Problem(message, hint, path, line, "note"))


def capitalised(word: str) -> str:
    return word[:1].upper() + word[1:]
