"""`Language`, `Pair`, `Dependency` and `Workspace`: what an SConstruct says."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import SCons.Node.FS
import SCons.Util

from apertium_build._errors import BuildError, Problem, shown, warning
from apertium_build.project import locate
from apertium_build.project.declaration import declared_package
from apertium_build.project.mirror import is_writable
from apertium_build.project.modes import read_modes
from apertium_build.project.package import Dependency
from apertium_build.project.versions import Requirement, parse_requirement
from apertium_build.scons import console, dependencies, goals, options, outcome
from apertium_build.scons.dependencies import RequiredLanguage
from apertium_build.scons.member import Member, closure
from apertium_build.scons.session import placed, session


def language(
    env: Any, code: Any = None, version: Any = None, requires: Any = (), **settings: Any
) -> None:
    _declare(env, "Language", code, version, requires, settings)


def pair(
    env: Any, code: Any = None, version: Any = None, requires: Any = (), **settings: Any
) -> None:
    _declare(env, "Pair", code, version, requires, settings)


def dependency(env: Any, requirement: Any = None) -> RequiredLanguage:
    parsed = parse_requirement(requirement) if isinstance(requirement, str) else None
    if not parsed or not locate.is_language(parsed):
        raise BuildError(
            f"env.Dependency takes a language package, not {requirement!r}",
            'write env.Dependency("apertium-afr>=0.2.0"), and name tools in requires',
        )
    member = session().member(env)
    return RequiredLanguage(member, dependencies.require(member, parsed))


def workspace(env: Any) -> None:
    run, here = session(), Path(env.fs.getcwd().abspath)
    if here == run.top and options.given_language_folders():
        raise BuildError(
            "--with-langN is for one pair, and this folder is a workspace",
            "give it once in the pair's own folder, or set APERTIUM_LANGUAGE_PATH",
        )
    folders = [folder.resolve() for folder in locate.packages_below(here)]
    if not folders:
        raise BuildError(
            f"there is no language or pair below {shown(here)}",
            "each needs an SConstruct; `apertium-build migrate` writes one from Autotools files",
        )
    run.workspace += folders
    for folder in folders:
        if is_writable(folder):
            run.read(env, folder)
        else:
            hint = "a pair that requires it builds what it needs in a copy"
            console.report([warning("this folder is read-only, so it is left out", hint, folder)])
    if not run.reading:
        outcome.conclude(
            env, [each for each in run.built_members if each.is_declared or each.problems]
        )


def _declare(
    env: Any, method: str, code: Any, version: Any, requires: Any, settings: dict[str, Any]
) -> None:
    member = session().member(env)
    if member.is_declared:
        raise BuildError(
            f"this SConstruct has already declared {member.name}",
            "give each package a folder, and call env.Workspace() in the folder above",
        )
    member.declare(env, declared_package(method, code, version, member.root, settings))
    _require_all(member, SCons.Util.flatten(requires or []))
    dependencies.remember_given_folders(member)
    member.declaration_problems = list(member.problems)
    modes_xml = member.root / "modes.xml"
    if not member.is_joined and (member.package.is_pair or modes_xml.exists()):
        if not modes_xml.exists():
            hint = "it names the files to build; `apertium-build init` shows what one looks like"
            raise BuildError("a pair needs a modes.xml", hint, modes_xml)
        member.package.modes = read_modes(modes_xml)
    for name in _sources_of_own_rules(member):
        member.planner.need(name)
    if not member.is_joined:
        member.problems += member.planner.plan() or _if_empty(member)
        goals.declare(member)
        if not session().reading:
            outcome.conclude(env, [member])


def _if_empty(member: Member) -> list[Problem]:
    """A misspelt code would otherwise build nothing, and call it success."""
    if member.package.outputs or member.package.modes or any(goals.derived_files(member)):
        return []
    sources = member.planner.looked_for(f"{member.package.code}.automorf.bin")
    return [
        placed(Problem(f"{member.name} has nothing to build", f"looked for: {', '.join(sources)}"))
    ]


def _require_all(member: Member, requires: list[Any]) -> None:
    listed: list[Dependency] = []
    for each in requires:
        if isinstance(each, RequiredLanguage):
            listed.append(each._found)
        elif not isinstance(each, str):
            hint = 'write requires=["apertium-afr>=0.2.0", "cg3>=1.3.0"]'
            raise BuildError(f"requires cannot hold {each!r}", hint)
        elif (requirement := parse_requirement(each)) and locate.is_language(requirement):
            listed.append(dependencies.require(member, requirement, len(listed) + 1))
        elif requirement:
            _require_tool(member, requirement)
    # `requires` numbers the languages; one that it leaves out is still required.
    member.dependencies[:] = {each.name: each for each in (*listed, *member.dependencies)}.values()


def _require_tool(member: Member, requirement: Requirement) -> None:
    member.package.tools[requirement.name] = requirement.specifier
    member.problems += map(placed, session().toolbox(member.env).check(requirement))


def _sources_of_own_rules(member: Member) -> Iterator[str]:
    """A user's rule may read a file that a convention makes."""
    for node in list(closure(goals.derived_files(member))):
        if isinstance(node, SCons.Node.FS.Base) and not node.has_builder():
            path = Path(node.abspath)
            if path.is_relative_to(member.root):
                yield str(path.relative_to(member.root))
