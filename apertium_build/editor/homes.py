"""The project that each open file belongs to, kept up to date with the disk."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property, partial
from pathlib import Path
from typing import Any, TypeVar

from apertium_build.editor.dictionaries import Dictionaries
from apertium_build.locate.search import sconstruct_in
from apertium_build.package.configure_ac import package_code
from apertium_build.package.model import Package
from apertium_build.project import Project, SourceFile, package_root
from apertium_build.project.names import Index, Occurrence
from apertium_build.sources.kinds import Role
from apertium_build.sources.names import NameKind
from apertium_build.support.errors import BuildError
from apertium_build.support.stamps import stamp_of
from apertium_build.support.text import unsaved_text

T = TypeVar("T")

_DECLARATIONS = ("SConstruct", "modes.xml", "configure.ac", "Makefile.am")


class _OneFile(Project):
    """For a file that is in no package. Its neighbours have nothing to do with it."""

    def __init__(self, path: Path) -> None:
        code = package_code(path.name.partition(".")[0]) or "und"
        super().__init__(path.parent, [Package(code, "0", path.parent)])
        self._path = path

    @property
    def files(self) -> list[SourceFile]:
        return list(filter(None, [self.file(self._path)]))


class Home:
    """A project, with what is worked out from it."""

    def __init__(self, project: Project, homes: Homes) -> None:
        self.project, self._homes = project, homes
        self.is_package = not isinstance(project, _OneFile)
        self.dictionaries = Dictionaries(project)
        self._layout = self._layout_now()
        self._kept: dict[tuple[Path, ...], tuple[object, dict[object, Any]]] = {}

    @cached_property
    def index(self) -> Index:
        return Index(self.project)

    def kept(self, files: Sequence[SourceFile], question: object, answer: Callable[[], T]) -> T:
        """An answer that is worked out once, for as long as the files keep their texts."""
        paths = tuple(each.path for each in files)
        texts = [unsaved_text(path) or stamp_of(path) for path in paths]
        if paths not in self._kept or self._kept[paths][0] != texts:
            self._kept[paths] = texts, {}
        answers = self._kept[paths][1]
        if question not in answers:
            answers[question] = answer()
        known: T = answers[question]
        return known

    def defined(self, kind: NameKind, files: Iterable[SourceFile]) -> list[Occurrence]:
        return [
            found
            for file in files
            for found in self.kept([file], kind, partial(self.index.names_in, file.path, kind))
        ]

    def definitions_of(self, origin: Occurrence) -> list[Occurrence]:
        """As the index gives them, but without going through a paradigm's thousands of uses."""
        kind, text = origin.name.kind, origin.name.text
        if kind == "lemma":
            return self.index.definitions_of(origin)
        files = self.index.scope_of(origin.file)
        if kind == "tag" and origin.languages:
            # Only dictionaries define tags. Those of a language come before a pair's.
            own = [each for code in origin.languages for each in self.dictionaries.files(code)]
            bidixes = self.project.find(role=Role.BIDIX)
            files = list({each.path: each for each in (*own, *files, *bidixes)}.values())
        return [each for each in self.defined(kind, files) if each.name.text == text]

    def index_with_pairs(self) -> Index:
        """It reaches every pair that uses one of the project's languages."""
        languages = self.project.languages.values() if self.is_package else ()
        pairs = [pair for each in languages if each for pair in self.project.dependants(each)]
        roots = dict.fromkeys(pair.root for pair in pairs if pair.kind != "missing")
        homes = filter(None, map(self._homes.at, roots))
        return Index(self.project, [home.project for home in homes])

    @property
    def untrusted(self) -> list[Path]:
        """The folders whose code a build would run, and that the user has not trusted."""
        roots = (each.root for each in self.project.packages)
        scripts = (root for root in roots if root == self.project.root or sconstruct_in(root))
        return [root for root in scripts if not self._homes.trusts(root)]

    def refresh(self) -> None:
        """Cheap, unless a file has come or gone or a declaration has changed."""
        if self._layout != self._layout_now():
            with suppress(BuildError, OSError):
                self.project.refresh()
            self._layout = self._layout_now()
            vars(self).pop("index", None)
            self._kept.clear()

    def _layout_now(self) -> list[object]:
        def parts() -> Iterator[object]:
            if self.project.problems:  # A language that is missing may be cloned beside it.
                yield stamp_of(self.project.root.parent)
            for package in self.project.packages if self.is_package else ():
                yield stamp_of(package.root), unsaved_text(package.root / "modes.xml")
                yield [stamp_of(package.root / name) for name in _DECLARATIONS]

        return list(parts())


class Homes:
    def __init__(self, trusted: Sequence[Path]) -> None:
        self._trusted = trusted
        # By the package's folder, or by the file if there is none.
        self._known: dict[Path, Home] = {}
        # For the packages that scons was asked to describe: the SConstruct as it was then.
        self._described: dict[Path, object] = {}

    def trusts(self, folder: Path) -> bool:
        return any(map(folder.resolve().is_relative_to, self._trusted))

    def of(self, path: Path) -> Home:
        with suppress(BuildError):
            if home := self.at(package_root(path)):
                return home
        if path not in self._known:
            self._known[path] = Home(_OneFile(path), self)
        return self._known[path]

    def at(self, root: Path) -> Home | None:
        script = stamp_of(root / "SConstruct")
        if root not in self._known or self._described.get(root, script) != script:
            with suppress(BuildError, OSError):
                self._known[root] = self._opened(root)
        if home := self._known.get(root):
            home.refresh()
        return home

    def _opened(self, root: Path) -> Home:
        home = Home(Project.open(root), self)
        if not home.project.is_exact and not home.untrusted:
            self._described[root] = stamp_of(root / "SConstruct")
            with suppress(BuildError):
                return Home(Project.open(root, trusted=True), self)
        return home
