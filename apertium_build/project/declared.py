"""What a folder declares, found without running any of its files."""

from __future__ import annotations

import re
from collections import Counter
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from apertium_build.locate import search
from apertium_build.package.configure_ac import package_code, read_declaration
from apertium_build.package.declaration import declared_package
from apertium_build.package.model import Package
from apertium_build.package.modes import read_modes
from apertium_build.package.variants import read_variants, undeclared_variant
from apertium_build.package.versions import Requirement, is_version, parse_requirement
from apertium_build.project.static_sconstruct import Call, Required, flattened, read_script
from apertium_build.sources.kinds import kind_of
from apertium_build.support.errors import BuildError, Problem


class Declared(NamedTuple):
    """A package with its modes, but with no dependencies or rules yet."""

    package: Package
    requires: list[Requirement]
    # The SConstruct's other calls.
    calls: list[Call]
    # Whether running the SConstruct, if there is one, would tell no more.
    is_exact: bool
    # Why a file that declares something could not be read.
    problems: list[Problem]


def is_package(folder: Path) -> bool:
    sconstruct = search.sconstruct_in(folder)
    if sconstruct and re.search(rb"\.(Language|Pair)\(", sconstruct.read_bytes()):
        return True
    if (folder / "modes.xml").is_file():
        return True
    is_named = (folder / "configure.ac").is_file() or package_code(folder.name)
    return bool(is_named and _code_in_names(folder))


def read_declared(root: Path) -> Declared:
    """By the SConstruct, else by configure.ac, else by the names of the files."""
    problems: list[Problem] = []
    declared, sconstruct = None, search.sconstruct_in(root)
    try:
        if sconstruct:
            declared = _in_sconstruct(sconstruct)
        elif (root / "configure.ac").is_file():
            declared = _in_configure_ac(root)
    except BuildError as error:
        problems += (each._replace(path=each.path or sconstruct) for each in error.problems)
    is_guessed = not (sconstruct and declared)
    declared = declared or _by_names(root)._replace(is_exact=not sconstruct)
    try:
        if (root / "modes.xml").exists():
            declared.package.modes = read_modes(root / "modes.xml")
    except BuildError as error:
        problems += error.problems
    if is_guessed:
        _guess_variants(declared.package)
    return declared._replace(problems=problems)


def _in_sconstruct(path: Path) -> Declared | None:
    calls, is_exact = read_script(path)
    call = next((each for each in calls if each.method in ("Language", "Pair")), None)
    if not call:
        return None
    given = dict(zip(("code", "version", "requires"), call.arguments, strict=False)) | call.keywords
    settings = {name: value for name, value in given.items() if value is not None}
    code, version = settings.pop("code", None), settings.pop("version", None if is_exact else "0")
    if code is None and not is_exact:
        return None
    named = flattened(settings.pop("requires", []))
    named += [each.arguments[0] for each in calls if each.method == "Dependency" and each.arguments]
    try:
        package = declared_package(call.method, code, version, path.parent, settings)
        requires = {each.name: each for each in filter(None, map(requirement_of, named))}
    except BuildError as error:
        raise BuildError.of(
            each._replace(path=path, line=call.line) for each in error.problems
        ) from None
    if not is_exact and not requires:
        requires = {each.name: each for each in _languages_not_held(package)}
    return Declared(package, list(requires.values()), calls, is_exact, [])


def requirement_of(value: Any) -> Requirement | None:
    """The language that an item of `requires` names, if any."""
    text = value.requirement if isinstance(value, Required) else value
    parsed = parse_requirement(text) if isinstance(text, str) else None
    return parsed if parsed and search.is_language(parsed) else None


def _in_configure_ac(root: Path) -> Declared:
    code, version, languages, _ = read_declaration(root)
    package = Package(code, version if is_version(version) else "0", root)
    requires = [Requirement(each.name, each.specifier) for each in languages]
    return Declared(package, requires, [], True, [])


def _by_names(root: Path) -> Declared:
    code = _code_in_names(root) or package_code(root.name)
    if not code:
        hint = "run this in the folder of a language or pair"
        raise BuildError("this is not an Apertium package", hint, root)
    package = Package(code, "0", root)
    return Declared(package, _languages_not_held(package), [], True, [])


def _code_in_names(folder: Path) -> str | None:
    names = (path.name.partition(".")[0] for path in folder.glob("apertium-*.*") if kind_of(path))
    codes = Counter(filter(None, map(package_code, names)))
    return max(sorted(codes), key=codes.__getitem__, default=None)


def _languages_not_held(package: Package) -> list[Requirement]:
    def is_held(code: str) -> bool:
        kinds = map(kind_of, package.root.glob(f"{package.name}.{code}.*"))
        return any(kind and kind.is_dictionary for kind in kinds)

    codes = package.languages if package.is_pair else ()
    return [Requirement(f"apertium-{code}") for code in codes if not is_held(code)]


def _guess_variants(package: Package) -> None:
    """Their names are in the modes. Their marks are in recipes, which we do not read."""
    files = (name for mode in package.modes for name in mode.files)
    names = (undeclared_variant(name, package.languages, {}) for name in files)
    with suppress(BuildError):
        package.variants = read_variants(sorted(set(filter(None, names))), package.languages)
