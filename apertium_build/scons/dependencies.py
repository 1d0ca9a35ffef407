"""Finding a package's required languages, and joining their checkouts to the graph."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from apertium_build.locate import search
from apertium_build.locate.locator import check_version
from apertium_build.locate.mirror import is_writable
from apertium_build.package.model import KIND_NAMES, STATE_FOLDER, Dependency
from apertium_build.package.versions import Requirement
from apertium_build.scons import console, options
from apertium_build.scons.failures import placed
from apertium_build.scons.package_build import PackageBuild
from apertium_build.scons.reading import read_package
from apertium_build.support.errors import BuildError, Problem, shown


class RequiredLanguage:
    """What `env.Dependency` returns: a way to name the language's files in rules."""

    def __init__(self, build: PackageBuild, found: Dependency) -> None:
        self._build, self._found = build, found

    @property
    def name(self) -> str:
        return self._found.name

    @property
    def version(self) -> str | None:
        return self._found.version

    @property
    def dir(self) -> Any:
        return self._build.env.fs.Dir(str(self._found.root))

    def File(self, name: str) -> Any:
        """A source or a built file of the language, which is built first if need be."""
        build, found = self._build, self._found
        if found.kind != "autotools" and not build.offers(found, name):
            message = f'{found.name} has no file "{name}", and no rule for one'
            hint = f"check the name against what is in {shown(found.root)}"
            build.problems.append(placed(Problem(message, hint)))
        return build.env.fs.File(str(build.take(found, name)))


def require(build: PackageBuild, requirement: Requirement, number: int | None = None) -> Dependency:
    """Find the language, which is the package's `number`th if that is known yet.

    A failure goes into `build.problems`, so that all of them can be reported together.
    """
    locator, name = build.session.locator, requirement.name
    # Ahead of `requires`, the option is known by its folder, or else by the order so far.
    number = number or locator.number_given(name, build.root) or len(build.dependencies) + 1
    try:
        found = locator.find(requirement, build.root, number, lambda: _in_workspace(build, name))
        found = _join(build, found)
        build.problems += map(placed, check_version(found, build.root))
    except BuildError as error:
        build.problems += map(placed, error.problems)
        nowhere = build.root / STATE_FOLDER / "missing" / requirement.name
        found = Dependency(requirement.name, requirement.specifier, "missing", nowhere)
    found = found._replace(url=requirement.url)
    build.dependencies.append(found)
    return found


def _in_workspace(build: PackageBuild, name: str) -> Path | None:
    """A package's name is known only once it is read, so folders of that name are tried first."""
    session = build.session
    for folder in sorted(session.workspace, key=lambda each: each.name != name):
        if folder in session.reading or not (folder.name == name or _may_be_language(folder)):
            continue
        if (
            read_package(session, build.env, folder) if is_writable(folder) else folder
        ).name == name:
            return folder
    return None


def _may_be_language(folder: Path) -> bool:
    sconstruct = search.sconstruct_in(folder)
    return sconstruct is not None and b"Language" in sconstruct.read_bytes()


def _join(build: PackageBuild, found: Dependency) -> Dependency:
    session, place = build.session, build.session.locator.place_of(found)
    build.problems += session.locator.prepare_make(found)
    if found.kind == "scons":
        found = found._replace(version=_read_checkout(build, found, place))
    line = f"Using {found.name} {found.version or '(version unknown)'} from {shown(place)}"
    if line not in session.announced and not options.description_file():
        session.announced.add(line)
        console.say(f"{line} ({KIND_NAMES[found.kind]})")
    return found


def _read_checkout(build: PackageBuild, found: Dependency, place: Path) -> str:
    if found.root in build.session.reading or found.root == build.root:
        raise BuildError(
            f"{found.name} is required by a package that it requires itself",
            "take one of the two out of requires",
        )
    language = read_package(build.session, build.env, found.root)
    if not language.is_declared and language.problems:
        raise BuildError.of(language.problems)
    if not language.is_declared or language.name != found.name:
        declared = language.name if language.is_declared else "no package"
        raise BuildError(
            f"{found.name} is needed, but the SConstruct in {shown(place)} declares {declared}",
            "name its folder with --with-langN=DIR, where N is its place in requires",
        )
    build.problems += language.declaration_problems
    return language.package.version
