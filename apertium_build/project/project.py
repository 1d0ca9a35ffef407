"""A package with its languages: its files, where their text comes from, and who depends on it."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, suppress
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from apertium_build.locate.search import packages_below
from apertium_build.package.model import Package, Rule
from apertium_build.package.roles import role_by_name
from apertium_build.plan.description import describe
from apertium_build.project.declared import is_package
from apertium_build.project.members import Members, is_workspace
from apertium_build.project.readings import Reading, Readings
from apertium_build.project.source_files import SourceFile, files_behind, source_file, source_files
from apertium_build.sources.kinds import Role, kind_of
from apertium_build.steps.origins import Origins, rules_behind
from apertium_build.steps.preprocess import derive
from apertium_build.support.document import Document
from apertium_build.support.errors import BuildError, Problem, StrPath
from apertium_build.support.text import unsaved

if TYPE_CHECKING:
    from apertium_build.project.dependants import Dependant


class Compilation(NamedTuple):
    """How a compiled file comes from text."""

    # What the compiler reads, which may be generated. Only a lexicon has several files.
    read: tuple[Path, ...]
    # The files behind those that people edit.
    typed: tuple[SourceFile, ...]
    direction: str
    # Those of the compiler's rule, such as `alt` or `omit`.
    options: Mapping[str, Any]


class Project:
    """It knows the files as they were when it was opened. Call `refresh` when that has changed."""

    def __init__(self, root: Path, described: Sequence[Package] = ()) -> None:
        self.root, self._described = root, described
        self._members = Members(root, described)
        self._unreadable = self._members.unreadable
        self._unsaved: dict[Path, bytes] = {}
        self._readings = Readings()

    @classmethod
    def open(cls, start: StrPath, *, trusted: bool = False) -> Project:
        """The package that holds a file or folder. Nothing in it is run, unless it is `trusted`
        and its SConstruct computes something that reading cannot tell."""
        project = cls(package_root(start))
        if trusted and not project.is_exact:
            packages, joined, _ = describe(project.root, ["--offline"])
            return cls(project.root, packages + joined)
        return project

    @classmethod
    def of(cls, packages: Sequence[Package], root: StrPath | None = None) -> Project:
        """From what scons has described: for the package at `root`, or else the first."""
        return cls(packages[0].root if root is None else Path(root).resolve(), packages)

    def refresh(self) -> None:
        """Read the declarations and folders again. While one is broken, the old ones stay."""
        with self.editing():
            members = Members(self.root, self._described)
        self._unreadable = members.unreadable
        if not members.unreadable or self._members.unreadable:
            self._members = members
        self.__dict__.pop("_files", None)

    @property
    def package(self) -> Package:
        return self._members.by_root[self.root].package

    @property
    def packages(self) -> list[Package]:
        """The package, then the languages that it requires and that were found."""
        return [member.package for member in self._members.by_root.values()]

    @property
    def languages(self) -> dict[str, Package | None]:
        """The package that holds each language's words, which may be the pair. None if missing."""
        found: dict[str, Package | None] = {}
        for code in self.package.languages:
            required = self.package.dependency(code)
            member = self._members.by_root.get(required.root if required else self.root)
            found[code] = member.package if member else None
        return found

    @property
    def problems(self) -> list[Problem]:
        """What kept a declaration or the modes from being read, or a language from being found."""
        return [*self._unreadable, *self._members.not_found]

    @property
    def is_exact(self) -> bool:
        """False if an SConstruct has code that was not run, and so may have further rules."""
        return self._members.is_exact

    def dependants(self, language: str | Package | None = None) -> list[Dependant]:
        """The pairs that use one of its languages, or the language that it is."""
        from apertium_build.project.dependants import dependants

        package = self.languages.get(language) if isinstance(language, str) else language
        if language is None:
            package = self.package
        return dependants(package) if package and not package.is_pair else []

    @property
    def files(self) -> list[SourceFile]:
        """Those that the modes need, generated ones too, and any other at the top of a package."""
        return list(self._files.values())

    def file(self, path: StrPath) -> SourceFile | None:
        """None for a file of no known kind, or outside the project."""
        path = self._known(path)
        if path not in self._files and (kind := kind_of(path)):
            return source_file(path, kind, [], self.packages, self.rule_of)
        return self._files.get(path)

    def find(
        self, *, kind: str | None = None, role: Role | None = None, language: str | None = None
    ) -> list[SourceFile]:
        """The files that people edit and that fit. Those that modes use come first."""
        return [
            file
            for file in self.files
            if not file.is_generated
            and kind in (None, file.kind.name)
            and role in (None, file.role, *(use.role for use in file.uses))
            and language in (None, *file.sides)
        ]

    def compilation(self, compiled: StrPath) -> Compilation | None:
        """None if it has no sources that are at hand."""
        path = self._known(compiled)
        role = role_by_name(path.name)
        behind = {each.path: each for each in files_behind(path, role, self.rule_of)}
        rules = list(self.rules_behind(path))
        compiler = next((rule for rule in rules if rule.sources[0] in behind), None)
        if not compiler:
            return None
        first = behind[compiler.sources[0]]
        alike = (each for each in compiler.sources if kind_of(each) == first.kind)
        read = tuple(alike) if first.kind.name == "lexc" else (first.path,)
        paths = [each.path for one in read for each in files_behind(one, role, self.rule_of)]
        files = filter(None, map(self.file, dict.fromkeys(paths)))
        typed = tuple(each for each in files if not each.is_generated and each.path.exists())
        if not typed and not first.path.exists():
            return None
        return Compilation(read, typed, first.direction, compiler.options)

    def rule_of(self, path: StrPath) -> Rule | None:
        """The rule that makes the file, in whichever package."""
        path = path if isinstance(path, Path) and path.is_absolute() else self._known(path)
        for member in sorted(
            self._members.by_root.values(), key=lambda each: path not in each.rules
        ):
            if rule := member.rule_of(path):
                return rule
        return None

    def rules_behind(self, made: StrPath) -> Iterator[Rule]:
        """The rule that makes a file, then the one that makes its first source, and so on."""
        return rules_behind(self._known(made), self.rule_of)

    def origin(self, path: StrPath, line: int) -> tuple[Path, int]:
        """Where a person typed a line of a generated file. Any other line is its own origin."""
        with self.editing():
            return self.origins().line(self._known(path), line)

    def origins(self) -> Origins:
        """For many lines at once: it reads each file only once."""
        return Origins(self.rule_of)

    def in_users_files(self, problems: Iterable[Problem]) -> list[Problem]:
        with self.editing():
            return list(map(self.origins().moved, problems))

    def set_unsaved(self, path: StrPath, data: bytes | None) -> None:
        """What an editor holds for the file, or None once it holds nothing."""
        if data is None:
            self._unsaved.pop(self._known(path), None)
        else:
            self._unsaved[self._known(path)] = data

    def editing(self) -> AbstractContextManager[None]:
        """In this block, every reader sees the unsaved text."""
        return unsaved(self._unsaved)

    def document(self, path: StrPath) -> Document:
        """Its text now. What our preprocessors make is made anew, so it need not be built."""
        path = self._known(path)
        with self.editing():
            rule = self.rule_of(path)
            derived = derive(rule) if rule else None
            return Document(path, derived.data) if derived else Document.open(path)

    def reading(self, path: StrPath, reader: Callable[[Path], Any] | None = None) -> Reading:
        """What `reader`, or the reader of the file's kind, last made of it without an error."""
        with self.editing():
            return self._readings.read(self._known(path), reader)

    @cached_property
    def _files(self) -> dict[Path, SourceFile]:
        return source_files(self.packages, self.rule_of)

    def _known(self, path: StrPath) -> Path:
        """As the rules spell it: a file that is a link keeps its own name."""
        folder, name = os.path.split(os.path.abspath(path))
        return Path(os.path.realpath(folder), name)


def package_root(start: StrPath) -> Path:
    """The folder of the package that holds a file or folder."""
    path = Path(os.path.abspath(start))
    here = (path if path.is_dir() else path.parent).resolve()
    for folder in (here, *here.parents):
        with suppress(OSError):
            if is_package(folder):
                return folder
        if is_workspace(folder):
            names = ", ".join(each.name for each in packages_below(folder))
            raise BuildError("this is a workspace", f"go to one of its packages: {names}", folder)
    hint = "run this in the folder of a language or pair"
    raise BuildError("this is not in an Apertium package", hint, path)
