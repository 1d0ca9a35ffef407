"""Which modes one diff covers: the one named and, for a language, those of the pairs beside it."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Collection, Iterator
from pathlib import Path

from apertium_build.locate.search import sconstruct_in
from apertium_build.measure.diff import revisions
from apertium_build.measure.diff.comparison import Comparison, Request, compare
from apertium_build.measure.diff.revisions import Revision
from apertium_build.package.model import Package
from apertium_build.package.modes import read_modes
from apertium_build.pipeline.direction import directions
from apertium_build.plan.building import BuildFailed, Built
from apertium_build.support.errors import BuildError, Problem, shown, warning

# Brings some modes of the package in a folder up to date, or all if none is named.
Builder = Callable[[Path, Collection[str]], Built]


def comparisons(
    root: Path, mode: str, request: Request, build: Builder
) -> Iterator[Comparison | Problem]:
    """A pair that cannot be compared gives a problem, and the others are still compared."""
    root = root.resolve()
    owners = [pair for pair in _pairs_beside(root) if _declares(pair, mode)]
    is_own = _declares(root, mode) or not owners
    built = build(root, [mode] if is_own else [])
    asked = revisions.named(root, request.against)
    if is_own:
        yield compare(built, mode, request, asked)
    language = built.packages[0] if built.packages else None
    if not language or language.is_pair:
        return
    for pair in _pairs_beside(root) if is_own else owners:
        if not sconstruct_in(pair):
            hint = "to include it, run `apertium-build migrate` there"
            yield warning("this pair is left out, since it has no SConstruct", hint, pair)
            continue
        try:
            only = () if is_own else (mode,)
            yield from _in_pair(build(pair, only), language, only, request, asked)
        except BuildError as error:
            said = error.output if isinstance(error, BuildFailed) else str(error)
            yield Problem("this pair could not be compared", said, pair)


def _in_pair(
    built: Built, language: Package, only: Collection[str], request: Request, asked: Revision
) -> Iterator[Comparison | Problem]:
    pair = built.packages[0]
    used = pair.dependency(language.code)
    if not used or used.root != language.root:
        where = f"takes {language.name} from {shown(used.root)}" if used else "has its own copy"
        yield warning(f"this pair is left out, since it {where}", "", pair.root)
        return
    modes = list(only) or [each.pipeline.mode for each in directions(pair, request.time_limit)]
    outward = [mode for mode in modes if only or re.split("[-_]", mode)[0] == language.code]
    for mode in outward:
        yield compare(built, mode, request, asked)
    # These use the language's generator, so they need a text in the pair's other language.
    for mode in (each for each in modes if each not in outward):
        if outward:
            yield compare(built, mode, request, asked, through=outward[0])
        else:
            hint = f"to compare it, give a text in its source language: diff {mode} FILE"
            yield warning(f"the mode {mode} is left out", hint, pair.root)


def _pairs_beside(root: Path) -> list[Path]:
    """Those that would find a language here: its neighbours, and those of languages/."""
    if not (named := re.fullmatch(r"apertium-(\w+)", root.name)):
        return []
    homes = [root.parent]
    if root.parent.name == "languages" and os.access(root.parent.parent, os.R_OK):
        homes = sorted(each for each in root.parent.parent.iterdir() if os.path.isdir(each))
    mention = re.compile(rf"apertium-{named[1]}(?![\w-])".encode())
    found: dict[Path, None] = {}
    for folder in (each for home in homes for each in sorted(home.glob("apertium-*-*"))):
        if os.path.isfile(folder / "modes.xml"):
            declaration = sconstruct_in(folder) or folder / "configure.ac"
            is_named = sconstruct_in(folder) and named[1] in folder.name.split("-")
            if is_named or (declaration.is_file() and mention.search(declaration.read_bytes())):
                found[folder.resolve()] = None
    return list(found)


def _declares(root: Path, mode: str) -> bool:
    try:
        return any(each.name == mode for each in read_modes(root / "modes.xml"))
    except BuildError:  # The build says what is wrong with the file.
        return False
