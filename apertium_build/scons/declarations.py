"""`Language`, `Pair`, `Dependency` and `Workspace`: what an SConstruct says."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import SCons.Node.FS
import SCons.Util

from apertium_build.locate import search
from apertium_build.locate.mirror import is_writable
from apertium_build.package.declaration import declared_package
from apertium_build.package.model import Dependency
from apertium_build.package.versions import Requirement, parse_requirement
from apertium_build.plan import missing
from apertium_build.plan.known_modes import modes_of
from apertium_build.scons import console, dependencies, goals, options, start
from apertium_build.scons.dependencies import RequiredLanguage
from apertium_build.scons.failures import placed
from apertium_build.scons.package_build import PackageBuild, Session, closure, derived_files
from apertium_build.scons.reading import current_build, read_package
from apertium_build.support.errors import BuildError, Problem, shown, warning


def language(
    session: Session,
    env: Any,
    code: Any = None,
    version: Any = None,
    requires: Any = (),
    **settings: Any,
) -> None:
    _declare(current_build(session, env), env, "Language", code, version, requires, settings)


def pair(
    session: Session,
    env: Any,
    code: Any = None,
    version: Any = None,
    requires: Any = (),
    **settings: Any,
) -> None:
    _declare(current_build(session, env), env, "Pair", code, version, requires, settings)


def dependency(session: Session, env: Any, requirement: Any = None) -> RequiredLanguage:
    parsed = parse_requirement(requirement) if isinstance(requirement, str) else None
    if not parsed or not search.is_language(parsed):
        raise BuildError(
            f"env.Dependency takes a language package, not {requirement!r}",
            'write env.Dependency("apertium-afr>=0.2.0"), and name tools in requires',
        )
    build = current_build(session, env)
    return RequiredLanguage(build, dependencies.require(build, parsed))


def workspace(session: Session, env: Any) -> None:
    here = Path(env.fs.getcwd().abspath)
    if here == session.top and options.given_language_folders():
        raise BuildError(
            "--with-langN is for one pair, and this folder is a workspace",
            "give it once in the pair's own folder, or set APERTIUM_LANGUAGE_PATH",
        )
    folders = [folder.resolve() for folder in search.packages_below(here)]
    if not folders:
        raise BuildError(
            f"there is no language or pair below {shown(here)}",
            "each needs an SConstruct; `apertium-build migrate` writes one from Autotools files",
        )
    session.workspace += folders
    for folder in folders:
        if is_writable(folder):
            read_package(session, env, folder)
        else:
            hint = "a pair that requires it builds what it needs in a copy"
            console.report([warning("this folder is read-only, so it is left out", hint, folder)])
    if not session.reading:
        start.conclude(
            session,
            env,
            [each for each in session.wanted_builds if each.is_declared or each.problems],
        )


def _declare(
    build: PackageBuild,
    env: Any,
    method: str,
    code: Any,
    version: Any,
    requires: Any,
    settings: dict[str, Any],
) -> None:
    if build.is_declared:
        raise BuildError(
            f"this SConstruct has already declared {build.name}",
            "give each package a folder, and call env.Workspace() in the folder above",
        )
    build.declare(env, declared_package(method, code, version, build.root, settings))
    _require_all(build, SCons.Util.flatten(requires or []))
    build.session.locator.remember_given(
        build.root, build.name, build.dependencies, may_write=not options.is_dry_run()
    )
    build.declaration_problems = list(build.problems)
    modes_xml = build.root / "modes.xml"
    if not build.is_joined and (build.package.is_pair or modes_xml.exists()):
        if not modes_xml.exists():
            hint = "it names the files to build; `apertium-build init` shows what one looks like"
            raise BuildError("a pair needs a modes.xml", hint, modes_xml)
        may_write = is_writable(build.root) and not (
            options.is_dry_run() or options.builds_nothing()
        )
        build.package.modes = modes_of(modes_xml, may_write=may_write)
    for name in _sources_of_own_rules(build):
        if build.planner.can_have(name):
            build.planner.need(name)
    if not build.is_joined:
        build.problems += missing.plan_and_explain(build.planner) or _if_empty(build)
        goals.declare(build)
        if not build.session.reading:
            start.conclude(build.session, env, [build])


def _if_empty(build: PackageBuild) -> list[Problem]:
    """A misspelt code would otherwise build nothing, and call it success."""
    if build.package.outputs or build.package.modes or any(derived_files(build)):
        return []
    sources = missing.looked_for(build.planner, f"{build.package.code}.automorf.bin")
    return [
        placed(Problem(f"{build.name} has nothing to build", f"looked for: {', '.join(sources)}"))
    ]


def _require_all(build: PackageBuild, requires: list[Any]) -> None:
    listed: list[Dependency] = []
    for each in requires:
        if isinstance(each, RequiredLanguage):
            listed.append(each._found)
        elif not isinstance(each, str):
            hint = 'write requires=["apertium-afr>=0.2.0", "cg3>=1.3.0"]'
            raise BuildError(f"requires cannot hold {each!r}", hint)
        elif (requirement := parse_requirement(each)) and search.is_language(requirement):
            listed.append(dependencies.require(build, requirement, len(listed) + 1))
        elif requirement:
            _require_tool(build, requirement)
    # `requires` numbers the languages; one that it leaves out is still required.
    build.dependencies[:] = {each.name: each for each in (*listed, *build.dependencies)}.values()


def _require_tool(build: PackageBuild, requirement: Requirement) -> None:
    build.package.tools[requirement.name] = requirement.specifier
    build.problems += map(placed, build.toolbox.check(requirement))


def _sources_of_own_rules(build: PackageBuild) -> Iterator[str]:
    """A user's rule may read a file that a convention makes."""
    for node in list(closure(derived_files(build))):
        if isinstance(node, SCons.Node.FS.Base) and not node.has_builder():
            path = Path(node.abspath)
            if path.is_relative_to(build.root):
                yield str(path.relative_to(build.root))
