"""`apertium-build deps`: print the dependency graph and a build order."""

from __future__ import annotations

import argparse
import json
import sys
from collections.abc import Iterator
from pathlib import Path

from apertium_build.package.model import KIND_NAMES
from apertium_build.plan.description import describe
from apertium_build.project.dependants import Dependant, dependants
from apertium_build.release.build_order import Vertex, build_stages
from apertium_build.support.errors import shown

_FORMAT = 1

# The pairs that use each language.
_Users = dict[str, list[Dependant]]


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the command's arguments."""
    parser.add_argument(
        "folder", nargs="?", default=".", type=Path, metavar="DIR", help="a package or a workspace"
    )
    form = parser.add_mutually_exclusive_group()
    form.add_argument("--json", action="store_true", help="print JSON")
    form.add_argument("--dot", action="store_true", help="print a graph for Graphviz")


def run(args: argparse.Namespace) -> int:
    """Print the graph. It fails, after printing, if something would stop the build."""
    description = describe(args.folder, ["--offline"])
    stages = build_stages([*description.joined, *description.packages])
    form = _json if args.json else _dot if args.dot else _text
    users = {each.name: dependants(each) for each in description.packages if not each.is_pair}
    print("\n".join(form(stages, users)))
    errors = [problem for problem in description.problems if problem.severity == "error"]
    for error in errors:
        print(error, file=sys.stderr)
    return 1 if errors else 0


def _text(stages: list[list[Vertex]], users: _Users) -> Iterator[str]:
    for vertex in _in_order(stages):
        place = f"{KIND_NAMES[vertex.kind]}, {shown(vertex.root)}" if vertex.root else "not found"
        yield " ".join(filter(None, [vertex.name, vertex.version, f"({place})"]))
        for name, specifier in (vertex.languages | vertex.tools).items():
            yield f"  requires {name}{specifier}"
        for pair in users.get(vertex.name, ()):
            place = f"{KIND_NAMES.get(pair.kind)}, {pair.url or shown(pair.root)}"
            yield f"  used by {pair.name} ({pair.problem.message if pair.problem else place})"
    yield "\nBuild order; the packages of one line can be built at the same time:"
    for number, stage in enumerate(stages, 1):
        yield f"  {number}. {' '.join(vertex.name for vertex in stage)}"


def _json(stages: list[list[Vertex]], users: _Users) -> Iterator[str]:
    packages = [
        {
            "name": vertex.name,
            "version": vertex.version,
            "kind": vertex.kind,
            "path": vertex.root and str(vertex.root),
            "requires": vertex.languages,
            "tools": vertex.tools,
        }
        | ({"used_by": list(map(_as_json, users[vertex.name]))} if vertex.name in users else {})
        for vertex in _in_order(stages)
    ]
    order = [vertex.name for vertex in _in_order(stages)]
    yield json.dumps({"format": _FORMAT, "packages": packages, "order": order}, indent=2)


def _as_json(pair: Dependant) -> dict[str, object]:
    return {
        "name": pair.name,
        "kind": pair.kind,
        "path": None if pair.kind == "missing" else str(pair.root),
        "url": pair.url or None,
        "problem": pair.problem and pair.problem.message,
    }


def _dot(stages: list[list[Vertex]], users: _Users) -> Iterator[str]:
    def quoted(text: str) -> str:
        return json.dumps(text, ensure_ascii=False)

    yield "digraph apertium {\n  rankdir=LR;"
    for vertex in _in_order(stages):
        label = quoted(f"{vertex.name}\n{vertex.version or ''}".strip())
        yield f"  {quoted(vertex.name)} [label={label}{'' if vertex.root else ', style=dashed'}];"
        for name, specifier in vertex.languages.items():
            yield f"  {quoted(vertex.name)} -> {quoted(name)} [label={quoted(specifier)}];"
    drawn = {vertex.name for vertex in _in_order(stages)}
    for language, pairs in users.items():
        for name in sorted({pair.name for pair in pairs} - drawn):
            yield f"  {quoted(name)} -> {quoted(language)} [style=dotted];"
    yield "}"


def _in_order(stages: list[list[Vertex]]) -> list[Vertex]:
    return [vertex for stage in stages for vertex in stage]
