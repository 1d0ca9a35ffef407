"""A pair built with a language as it is now, and with that language as it was.

The new side is the pair's own checkout, if scons builds it there with this language. Every other
side is a copy in the language's store, so no checkout is configured anew.
"""

from __future__ import annotations

import os
import pickle
import re
import shutil
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple, TypeVar

from apertium_build import __version__
from apertium_build.engine.key import python_digest
from apertium_build.locate import remembered, search
from apertium_build.locate.autotools import AutotoolsCheckout, configure_commands
from apertium_build.locate.languages import find_language
from apertium_build.locate.mirror import is_writable
from apertium_build.locate.pinned import CLONES_FOLDER
from apertium_build.locate.tools import require_programs, tool_environment
from apertium_build.measure.diff import copies, store
from apertium_build.measure.diff.revisions import Revision
from apertium_build.package.configure_ac import read_declaration
from apertium_build.package.model import Dependency, Package
from apertium_build.package.modes import read_modes
from apertium_build.package.versions import Requirement
from apertium_build.plan.building import BuildFailed, bring_up_to_date, run_scons
from apertium_build.project.dependants import Dependant, other_language
from apertium_build.support import atomic
from apertium_build.support.errors import BuildError, Problem
from apertium_build.support.process import run_merged

_Kept = TypeVar("_Kept")
_MOST_KEPT = 3
_LAST_LINES = 12


class Side(NamedTuple):
    """A built pair. If the build failed, there are `errors`."""

    root: Path
    packages: Sequence[Package] = ()
    errors: Sequence[Problem] = ()
    # Changes whenever anything that an old side was built from does.
    stamp: str = ""


class OldLanguage(NamedTuple):
    """A copy of the language as it was. The old sides of its pairs lie in the same folder."""

    root: Path
    label: str
    # Whether the pairs were copied at that time too.
    has_pairs: bool = False


class Sides:
    """Makes the sides of the pairs of one language. `folder` is the language's store."""

    def __init__(self, language: Package, folder: Path, tell: Callable[[str], None]) -> None:
        self._language, self._folder, self._tell = language, folder, tell
        self._whole_languages: set[Path] = set()

    def language_at(self, revision: Revision) -> OldLanguage:
        copy = self._claim(revision.tree) / self._language.name
        copies.export(revision, copy)
        copies.lend_results(self._language.root, copy)
        return OldLanguage(copy, revision.label)

    def snapshot(self, pairs: Sequence[Dependant], label: str) -> OldLanguage:
        """Keep the working files of the language and its pairs, to be the old side later."""
        old = OldLanguage(self._claim(os.urandom(8)) / self._language.name, label, has_pairs=True)
        places = {pair.root: _place(old.root.parent, pair) for pair in pairs if not pair.problem}
        for root, copy in {self._language.root: old.root, **places}.items():
            copies.keep_up(root, copy)
            copies.lend_results(root, copy)
        return old

    def new(self, pair: Dependant) -> Side:
        if is_built_in_place(pair, self._language):
            return self._build(pair.root, pair, {})
        copy = _place(self._folder / "new", pair)
        copies.keep_up(pair.root, copy)
        return self._build(copy, pair, _languages_of(pair, self._language)[0])

    def old(self, pair: Dependant, language: OldLanguage, revision: Revision | None = None) -> Side:
        """The pair as it is now, or else at `revision`. It is built only if something changed."""
        copy, sources = _place(language.root.parent, pair, revision), {}
        if revision:
            copies.export(revision, copy)
        elif not (language.has_pairs and copy.exists()):
            sources = copies.keep_up(pair.root, copy)
        copies.lend_results(pair.root, copy)
        others = _languages_of(pair, self._language)[0]
        del others[self._language.name]

        def stamp() -> str:
            return store.digest((sources, _tools(), [_stamp(each) for each in others.values()]))

        side = recalled(copy.with_name("side"), Side)
        if not side or side.stamp != stamp() or side.errors:
            self._tell(f"Building {pair.name} with {self._language.name} as it was.")
            side = self._build(copy, pair, {**others, self._language.name: language.root})
            side = side._replace(stamp=stamp())
            remember(copy.with_name("side"), side)
        return side

    def _claim(self, key: object) -> Path:
        code = [python_digest(folder) for folder in ("package", "testing")]
        return store.claim(self._folder / "old", (__version__, code, self._folder, key), _MOST_KEPT)

    def _build(self, root: Path, pair: Dependant, folders: Mapping[str, Path]) -> Side:
        try:
            if root != pair.root:
                _link_languages(root, pair, folders)
            packages = _scons(root) if pair.kind == "scons" else self._make(root, folders)
        except BuildError as error:
            errors = error.errors if isinstance(error, BuildFailed) else error.problems
            return Side(root, errors=[_placed(each, root, pair) for each in errors])
        return Side(root, packages)

    def _make(self, root: Path, folders: Mapping[str, Path]) -> list[Package]:
        require_programs(["make", "autoreconf", "pkg-config"])
        declared, options, found = read_declaration(root), [], []
        for each in declared.languages:
            folder = folders.get(each.name) or search.search(Requirement(each.name), root).root
            if language := search.inspect(Requirement(each.name), folder):
                self._build_whole(language)
                found.append(language)
            options.append(f"--with-lang{each.option}=../{each.name}")
        if not (root / "config.status").exists() or not (root / "Makefile").exists():
            self._tell(f"Configuring a copy of {declared.name} with its autogen.sh.")
            for command in configure_commands(root, options):
                _run(command, root)
        # The languages are built, and one that scons builds has no Makefile to descend into.
        unfinished = root.with_name("make-unfinished")
        # If make was killed, a half-written file may look up to date.
        again = ["--always-make", "--old-file=Makefile"] if unfinished.exists() else []
        unfinished.touch()
        try:
            _run(["make", "AP_SUBDIRS=", *again], root)
        except BuildError:
            unfinished.unlink()
            raise
        unfinished.unlink()
        modes = read_modes(root / "modes.xml")
        return [Package(declared.code, declared.version, root, dependencies=found, modes=modes)]

    def _build_whole(self, language: Dependency) -> None:
        """make cannot ask scons for the files that it needs."""
        if language.root in self._whole_languages:
            return
        if language.kind == "scons":
            _scons(language.root)
        elif language.kind == "autotools":
            AutotoolsCheckout(language).build(f"{language.code}.automorf.bin", self._tell)
        self._whole_languages.add(language.root)


def is_built_in_place(pair: Dependant, language: Package) -> bool:
    """Whether plain scons in the pair's checkout builds it with this very language."""
    is_own = pair.kind == "scons" and not pair.url and is_writable(pair.root)
    return is_own and _languages_of(pair, language)[1]


def _languages_of(pair: Dependant, language: Package) -> tuple[dict[str, Path], bool]:
    """The folder of each language that was found, and whether the pair would take the same."""
    folders, is_own_choice = {}, True
    for number, name in enumerate(pair.requires, 1):
        own = _configured(pair, name)
        with suppress(BuildError):
            own = own or find_language(Requirement(name), pair.root, number).root
        if name == language.name:
            chosen: Path | None = language.root
        else:
            chosen = own or other_language(language, name)
            with suppress(BuildError):
                chosen = chosen or search.search(Requirement(name), language.root).root
        is_own_choice &= chosen == own
        if chosen:
            folders[name] = chosen
    return folders, is_own_choice


def recalled(path: Path, kind: type[_Kept]) -> _Kept | None:
    """What `remember` kept. It only saves work, so anything else counts as nothing."""
    with suppress(Exception):
        if isinstance(kept := pickle.loads(path.read_bytes()), kind):
            return kept
    return None


def remember(path: Path, kept: object) -> None:
    atomic.write_bytes(path, pickle.dumps(kept))


def in_checkout(path: Path, copy: Path, pair: Dependant) -> Path:
    """The user's file, for one in our copy."""
    return pair.root / path.relative_to(copy) if path.is_relative_to(copy) else path


def _placed(error: Problem, root: Path, pair: Dependant) -> Problem:
    if error.path is None:
        return error
    return error._replace(path=in_checkout((root / error.path).resolve(), root, pair))


def _place(folder: Path, pair: Dependant, revision: Revision | None = None) -> Path:
    return folder / store.digest((pair.root, pair.kind, revision and revision.tree)) / pair.name


def _link_languages(copy: Path, pair: Dependant, folders: Mapping[str, Path]) -> None:
    """Put the languages beside the copy, where a rule of the pair's own may look for them."""
    for name, folder in folders.items():
        link = copy.with_name(name)
        if link.resolve() != folder.resolve():
            link.unlink(missing_ok=True)
            link.symlink_to(folder)
            if pair.kind == "autotools":  # Its times say nothing of what was built from another.
                for built in [*copy.glob("*.bin"), *copy.glob("*.hfst"), *copy.glob(".deps/*.*")]:
                    built.unlink()
    remembered.write_language_folders(copy, {name: str(each) for name, each in folders.items()})
    if (pair.root / CLONES_FOLDER).is_dir() and not os.path.lexists(copy / CLONES_FOLDER):
        (copy / CLONES_FOLDER).parent.mkdir(parents=True, exist_ok=True)
        (copy / CLONES_FOLDER).symlink_to(pair.root / CLONES_FOLDER)


def _configured(pair: Dependant, name: str) -> Path | None:
    """The folder that the user's own ./autogen.sh was given for a language."""
    makefile = pair.root / "Makefile"
    if pair.kind != "autotools" or not makefile.is_file():
        return None
    given = re.findall(r"(?m)^AP_SRC\w+ = (.+)$", os.fsdecode(makefile.read_bytes()))
    folders = ((pair.root / each).resolve() for each in given)
    return next((f for f in folders if f.is_dir() and search.holds_package(f, name)), None)


def _scons(root: Path) -> list[Package]:
    def offline(folder: Path, arguments: Sequence[str], log: Path) -> int:
        return run_scons(folder, ["--offline", *arguments], log)

    built = bring_up_to_date(root, scons=offline)
    if not (packages := built.packages):
        raise BuildError("this declares no package", "call env.Pair in it", root / "SConstruct")
    return packages


def _run(command: list[str], root: Path) -> None:
    inherited = ("MAKEFLAGS", "MFLAGS", "MAKELEVEL")
    environment = {key: value for key, value in tool_environment().items() if key not in inherited}
    status, output = run_merged(command, root, {**environment, "PWD": str(root)})
    if status:
        last = "\n".join(output.strip().splitlines()[-_LAST_LINES:])
        raise BuildError(f"`{' '.join(command[:2])}` failed", last, root)


def _stamp(root: Path) -> object:
    names = [entry.name for entry in os.scandir(root) if entry.is_file()]
    return root, copies.stamps(root, sorted(name for name in names if name[0] != "."))


def _tools() -> list[int]:
    """An upgrade of Apertium's programs may change what the old side does."""
    paths = map(shutil.which, ("lt-proc", "apertium-transfer", "cg-proc", "lrx-proc", "rtx-proc"))
    return [os.stat(path).st_mtime_ns for path in paths if path]
