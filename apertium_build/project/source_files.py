"""A project's source files: what each is for, and which languages it reads and writes."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from apertium_build.package.model import STATE_FOLDER, Package, Rule
from apertium_build.package.modes import Mode, Stage
from apertium_build.package.roles import role_by_name, role_of
from apertium_build.package.variants import language_of
from apertium_build.sources.kinds import KINDS, Kind, Role, kind_of
from apertium_build.steps import STEPS
from apertium_build.steps.origins import RuleOf
from apertium_build.support.errors import BuildError

_INCLUDES = {step.name: step.includes for step in STEPS if step.includes}
_COMPILED_BY = {kind.builder: kind for kind in reversed(KINDS) if kind.builder}
_ON_BOTH_SIDES = (Role.BIDIX, Role.SELECTION, Role.ANAPHORA, Role.TRANSFER)
_ON_TARGET_SIDE = (Role.INTERCHUNK, Role.POSTCHUNK, Role.GENERATOR, Role.POST_GENERATOR)


class Use(NamedTuple):
    """A stage of a mode that works from a source. Languages are plain codes, without variants."""

    mode: str
    role: Role
    reads: str
    writes: str
    # The file that the mode names.
    compiled: Path
    # "lr" or "rl" for a dictionary, and otherwise empty.
    direction: str = ""


class SourceFile(NamedTuple):
    """A file of a known kind, in the package or in one of its languages."""

    path: Path
    kind: Kind
    # The first of its roles: a monodix is an analyser, though a generator comes from it too.
    role: Role
    package: Package
    # The languages on a bidix's left and right, or those that rules read and write. A file of one
    # language has that one twice. They are empty if nothing tells.
    sides: tuple[str, str]
    is_generated: bool
    is_read_only: bool
    # Empty for a file that no mode needs.
    uses: tuple[Use, ...]

    @property
    def is_editable(self) -> bool:
        return not self.is_generated and not self.is_read_only


class _Behind(NamedTuple):
    """A file that a compiled one comes from."""

    path: Path
    kind: Kind
    direction: str


def source_files(packages: Sequence[Package], rule_of: RuleOf) -> dict[Path, SourceFile]:
    """Those that the modes need, in the order of their stages, and then all others."""
    uses: dict[Path, list[Use]] = {}
    kinds: dict[Path, Kind] = {}
    behind: dict[tuple[Path, Role], list[_Behind]] = {}
    for package in packages:
        for mode in sorted(package.modes, key=lambda each: not each.install):
            for use in _uses_in(mode, package):
                if (key := (use.compiled, use.role)) not in behind:
                    behind[key] = files_behind(*key, rule_of)
                for path, kind, direction in behind[key]:
                    uses.setdefault(path, []).append(use._replace(direction=direction))
                    kinds.setdefault(path, kind)
    for package in packages:
        made = [path for rule in package.rules for path in (*rule.sources, *rule.targets)]
        for path in (*sorted(package.root.glob("[!.#]*")), *made):
            if named := kind_of(path):
                kinds.setdefault(path, named)
    files = (
        source_file(path, kind, uses.get(path, []), packages, rule_of)
        for path, kind in kinds.items()
        if os.path.isfile(path) or (path in uses and rule_of(path))
    )
    return {file.path: file for file in files if file}


def source_file(
    path: Path, kind: Kind, uses: list[Use], packages: Sequence[Package], rule_of: RuleOf
) -> SourceFile | None:
    holders = [each for each in packages if path.is_relative_to(each.root)]
    if not holders and not uses:
        return None
    package = max(holders, key=lambda each: len(each.root.parts), default=packages[0])
    role, sides = _by_use(uses) if uses else _by_name(path, kind, package)
    if not package.is_pair and kind.role != Role.OTHER:
        sides = package.code, package.code
    is_installed = any(
        each.root == package.root and each.kind == "installed"
        for user in packages
        for each in user.dependencies
    )
    is_generated = bool(rule_of(path)) or path.is_relative_to(package.root / ".deps")
    is_copy = f"/{STATE_FOLDER}/" in str(package.root)
    is_read_only = is_installed or is_copy or not _is_writable(path)
    return SourceFile(path, kind, role, package, sides, is_generated, is_read_only, tuple(uses))


def files_behind(compiled: Path, role: Role, rule_of: RuleOf) -> list[_Behind]:
    """Every source, typed or generated, that gives a compiled file its content. Nearest first."""
    first_direction = "rl" if role == Role.GENERATOR else "lr"
    found: dict[Path, _Behind] = {}
    pending: list[tuple[Path, Rule | None, str]] = [(compiled, None, first_direction)]
    seen = {compiled}
    for path, reader, direction in pending:
        if kind := _kind(path, reader):
            has_direction = kind.is_dictionary or kind.role == Role.SEPARABLE
            found[path] = _Behind(path, kind, direction if has_direction else "")
        rule = rule_of(path)
        # Trimming reads the bidix, and training reads the analyser, but neither holds it.
        sources = rule.sources[: 1 if rule.builder == "Trim" else None] if rule else ()
        for source in (*sources, *_included(path, reader)):
            if source not in seen and (
                kind_of(source) or role_by_name(source.name) in (role, Role.OTHER)
            ):
                seen.add(source)
                is_compiled_here = rule and source.suffix not in (".gz", ".att")
                given = rule.options.get("direction") if rule and is_compiled_here else None
                pending.append((source, rule or reader, given or direction))
    return list(found.values())


def _kind(path: Path, reader: Rule | None) -> Kind | None:
    """An old package may call any XML source `.xml`. Its compiler then tells."""
    kind = kind_of(path)
    if kind and kind.name == "xml" and reader and reader.sources[:1] == (path,):
        return _COMPILED_BY.get(reader.builder, kind)
    return kind


def _included(path: Path, reader: Rule | None) -> list[Path]:
    includes = _INCLUDES.get(reader.builder) if reader else None
    with suppress(BuildError, OSError):
        if includes and path.is_file():
            return [Path(os.path.normpath(each)) for each in includes(path)]
    return []


def _uses_in(mode: Mode, package: Package) -> Iterator[Use]:
    roles = [role_of(stage, name) for stage in mode.stages for name in stage.files]
    names = [name for stage in mode.stages for name in stage.files]
    bidixes = [name for name, role in zip(names, roles, strict=True) if role == Role.BIDIX]
    named = (_languages_in(name, package) for name in (*bidixes, mode.name, *names))
    source, target = next((each for each in named if len(each) == 2), ["", ""])
    if not package.is_pair:
        source = target = package.code
    # The languages of the words as they come to a stage. From the bidix to transfer there are two.
    sides = source, source
    for stage in mode.stages:
        for name in stage.files:
            role, own = role_of(stage, name), _languages_in(name, package)
            if role == Role.ANALYSER:
                sides = (own[0], own[0]) if own else (source, source)
            elif role in _ON_TARGET_SIDE:
                sides = (own[-1], own[-1]) if own else (target, target)
            elif role == Role.BIDIX or (role == Role.TRANSFER and _looks_up(stage, sides, source)):
                sides = source, target
            yield Use(mode.name, role, *sides, Path(os.path.normpath(package.root / name)))
        if role_of(stage) == Role.TRANSFER:
            sides = sides[1], sides[1]


def _looks_up(stage: Stage, sides: tuple[str, str], source: str) -> bool:
    """Whether a transfer stage starts on the source language and is not told to keep to it."""
    return sides[0] == source and not stage.has_flag("n", "no-bilingual")


def _languages_in(name: str, package: Package) -> list[str]:
    """The one or two languages that a name such as `es-pt_BR.autogen.bin` starts with."""
    for part in os.path.basename(name).removeprefix(f"{package.name}.").split("."):
        codes = [language_of(word, package.languages) for word in part.split("-")]
        if found := list(dict.fromkeys(filter(None, codes))):
            return found
    return []


def _by_use(uses: list[Use]) -> tuple[Role, tuple[str, str]]:
    use = next((each for each in uses if each.role == Role.ANALYSER), uses[0])
    if use.role == Role.BIDIX and use.direction == "rl":
        return use.role, (use.writes, use.reads)
    return use.role, (use.reads, use.writes)


def _by_name(path: Path, kind: Kind, package: Package) -> tuple[Role, tuple[str, str]]:
    codes, role = _languages_in(path.name, package) or [""], kind.role
    if kind.is_dictionary and re.search(r"(^|\.)post-", path.name):
        role = Role.POST_GENERATOR
    elif kind.is_dictionary and len(codes) == 2:
        role = Role.BIDIX
    elif role == Role.TRANSFER and re.search(r"\.t[2-9]x", path.name):
        role = Role.INTERCHUNK
    if role in _ON_BOTH_SIDES:
        return role, (codes[0], codes[-1])
    code = codes[-1 if role in _ON_TARGET_SIDE else 0]
    return role, (code, code)


def _is_writable(path: Path) -> bool:
    """Its mode counts too, so that root leaves a read-only file alone."""
    return not path.exists() or (os.access(path, os.W_OK) and bool(path.stat().st_mode & 0o222))
