"""Finding a package's required languages, and joining their checkouts to the graph."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any

import SCons.Script

from apertium_build.locate import remembered, search
from apertium_build.locate.languages import Pins, find_language
from apertium_build.locate.mirror import is_writable, mirror
from apertium_build.package.model import KIND_NAMES, STATE_FOLDER, Dependency
from apertium_build.package.versions import Requirement, satisfies
from apertium_build.scons import console, options
from apertium_build.scons.failures import placed
from apertium_build.scons.package_build import PackageBuild
from apertium_build.scons.session import session
from apertium_build.support.errors import BuildError, Problem, shown, warning


class RequiredLanguage:
    """What `env.Dependency` returns: a way to name the language's files in rules."""

    def __init__(self, build: PackageBuild, found: Dependency) -> None:
        self._member, self._found = build, found

    @property
    def name(self) -> str:
        return self._found.name

    @property
    def version(self) -> str | None:
        return self._found.version

    @property
    def dir(self) -> Any:
        return self._member.env.fs.Dir(str(self._found.root))

    def File(self, name: str) -> Any:
        """A source or a built file of the language, which is built first if need be."""
        build, found = self._member, self._found
        if found.kind != "autotools" and not build.offers(found, name):
            message = f'{found.name} has no file "{name}", and no rule for one'
            hint = f"check the name against what is in {shown(found.root)}"
            build.problems.append(placed(Problem(message, hint)))
        return build.env.fs.File(str(build.take(found, name)))


def require(build: PackageBuild, requirement: Requirement, number: int | None = None) -> Dependency:
    """Find the language, which is the package's `number`th if that is known yet.

    A failure goes into `build.problems`, so that all of them can be reported together.
    """
    try:
        found = _join(build, _find(build, requirement, number))
        _check_version(build, found)
    except BuildError as error:
        build.problems += map(placed, error.problems)
        nowhere = build.root / STATE_FOLDER / "missing" / requirement.name
        found = Dependency(requirement.name, requirement.specifier, "missing", nowhere)
    found = found._replace(url=requirement.url)
    build.dependencies.append(found)
    return found


def remember_given_folders(build: PackageBuild) -> None:
    """Check the --with-langN options against the order of `requires`, and store them."""
    given = _given(build)
    if not given:
        return
    folders = remembered.read_language_folders(build.root)
    for number, text in given.items():
        if number > len(build.dependencies):
            names = ", ".join(each.name for each in build.dependencies) or "no languages"
            hint = f"{build.name} requires {names}"
            raise BuildError(f"there is no language {number} for --with-lang{number}", hint)
        name = build.dependencies[number - 1].name
        folders.pop(name, None)
        if text:
            folder = _typed(text)
            others = [each.name for each in build.dependencies if each.name != name]
            if folder.name in others:
                message = f"--with-lang{number} is for {name}, but it names {folder.name}"
                raise BuildError(message, "the numbers follow the order of requires")
            is_relative = not os.path.isabs(os.path.expanduser(text))
            folders[name] = os.path.relpath(folder, build.root) if is_relative else str(folder)
    is_sound = all(each.kind != "missing" for each in build.dependencies)
    if (is_sound or not any(given.values())) and not options.is_dry_run():
        remembered.write_language_folders(build.root, folders)


def _given(build: PackageBuild) -> dict[int, str]:
    return options.given_language_folders() if build.root == session().top else {}


def _typed(text: str) -> Path:
    return Path(os.path.normpath(Path(SCons.Script.GetLaunchDir(), os.path.expanduser(text))))


def _find(build: PackageBuild, requirement: Requirement, number: int | None) -> Dependency:
    name, given = requirement.name, _given(build)
    if number is None:
        # Ahead of `requires`, the option is known by its folder, or else by the order so far.
        matching = (
            n for n, text in given.items() if text and search.holds_package(_typed(text), name)
        )
        number = next(matching, len(build.dependencies) + 1)
    offline = options.is_dry_run() or any(map(SCons.Script.GetOption, ("offline", "clean")))
    return find_language(
        requirement,
        build.root,
        number,
        given=_typed(given[number]) if given.get(number) else None,
        forgets=number in given,
        preferred=lambda: _in_workspace(build, name),
        pins=Pins(build.root, session().top, offline),
    )


def _in_workspace(build: PackageBuild, name: str) -> Path | None:
    """A package's name is known only once it is read, so folders of that name are tried first."""
    run = session()
    for folder in sorted(run.workspace, key=lambda each: each.name != name):
        if folder in run.reading or not (folder.name == name or _may_be_language(folder)):
            continue
        if (run.read(build.env, folder) if is_writable(folder) else folder).name == name:
            return folder
    return None


def _may_be_language(folder: Path) -> bool:
    sconstruct = search.sconstruct_in(folder)
    return sconstruct is not None and b"Language" in sconstruct.read_bytes()


def _join(build: PackageBuild, found: Dependency) -> Dependency:
    run, place = session(), found.root
    if found.kind != "installed" and not is_writable(place):
        found = found._replace(root=run.top / STATE_FOLDER / "copies" / found.name)
        mirror(place, found.root)
        if not search.inspect(Requirement(found.name), found.root):
            raise BuildError(f"{found.name} cannot be read", "ask its owner for access", place)
    if found.kind == "autotools" and found.root not in run.checkouts:
        from apertium_build.locate.autotools import AutotoolsCheckout

        run.checkouts[found.root] = AutotoolsCheckout(found)
        build.problems += run.checkouts[found.root].problems()
    if found.kind == "scons":
        found = found._replace(version=_read_checkout(build, found, place))
    line = f"Using {found.name} {found.version or '(version unknown)'} from {shown(place)}"
    if line not in run.announced and not options.description_file():
        run.announced.add(line)
        console.say(f"{line} ({KIND_NAMES[found.kind]})")
    return found


def _read_checkout(build: PackageBuild, found: Dependency, place: Path) -> str:
    if found.root in session().reading or found.root == build.root:
        raise BuildError(
            f"{found.name} is required by a package that it requires itself",
            "take one of the two out of requires",
        )
    language = session().read(build.env, found.root)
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


def _check_version(build: PackageBuild, found: Dependency) -> None:
    wanted = f"{found.name}{found.specifier} is needed"
    if found.version is None and found.specifier:
        unsure = warning(f"{wanted}, but {shown(found.root)} does not tell its version")
        build.problems.append(placed(unsure))
    elif found.version is not None and not satisfies(found.version, found.specifier):
        update = f"update that checkout: git -C {shown(found.root)} pull"
        raise BuildError(
            f"{wanted}, but {shown(found.root)} has version {found.version}",
            search.how_to_get(found.name, build.root) if found.kind == "installed" else update,
        )
