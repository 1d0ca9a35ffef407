"""The tests of a pair that passed with the old language, and fail with the new."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from apertium_build.measure.diff.pair_sides import Side, in_checkout, recalled, remember
from apertium_build.measure.impact.verdict import Break, Clue
from apertium_build.measure.impact.vocabulary import Vocabulary
from apertium_build.measure.impact.words import blamed_unit
from apertium_build.pipeline.rule_traces import firings
from apertium_build.pipeline.stages import Pipeline, Stage
from apertium_build.project.dependants import Dependant
from apertium_build.sources import stream
from apertium_build.testing.results import Result
from apertium_build.testing.suite import run_tests

# Asking a grammar which rules acted starts a process for each test.
_MOST_TRACED = 10


class Tests(NamedTuple):
    """The results of one side, by what tells a test from the others on either side."""

    root: Path
    results: dict[tuple[str, str, str, int], Result]
    stamp: str = ""


def tests_of(side: Side, time_limit: float) -> Tests:
    """An old side's tests are run once."""
    memory = side.root.with_name("tests")
    if side.stamp and (known := recalled(memory, Tests)) and known.stamp == side.stamp:
        return known
    tests, seen = Tests(side.root, {}, side.stamp), Counter[tuple[str, str, str]]()
    for result in run_tests(side.root, time_limit):
        key = result.path.name, result.suite, result.input
        tests.results[(*key, seen[key])] = result
        seen[key] += 1
    # A stage may have been stopped only because the machine was busy.
    if side.stamp and not any(result.error for result in tests.results.values()):
        remember(memory, tests)
    return tests


def is_failing(result: Result | None) -> bool:
    return result is not None and (result.is_failure or result.status == "tolerated")


def failed_before(old: Tests, new: Tests) -> list[tuple[Result, Result]]:
    """Each test that failed with the old language: its result then, and now."""
    failed = (key for key, result in old.results.items() if is_failing(result))
    return [(old.results[key], new.results[key]) for key in failed if key in new.results]


def newly_failing(
    pair: Dependant, side: Side, old: Tests, new: Tests, vocabulary: Vocabulary
) -> Iterator[tuple[Break, Clue]]:
    modes = [mode.name for mode in side.packages[0].modes]
    failing = (key for key, now in new.results.items() if is_failing(now))
    for count, key in enumerate(key for key in failing if not is_failing(old.results.get(key))):
        was, now = old.results.get(key), new.results[key]
        mode = max((each for each in modes if now.suite.startswith(each)), key=len, default="")
        before = was.actual if was else now.expected
        detail = now.error.partition("\n")[0] or f"was: {before}\nnow: {now.actual}"
        place = in_checkout(now.path, side.root, pair)
        found = Break("test", pair.name, mode, now.input, detail, place, now.line)
        roots = [old.root, new.root] if count < _MOST_TRACED else []
        yield found, _clue(was, now, vocabulary, roots) if was else Clue()


def _clue(was: Result, now: Result, vocabulary: Vocabulary, roots: Sequence[Path]) -> Clue:
    """What differs in the first stage that gave another output."""
    given = ""
    for old, new in zip(was.steps, now.steps, strict=False):
        if old.output == new.output:
            given = old.output
            continue
        stage = Stage.of(new.command)
        if stage.role == "analyser":
            before, after = _readings(old.output), _readings(new.output)
            differing = sorted(before - after) or sorted(after - before)
            return Clue(min(differing, key=lambda each: each.count("+"), default=""), stage.role)
        if stage.role == "generator":
            asked = [unit[0] for unit in stream.units(given)]
            return Clue(blamed_unit(asked, new.output, vocabulary.changed_lemmas), stage.role)
        if stage.role == "disambiguation" and roots:
            lines = [
                frozenset(each.number for each in firings(Pipeline(root, "", ()), stage, given))
                for root in roots
            ]
            return Clue("", stage.role, (lines[0], lines[1]))
        return Clue("", stage.role)
    return Clue()


def _readings(analysed: str) -> set[str]:
    units = (unit for unit in stream.units(analysed) if not stream.is_unknown(unit))
    return {reading for unit in units for reading in unit[1:]}
