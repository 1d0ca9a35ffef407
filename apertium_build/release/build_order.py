"""Which packages require which, and an order to build them in."""

from __future__ import annotations

from collections.abc import Iterable
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from typing import NamedTuple

from apertium_build.package.model import Package
from apertium_build.support.errors import BuildError


class Vertex(NamedTuple):
    """A package, with the version specifier of each language and tool that it requires."""

    name: str
    version: str | None
    kind: str
    root: Path | None
    languages: dict[str, str]
    tools: dict[str, str]


def build_stages(declared: Iterable[Package]) -> list[list[Vertex]]:
    """The packages and all they require, in stages that each need only the earlier ones."""
    vertices: dict[str, Vertex] = {}
    for package in declared:
        for each in package.dependencies:
            root = None if each.kind == "missing" else each.root
            vertices.setdefault(each.name, Vertex(each.name, each.version, each.kind, root, {}, {}))
        languages = {each.name: each.specifier for each in package.dependencies}
        vertices[package.name] = Vertex(
            package.name, package.version, "scons", package.root, languages, package.tools
        )
    sorter = TopologicalSorter({name: vertex.languages for name, vertex in vertices.items()})
    try:
        sorter.prepare()
    except CycleError as error:
        raise BuildError(
            f"these packages require each other: {' -> '.join(reversed(error.args[1]))}",
            "remove one of those requirements",
        ) from None
    stages = []
    while ready := sorted(sorter.get_ready()):
        stages.append([vertices[name] for name in ready])
        sorter.done(*ready)
    return stages
