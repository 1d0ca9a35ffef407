"""Which modes one diff covers: the one named and, for a language, those of its pairs."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterator
from pathlib import Path

from apertium_build.measure.diff import revisions, store
from apertium_build.measure.diff.comparison import Comparison, Request, Then, compare, compare_with
from apertium_build.measure.diff.pair_sides import Sides, is_built_in_place
from apertium_build.measure.diff.revisions import Revision
from apertium_build.measure.diff.text import normal_form_warnings
from apertium_build.package.model import Package
from apertium_build.package.modes import read_modes
from apertium_build.pipeline.direction import directions
from apertium_build.pipeline.stages import Pipeline
from apertium_build.plan.building import BuildFailed, Built
from apertium_build.project.declared import is_package, read_declared
from apertium_build.project.dependants import Dependant, dependants
from apertium_build.support.errors import BuildError, Problem, warning

# Brings some modes of the package in a folder up to date, or all if none is named.
Builder = Callable[[Path, Collection[str]], Built]
# Compares one mode, after putting the text through another if that is named.
_Comparer = Callable[[str, Request, str], Comparison]


def comparisons(
    root: Path, mode: str, request: Request, build: Builder
) -> Iterator[Comparison | Problem]:
    """A pair that cannot be compared gives a problem, and the others are still compared."""
    root = root.resolve()
    declared = read_declared(root).package if is_package(root) else None
    language = declared if declared and not declared.is_pair else None
    pairs = dependants(language) if language else []
    owners = [pair for pair in pairs if _declares(pair.root, mode)]
    is_own = _declares(root, mode) or not owners
    built = build(root, [mode] if is_own else [])
    asked = revisions.named(root, request.against)
    yield from normal_form_warnings(request.text)
    if is_own:
        yield compare(built, mode, request, asked)
        request = request._replace(reference=None)  # It is a reference for that mode alone.
    only = () if is_own else (mode,)
    for pair in pairs if is_own else owners:
        try:
            if pair.problem:
                yield pair.problem._replace(severity="warning")
            elif language:
                yield from _in_pair(pair, language, only, request, asked, build)
        except BuildError as error:
            said = error.output if isinstance(error, BuildFailed) else str(error)
            yield Problem("this pair could not be compared", said, pair.root)


def _in_pair(
    pair: Dependant,
    language: Package,
    only: Collection[str],
    request: Request,
    asked: Revision,
    build: Builder,
) -> Iterator[Comparison | Problem]:
    if is_built_in_place(pair, language):
        built = build(pair.root, only)

        def in_place(mode: str, request: Request, through: str) -> Comparison:
            return compare(built, mode, request, asked, through)

        yield from _directions(built.packages[0], language, only, request, in_place)
        return
    with store.opened(language.root, store.FOR_PAIRS) as folder:
        sides = Sides(language, folder, request.tell)
        old, new = sides.old(pair, sides.language_at(asked)), sides.new(pair)
        if new.errors or old.errors:
            before = Problem(f"it did not build with {language.name} {asked.label}")
            raise BuildError.of(new.errors or [before, *old.errors])
        against = {pair.name: "as it is now", language.name: asked.label}
        then = Then(pair.name, against, lambda mode: old.root)

        def in_copies(mode: str, request: Request, through: str) -> Comparison:
            pipeline = Pipeline.load(new.root, mode, request.time_limit)
            return compare_with(then, pipeline, request, folder, through)

        yield from _directions(new.packages[0], language, only, request, in_copies)


def _directions(
    pair: Package, language: Package, only: Collection[str], request: Request, comparer: _Comparer
) -> Iterator[Comparison | Problem]:
    modes = list(only) or [each.pipeline.mode for each in directions(pair, request.time_limit)]
    outward = [mode for mode in modes if only or re.split("[-_]", mode)[0] == language.code]
    for mode in outward:
        yield comparer(mode, request, "")
    # These use the language's generator, so they need a text in the pair's other language.
    for mode in (each for each in modes if each not in outward):
        if outward:
            yield comparer(mode, request, outward[0])
        else:
            hint = f"to compare it, give a text in its source language: diff {mode} FILE"
            yield warning(f"the mode {mode} is left out", hint, pair.root)


def _declares(root: Path, mode: str) -> bool:
    try:
        return any(each.name == mode for each in read_modes(root / "modes.xml"))
    except BuildError:  # The build says what is wrong with the file.
        return False
