"""Gathering a package and its languages."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from apertium_build.locate import search
from apertium_build.locate.languages import Pins, find_language
from apertium_build.package.model import STATE_FOLDER, Dependency, Package
from apertium_build.package.modes import read_modes
from apertium_build.package.versions import Requirement
from apertium_build.project.declared import is_package, read_declared
from apertium_build.project.member import Member
from apertium_build.project.static_sconstruct import Call
from apertium_build.support.errors import BuildError, Problem

# A pair may also require a language that requires another, but never a long chain.
_MOST_PACKAGES = 50


class Members:
    """Those that scons has `described` are taken as they are, and any other is read statically."""

    def __init__(self, root: Path, described: Iterable[Package] = ()) -> None:
        self.by_root: dict[Path, Member] = {}
        # Whether running the SConstructs would tell no more.
        self.is_exact = True
        # What keeps a declaration or modes.xml from being read, and which languages were not found.
        self.unreadable: list[Problem] = []
        self.not_found: list[Problem] = []
        self._described = {package.root: package for package in described}
        self.at(root)

    def at(self, root: Path) -> Member:
        if root in self.by_root:
            return self.by_root[root]
        calls: list[Call] = []
        if root in self._described:
            package = replace(self._described[root])
            with suppress(BuildError):  # A language that is built for a pair has not read them.
                package.modes = package.modes or read_modes(root / "modes.xml")
        else:
            package, requires, calls, is_exact, problems = read_declared(root)
            self.is_exact &= is_exact
            self.unreadable += problems
            package.dependencies = [self._find(each, root, n) for n, each in enumerate(requires, 1)]
        member = self.by_root[root] = Member(package, self.at)
        member.package.dependencies = list(map(self._joined, package.dependencies))
        member.plan(calls)
        return member

    def _joined(self, dependency: Dependency) -> Dependency:
        if dependency.kind == "missing":
            return dependency
        if dependency.root not in self.by_root and len(self.by_root) < _MOST_PACKAGES:
            try:
                read = self.at(dependency.root).package
                return dependency._replace(version=dependency.version or read.version)
            except BuildError:
                pass  # It has only compiled files, as a GiellaLT language does.
        if dependency.root not in self.by_root:
            bare = Package(dependency.code, dependency.version or "0", dependency.root)
            self.by_root[dependency.root] = Member(bare, self.at)
        return dependency

    def _find(self, requirement: Requirement, root: Path, number: int) -> Dependency:
        workspace = next(filter(is_workspace, root.parents), None)
        try:
            return find_language(
                requirement,
                root,
                number,
                preferred=lambda: _in_workspace(workspace, requirement.name),
                pins=Pins(root, root, offline=True),
            )
        except BuildError as error:
            # A folder of sources with no build files cannot be built, but it can be read.
            if is_package(beside := root.parent / requirement.name):
                return Dependency(
                    requirement.name, requirement.specifier, "autotools", beside.resolve()
                )
            self.not_found += error.problems
            nowhere = root / STATE_FOLDER / "missing" / requirement.name
            return Dependency(requirement.name, requirement.specifier, "missing", nowhere)


def is_workspace(folder: Path) -> bool:
    with suppress(OSError):
        sconstruct = search.sconstruct_in(folder)
        return bool(sconstruct and b".Workspace(" in sconstruct.read_bytes())
    return False


def _in_workspace(workspace: Path | None, name: str) -> Path | None:
    folders = search.packages_below(workspace) if workspace else []
    folders.sort(key=lambda each: each.name != name)
    return next((each for each in folders if search.holds_package(each, name)), None)
