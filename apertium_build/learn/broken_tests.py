"""The pair's tests that pass today, and whose translations learned rules would change."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from apertium_build.learn.lesson import replacing
from apertium_build.pipeline.stages import Pipeline, Stage
from apertium_build.pipeline.traces import trace_each
from apertium_build.testing.suite import run_tests


class BrokenTest(NamedTuple):
    path: Path
    line: int
    input: str
    before: str
    after: str


def broken_tests(mode: Pipeline, positions: range, stages: Sequence[Stage]) -> list[BrokenTest]:
    """If `stages` took the place of those at `positions`. No file of the pair is changed."""
    broken = []
    for before, after in _modes_changed(mode, positions, stages):
        results = run_tests(mode.root, mode.time_limit, only=[before.mode])
        passed = [result for result in results if result.status == "passed" and result.input]
        inputs = [result.input for result in passed]
        traces = (trace_each(each, inputs) for each in (before, after)) if passed else ()
        for result, old, new in zip(passed, *traces, strict=True):
            if old.output != new.output:
                place = result.path, result.line
                broken.append(BrokenTest(*place, result.input, old.output, new.output))
    return broken


def _modes_changed(
    mode: Pipeline, positions: range, stages: Sequence[Stage]
) -> Iterator[tuple[Pipeline, Pipeline]]:
    """Other modes may read the same compiled rules, as those of a variant do."""
    yield mode, replacing(mode, positions.start, positions.stop, stages)
    old = mode.stages[positions.start : positions.stop]
    for path in sorted(mode.root.glob("modes/*.mode")) if old else ():
        if path.stem != mode.mode and old[0].file.name.encode() in path.read_bytes():
            other = Pipeline.load(mode.root, path.stem, mode.time_limit)
            for at in range(len(other.stages)):
                if other.stages[at : at + len(old)] == old:
                    yield other, replacing(other, at, at + len(old), stages)
