"""What a package's graph reads."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import SCons.Node
import SCons.Node.FS

from apertium_build.engine.invocation import Invocation
from apertium_build.engine.receipts import Receipts
from apertium_build.package.model import Package
from apertium_build.release.layout import copied_files
from apertium_build.release.source_archive import files_named_in
from apertium_build.scons.internals import scripts_read
from apertium_build.scons.package_build import PackageBuild, derived_files


class Edges(NamedTuple):
    """What must be asked before the build: SCons forgets a node's edges once it is built."""

    invocations: list[Invocation]
    sources: list[Path]

    @classmethod
    def of(cls, build: PackageBuild) -> Edges:
        return cls([step.invocation for step in build.needed_steps()], list(_sources(build)))


def generated_sources(build: PackageBuild) -> list[Any]:
    """Built files that may include sources, which can be known only by reading them."""
    scanned = (step for step in build.steps if step.invocation.step.includes)
    return [node for step in scanned for node in step.sources if _is_generated_text(node)]


def with_included_files(build: PackageBuild) -> Package:
    """The package; a language also installs the files that its installed sources include."""
    package, root = build.package, build.root
    if package.is_pair:
        return package
    included = _included(build, among=set(copied_files(package).values()))
    names = [str(path.relative_to(root)) for path in included if path.is_relative_to(root)]
    return replace(package, extra=(*package.extra, *names))


def files_read(build: PackageBuild, edges: Edges) -> Iterator[Path]:
    """The sources of the package's rules, what they include, and the SConstruct's own code."""
    yield from edges.sources
    yield from _sources(build)  # Of rules that come after the declaration.
    yield from (build.root / name for name in build.package.outputs)
    yield from _included(build)
    for step in build.steps:
        for command in step.invocation.commands():
            yield from files_named_in(command, build.root)
    for mode in build.package.modes:
        for stage in mode.stages:
            yield from files_named_in(" ".join(stage.words), build.root)
    modules = (getattr(module, "__file__", None) for module in list(sys.modules.values()))
    code = [*filter(None, modules), *scripts_read()]
    for path in map(Path, map(os.path.abspath, code)):
        # A virtual environment may lie inside the package.
        if path.is_relative_to(build.root) and "site-packages" not in path.parts:
            yield path


def built_test(build: PackageBuild) -> Callable[[Path], bool]:
    """Tells whether a build writes, or once wrote, a file."""
    built, receipts = {node.abspath for node in derived_files(build)}, Receipts(build.root)
    return lambda path: str(path) in built or receipts.is_built(path)


def _sources(build: PackageBuild) -> Iterator[Path]:
    for target in derived_files(build):
        children = [*target.sources, *(target.depends or ()), *(target.prerequisites or ())]
        yield from (Path(each.abspath) for each in children if _is_source(each))


def _is_source(node: Any) -> bool:
    if isinstance(node, SCons.Node.FS.Dir):
        return not node.has_explicit_builder()
    return isinstance(node, SCons.Node.FS.Base) and not node.has_builder()


def _is_generated_text(node: Any) -> bool:
    return bool(node.has_builder()) and not node.name.endswith((".bin", ".hfst", ".gz"))


def _included(build: PackageBuild, among: set[Path] | None = None) -> list[Path]:
    found: dict[Path, None] = {}
    for invocation in (step.invocation for step in build.steps):
        pending = [source for source in invocation.sources if among is None or source in among]
        while pending and invocation.step.includes:
            source = pending.pop()
            for each in invocation.step.includes(source) if source.is_file() else ():
                path = Path(os.path.normpath(each))
                if path not in found and path.is_file():
                    found[path] = None
                    pending.append(path)
    return list(found)
