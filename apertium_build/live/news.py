"""What the terminal says after each save: only what is new, and then the counts."""

from __future__ import annotations

import textwrap
import time
from collections.abc import Iterator

from apertium_build.lint import listing
from apertium_build.live.checking import Compared, Judged, Tested
from apertium_build.live.loop import Status
from apertium_build.measure.diff import wording
from apertium_build.measure.impact import wording as impact_wording
from apertium_build.support.colour import paint, painted
from apertium_build.support.errors import Problem, counted, shown
from apertium_build.testing import results
from apertium_build.testing.results import Result

_MOST_SHOWN = 5


class News:
    """Call it with each status."""

    def __init__(self) -> None:
        self._last = Status()
        self._shown: set[Problem] = set()
        self._failures: set[object] = set()
        self._reached: set[object] = set()

    def __call__(self, status: Status) -> None:
        last, self._last = self._last, status
        lines: list[str] = []
        if status.builds != last.builds:
            lines += self._built(status)
        if status.tested and status.tested is not last.tested:
            lines += self._tested(status.tested)
        if status.judged and status.judged is not last.judged:
            lines += _judged(status.judged)
        if status.compared and status.compared is not last.compared:
            lines += _compared(status.compared)
        if lines:
            print(*lines, sep="\n", flush=True)

    def _built(self, status: Status) -> Iterator[str]:
        names = [path.name for path in status.saved if not path.is_dir()]
        more = f" and {len(names) - 3} more" * (len(names) > 3)
        cause = f"{', '.join(names[:3])}{more}: " if names else ""
        outcome = "the build failed" if status.failure else f"built in {status.seconds:.1f} s"
        outcome = paint(cause + outcome, "red" if status.failure else "bold")
        yield f"\n{paint(time.strftime('%H:%M:%S'), 'dim')} {outcome}"
        if status.failure:
            yield status.failure
            return
        # `is_new` lasts until the next edit, but a build may follow another with none between.
        new = [each.problem for each in status.findings if each.is_new]
        yield from map(painted, listing.folded(each for each in new if each not in self._shown))
        self._shown = set(new)
        if status.findings or status.fixed:
            fixed = f"; {status.fixed} fixed" if status.fixed else ""
            yield listing.summary(status.findings) + fixed

    def _tested(self, tested: Tested) -> Iterator[str]:
        failing = [result for result in tested.results if result.is_failure]
        new = [result for result in failing if _key(result) not in self._failures]
        old = [result for result in failing if _key(result) in self._failures]
        self._failures = set(map(_key, failing))
        yield from map(painted, tested.problems)
        for result in new[:_MOST_SHOWN]:
            yield f"{_place(result)}: {paint(f'{result.suite} failed', 'red')}"
            yield textwrap.indent(result.explanation(), "  ")
        for result in old[:_MOST_SHOWN]:
            yield f"{_place(result)}: still fails: {' '.join(result.input.split())}"
        if rest := len(new[_MOST_SHOWN:]) + len(old[_MOST_SHOWN:]):
            yield f"and {rest} more, which scons test shows"
        reached = [result for result in tested.results if result.status == "reached"]
        yield from (results.reached(each) for each in reached if _key(each) not in self._reached)
        self._reached = set(map(_key, reached))
        if tested.results:
            yield paint(results.tally(tested.results), "red" if failing else "green")
        if any(result.status == "failed" for result in new):
            yield "if the new outputs are right, run: scons test --accept"


def _judged(judged: Judged) -> Iterator[str]:
    if judged.problems:
        yield paint("The pairs that use this language were not checked:", "red")
    yield from map(painted, judged.problems)
    for verdict in judged.verdicts:
        if verdict.is_sound:
            yield paint(impact_wording.headline(verdict), "green")
        else:
            yield from impact_wording.describe(verdict)


def _compared(compared: Compared) -> Iterator[str]:
    yield from map(painted, compared.problems)
    for found in compared.comparisons:
        yield wording.headline(found)
        yield from (f"  {wording.summary(change)}" for change in found.changes[:_MOST_SHOWN])
        if found.different > _MOST_SHOWN:
            rest = counted(found.different - _MOST_SHOWN, "rarer change")
            yield f"  and {rest}, which apertium-build diff shows"


def _key(result: Result) -> object:
    return result.path, result.input, result.expected, result.actual, result.error


def _place(result: Result) -> str:
    return f"{shown(result.path)}:{result.line}"
