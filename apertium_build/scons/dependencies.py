"""Finding a package's required languages, and joining their checkouts to the graph."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any

import SCons.Script

from apertium_build._errors import BuildError, Problem, shown, warning
from apertium_build.project import locate, remembered
from apertium_build.project.mirror import is_writable, mirror
from apertium_build.project.package import KIND_NAMES, STATE_FOLDER, Dependency
from apertium_build.project.versions import Requirement, satisfies
from apertium_build.scons import console, options
from apertium_build.scons.member import Member
from apertium_build.scons.session import placed, session


class RequiredLanguage:
    """What `env.Dependency` returns: a way to name the language's files in rules."""

    def __init__(self, member: Member, found: Dependency) -> None:
        self._member, self._found = member, found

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
        member, found = self._member, self._found
        if found.kind != "autotools" and not member.offers(found, name):
            message = f'{found.name} has no file "{name}", and no rule for one'
            hint = f"check the name against what is in {shown(found.root)}"
            member.problems.append(placed(Problem(message, hint)))
        return member.env.fs.File(str(member.take(found, name)))


def require(member: Member, requirement: Requirement, number: int | None = None) -> Dependency:
    """Find the language, which is the package's `number`th if that is known yet.

    A failure goes into `member.problems`, so that all of them can be reported together.
    """
    try:
        found = _join(member, _find(member, requirement, number))
        _check_version(member, found)
    except BuildError as error:
        member.problems += map(placed, error.problems)
        nowhere = member.root / STATE_FOLDER / "missing" / requirement.name
        found = Dependency(requirement.name, requirement.specifier, "missing", nowhere)
    member.dependencies.append(found)
    return found


def remember_given_folders(member: Member) -> None:
    """Check the --with-langN options against the order of `requires`, and store them."""
    given = _given(member)
    if not given:
        return
    folders = remembered.read_language_folders(member.root)
    for number, text in given.items():
        if number > len(member.dependencies):
            names = ", ".join(each.name for each in member.dependencies) or "no languages"
            hint = f"{member.name} requires {names}"
            raise BuildError(f"there is no language {number} for --with-lang{number}", hint)
        name = member.dependencies[number - 1].name
        folders.pop(name, None)
        if text:
            folder = _typed(text)
            others = [each.name for each in member.dependencies if each.name != name]
            if folder.name in others:
                message = f"--with-lang{number} is for {name}, but it names {folder.name}"
                raise BuildError(message, "the numbers follow the order of requires")
            is_relative = not os.path.isabs(os.path.expanduser(text))
            folders[name] = os.path.relpath(folder, member.root) if is_relative else str(folder)
    is_sound = all(each.kind != "missing" for each in member.dependencies)
    if (is_sound or not any(given.values())) and not options.is_dry_run():
        remembered.write_language_folders(member.root, folders)


def _given(member: Member) -> dict[int, str]:
    return options.given_language_folders() if member.root == session().top else {}


def _typed(text: str) -> Path:
    return Path(os.path.normpath(Path(SCons.Script.GetLaunchDir(), os.path.expanduser(text))))


def _find(member: Member, requirement: Requirement, number: int | None) -> Dependency:
    name, given = requirement.name, _given(member)
    if number is None:
        # Ahead of `requires`, the option is known by its folder, or else by the order so far.
        matching = (
            n for n, text in given.items() if text and locate.holds_package(_typed(text), name)
        )
        number = next(matching, len(member.dependencies) + 1)
    flag = f"--with-lang{number}"
    if given.get(number):
        return _chosen(requirement, _typed(given[number]), f"give {flag} the folder of {name}")
    stored = remembered.read_language_folders(member.root).get(name)
    if stored and number not in given:
        hint = f"an earlier {flag} chose it; give another folder, or forget it with {flag}="
        return _chosen(requirement, member.root / stored, hint)
    if folder := _in_workspace(member, name):
        return Dependency(name, requirement.specifier, "scons", folder)
    try:
        return locate.search(requirement, member.root)
    except BuildError:
        if not requirement.url:
            raise
    from apertium_build.project import pinned

    offline = options.is_dry_run() or any(map(SCons.Script.GetOption, ("offline", "clean")))
    folder = pinned.checkout(requirement, member.root, session().top, offline)
    return _chosen(requirement, folder, f"check the address: {requirement.url}")


def _chosen(requirement: Requirement, folder: Path, hint: str) -> Dependency:
    found = locate.inspect(requirement, folder)
    if not found or (found.kind != "scons" and not locate.holds_package(folder, requirement.name)):
        fault = "does not hold it" if folder.is_dir() else "does not exist"
        raise BuildError(f"{requirement} is needed, but {shown(folder)} {fault}", hint)
    return found


def _in_workspace(member: Member, name: str) -> Path | None:
    """A package's name is known only once it is read, so folders of that name are tried first."""
    run = session()
    for folder in sorted(run.workspace, key=lambda each: each.name != name):
        if folder in run.reading or not (folder.name == name or _may_be_language(folder)):
            continue
        if (run.read(member.env, folder) if is_writable(folder) else folder).name == name:
            return folder
    return None


def _may_be_language(folder: Path) -> bool:
    sconstruct = locate.sconstruct_in(folder)
    return sconstruct is not None and b"Language" in sconstruct.read_bytes()


def _join(member: Member, found: Dependency) -> Dependency:
    run, place = session(), found.root
    if found.kind != "installed" and not is_writable(place):
        found = found._replace(root=run.top / STATE_FOLDER / "copies" / found.name)
        mirror(place, found.root)
        if not locate.inspect(Requirement(found.name), found.root):
            raise BuildError(f"{found.name} cannot be read", "ask its owner for access", place)
    if found.kind == "autotools" and found.root not in run.checkouts:
        from apertium_build.project.autotools import AutotoolsCheckout

        run.checkouts[found.root] = AutotoolsCheckout(found)
        member.problems += run.checkouts[found.root].problems()
    if found.kind == "scons":
        found = found._replace(version=_read_checkout(member, found, place))
    line = f"Using {found.name} {found.version or '(version unknown)'} from {shown(place)}"
    if line not in run.announced and not options.description_file():
        run.announced.add(line)
        console.say(f"{line} ({KIND_NAMES[found.kind]})")
    return found


def _read_checkout(member: Member, found: Dependency, place: Path) -> str:
    if found.root in session().reading or found.root == member.root:
        raise BuildError(
            f"{found.name} is required by a package that it requires itself",
            "take one of the two out of requires",
        )
    language = session().read(member.env, found.root)
    if not language.is_declared and language.problems:
        raise BuildError.of(language.problems)
    if not language.is_declared or language.name != found.name:
        declared = language.name if language.is_declared else "no package"
        raise BuildError(
            f"{found.name} is needed, but the SConstruct in {shown(place)} declares {declared}",
            "name its folder with --with-langN=DIR, where N is its place in requires",
        )
    member.problems += language.declaration_problems
    return language.package.version


def _check_version(member: Member, found: Dependency) -> None:
    wanted = f"{found.name}{found.specifier} is needed"
    if found.version is None and found.specifier:
        unsure = warning(f"{wanted}, but {shown(found.root)} does not tell its version")
        member.problems.append(placed(unsure))
    elif found.version is not None and not satisfies(found.version, found.specifier):
        update = f"update that checkout: git -C {shown(found.root)} pull"
        raise BuildError(
            f"{wanted}, but {shown(found.root)} has version {found.version}",
            locate.how_to_get(found.name, member.root) if found.kind == "installed" else update,
        )
