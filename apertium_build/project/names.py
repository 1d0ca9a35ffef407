"""The index of names over a package, its languages and the pairs that use them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

from apertium_build.project import Project, SourceFile
from apertium_build.sources.kinds import Role
from apertium_build.sources.names import FileNames, Name, NameKind, has_names, read_names
from apertium_build.support.document import Document
from apertium_build.support.errors import Problem

# These belong to a language. Other names belong to a file, or to files that are read as one.
_OF_A_LANGUAGE = ("tag", "lemma")
_READ_TOGETHER = ("lexc", "cg", "mtx")


class Occurrence(NamedTuple):
    """A name in its file. Its spans refer to `document`, which may be the last good reading."""

    file: SourceFile
    name: Name
    document: Document

    @property
    def path(self) -> Path:
        return self.file.path

    @property
    def line(self) -> int:
        return self.document.line_of(self.name.span.start)

    @property
    def languages(self) -> tuple[str, ...]:
        """The languages that a tag or lemma here belongs to, or may belong to if not `is_sure`."""
        sides: tuple[str, ...] = self.file.sides
        if self.is_sure and self.name.side != "both":
            sides = sides[:1] if self.name.side == "source" else sides[1:]
        return tuple(dict.fromkeys(filter(None, sides)))

    @property
    def is_sure(self) -> bool:
        # A grammar that runs after the bidix sees both languages, whatever its name says.
        sees_both = self.file.kind.name == "cg" and self.file.kind.role != Role.SELECTION
        return len(set(self.file.sides)) < 2 or not (sees_both or self.name.side == "unknown")

    @property
    def defining_text(self) -> str:
        """All of a definition, such as a set with its members."""
        return self.document.text(self.name.node) if self.name.node else ""


class Index:
    """It sees unsaved text, and reads a file again only when it has changed.

    Give the projects of `dependants` for answers that reach the pairs of a language.
    """

    def __init__(self, project: Project, dependants: Iterable[Project] = ()) -> None:
        self._homes: dict[Path, tuple[Project, SourceFile]] = {}
        for each in (project, *dependants):
            for file in each.files:
                if not file.is_generated and has_names(file.path):
                    self._homes.setdefault(file.path.resolve(), (each, file))
        self._project = project

    @property
    def files(self) -> list[SourceFile]:
        return [file for _, file in self._homes.values()]

    def names_in(self, path: Path, kind: NameKind | None = None) -> list[Occurrence]:
        """All of a file's names in order, or only the definitions of one kind."""
        return self._ask(path, lambda names: names.definitions(kind) if kind else names.all)

    def at(self, path: Path, offset: int) -> Occurrence | None:
        found = self._ask(path, lambda names: filter(None, [names.at(offset)]))
        return found[0] if found else None

    def references(
        self,
        kind: NameKind,
        text: str,
        language: str | None = None,
        files: Iterable[SourceFile] | None = None,
    ) -> list[Occurrence]:
        """Each definition and use. With `language`, those that are or may be that language's."""
        return [
            found
            for file in self._of_language(language, files)
            for found in self._ask(file.path, lambda names: names.named(kind, text))
            if language is None or kind not in _OF_A_LANGUAGE or language in found.languages
        ]

    def multiwords(self, head: str, files: Iterable[SourceFile]) -> list[Occurrence]:
        """Where a lemma is the part that inflects in a longer one, such as "take# out"."""
        return [
            found
            for file in files
            for found in self._ask(file.path, lambda names: names.heads(head))
        ]

    def definitions(
        self,
        kind: NameKind,
        language: str | None = None,
        files: Iterable[SourceFile] | None = None,
    ) -> list[Occurrence]:
        """Every name of a kind that is defined."""
        chosen = self._of_language(language, files)
        return [found for file in chosen for found in self.names_in(file.path, kind)]

    def references_to(self, origin: Occurrence) -> list[Occurrence]:
        """Each definition and use of the very thing that `origin` names."""
        kind, text = origin.name.kind, origin.name.text
        if kind not in _OF_A_LANGUAGE or not origin.languages:
            return self.references(kind, text, files=self.scope_of(origin.file))
        each = (self.references(kind, text, language) for language in origin.languages)
        return list({(one.path, one.name): one for found in each for one in found}.values())

    def definitions_of(self, origin: Occurrence) -> list[Occurrence]:
        """Those of a language come before a pair's."""
        found = [each for each in self.references_to(origin) if each.name.is_definition]
        return sorted(found, key=lambda each: len(set(each.file.sides)))

    def scope_of(self, file: SourceFile) -> list[SourceFile]:
        """The files whose paradigms, sets, macros and so on this one can name."""
        if file.kind.name not in _READ_TOGETHER:
            return [file]
        if file.kind.name == "lexc":
            compiled = {use.compiled for use in file.uses}
            mates = [each for each in self.files if compiled & {use.compiled for use in each.uses}]
        else:
            mates = [each for each in self.files if _includes(file, each) or _includes(each, file)]
        return [
            file,
            *(each for each in mates if each.kind == file.kind and each.path != file.path),
        ]

    def problems_of(self, file: SourceFile) -> list[Problem]:
        """Why the file cannot be read now. Until it can, answers are from its last good reading."""
        project, _ = self._homes.get(file.path.resolve(), (self._project, file))
        return list(project.reading(file.path, _reader(file.role))[1])

    def _of_language(
        self, language: str | None, files: Iterable[SourceFile] | None
    ) -> Iterator[SourceFile]:
        for file in self.files if files is None else files:
            if language is None or language in file.sides:
                yield file

    def _ask(self, path: Path, question: Callable[[FileNames], Iterable[Name]]) -> list[Occurrence]:
        project, file = self._homes.get(path.resolve()) or (self._project, self._project.file(path))
        if file is None or not has_names(path):
            return []
        names, _ = project.reading(file.path, _reader(file.role))
        if names is None:
            return []
        return [Occurrence(file, name, names.document) for name in question(names)]


@cache
def _reader(role: Role) -> Callable[[Path], FileNames]:
    """The same object each time, since the project keeps a reading for each reader."""
    return partial(read_names, role=role)


def _includes(file: SourceFile, other: SourceFile) -> bool:
    if (file.kind, file.package) != (other.kind, other.package) or not file.path.exists():
        return False
    marks = (b"INCLUDE", b"<!ENTITY")
    lines = (line for line in file.path.read_bytes().split(b"\n") if line.strip().startswith(marks))
    return any(other.path.name.encode() in line for line in lines)
