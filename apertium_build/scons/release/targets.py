"""What `scons install`, `uninstall`, `dist`, `bundle`, `deb` and `rpm` do for one package."""

from __future__ import annotations

import os
from functools import partial
from pathlib import Path

import SCons.Script

from apertium_build import __version__
from apertium_build.locate.tools import missing_programs, tool_of
from apertium_build.package.model import Package
from apertium_build.release import file_names, install
from apertium_build.release.bundle import write_bundle
from apertium_build.release.credits import credits_of
from apertium_build.release.debian import write_deb
from apertium_build.release.metadata import checked_revision, metadata_of
from apertium_build.release.rpm import write_rpm
from apertium_build.release.source_archive import write_source_archive
from apertium_build.release.tree import release_time
from apertium_build.scons import console, options
from apertium_build.scons.package_build import PackageBuild
from apertium_build.scons.release import inputs
from apertium_build.support.errors import BuildError, shown

_PACKERS = {"deb": "dpkg-deb", "rpm": "rpmbuild"}


def declare(build: PackageBuild, wanted: list[str]) -> None:
    """Add the `wanted` targets, and tell before any compiling what would stop them."""
    tasks, edges = {}, inputs.Edges.of(build)
    for name in wanted:
        try:
            _check(build.package, name)
        except BuildError as error:
            # With -k the target fails alone, when its turn comes.
            build.problems += [] if SCons.Script.GetOption("keep_going") else error.problems
        needs = {"uninstall": [], "dist": inputs.generated_sources(build)}
        work = partial(_run, build, edges, name)
        tasks[name] = build.task(name, work, needs.get(name, [build.everything]))
        if file_name := file_names.by_target(build.package, _revision()).get(name):
            build.env.Clean(tasks[name], build.node(f"dist/{file_name}"))
    if "install" in tasks and "uninstall" in tasks:
        first, second = sorted(
            ("install", "uninstall"), key=SCons.Script.COMMAND_LINE_TARGETS.index
        )
        build.env.Requires(tasks[second], tasks[first])


def _check(package: Package, name: str) -> None:
    release_time()
    if name in ("install", "uninstall"):
        _destination()
    elif name in _PACKERS:
        problems = missing_programs([_PACKERS[name]])
        try:
            metadata_of(package)
        except BuildError as error:
            problems += error.problems
        if problems:
            raise BuildError.of(problems)


def _run(build: PackageBuild, edges: inputs.Edges, name: str) -> None:
    _check(build.package, name)
    package = inputs.with_included_files(build)
    if name == "install":
        console.say(f"Installing {package.name} in {_destination().folder}")
        console.report(install.install(package, _destination()))
    elif name == "uninstall":
        count = install.uninstall(package, _destination())
        outcome = f"Removed {count} files of" if count else "Found no files of"
        console.say(f"{outcome} {package.name} in {_destination().folder}")
    else:
        _pack(build, edges, package, name)


def _pack(build: PackageBuild, edges: inputs.Edges, package: Package, name: str) -> None:
    target = build.root / "dist" / file_names.by_target(package, _revision())[name]
    console.say(f"Packing {shown(target)}")
    if name == "dist":
        read, is_built = inputs.files_read(build, edges), inputs.built_test(build)
        console.report(write_source_archive(package, read, is_built, target))
        return
    credits = credits_of(package, build.session.packages)
    if name == "bundle":
        console.report(write_bundle(package, credits, _tool_versions(build, edges), target))
    else:
        write = write_deb if name == "deb" else write_rpm
        console.report(write(package, credits, _revision(), target))


def _tool_versions(build: PackageBuild, edges: inputs.Edges) -> dict[str, str | None]:
    programs = [program for each in edges.invocations for program in each.programs()]
    names = {tool.name for program in programs if (tool := tool_of(program))}
    toolbox = build.toolbox
    versions = {name: toolbox.version(name) or None for name in (*names, *build.package.tools)}
    return versions | {"apertium-build": __version__}


def _revision() -> str:
    return checked_revision(options.value("--revision") or "1")


def _destination() -> install.Destination:
    """As with make, DESTDIR may be an argument or in the environment, and `prefix=` works."""
    arguments = SCons.Script.ARGUMENTS
    spellings = (SCons.Script.GetOption("prefix"), arguments.get("prefix"), arguments.get("PREFIX"))
    prefix = next((each for each in spellings if each is not None), "/usr/local")
    destdir = arguments.get("DESTDIR", os.environ.get("DESTDIR", ""))
    return install.Destination.of(prefix, destdir, Path(SCons.Script.GetLaunchDir()))
