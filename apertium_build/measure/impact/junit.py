"""A verdict as JUnit XML: a suite for each pair, with a failed case for each cause."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from apertium_build.measure.impact import wording
from apertium_build.measure.impact.verdict import CheckedPair, Verdict
from apertium_build.testing.junit import write_junit
from apertium_build.testing.results import Result


def write_verdict(target: Path, verdict: Verdict, root: Path) -> None:
    suites = {pair.name: list(_cases(pair, verdict, root)) for pair in verdict.pairs}
    # Some services take a file with no case for a run that broke down.
    none = [Result("impact", root, 1, "no pair was found", "new")]
    write_junit(target, suites or {verdict.language: none}, root)


def _cases(pair: CheckedPair, verdict: Verdict, root: Path) -> Iterator[Result]:
    if pair.problem:
        yield Result("impact", root, 1, "it could not be checked", "error", error=str(pair.problem))
    elif pair.status == "fine":
        yield Result("impact", root, 1, "nothing broke", "passed")
    for cause in verdict.causes:
        if breaks := [found for found in cause.breaks if found.pair == pair.name]:
            text = "\n".join(wording.cause_lines(replace(cause, breaks=breaks)))
            path, line = (cause.lines[0].path, cause.lines[0].line) if cause.lines else (root, 1)
            yield Result("impact", path, line, cause.summary, "failed", error=text)
