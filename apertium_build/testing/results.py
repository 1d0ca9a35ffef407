"""The result of one test line, and how results are worded."""

from __future__ import annotations

import unicodedata
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Literal, NamedTuple

from apertium_build.pipeline.traces import Step, first_mark, stage_messages
from apertium_build.support.errors import BuildError, Problem, counted, shown

# "new" has no expected output yet. "tolerated" failed within apertium-regtest's AP_REGTEST_MIN.
# "goal" is a goal that is not reached yet.
Status = Literal["passed", "failed", "error", "new", "tolerated", "goal", "reached"]


class Result(NamedTuple):
    """One line of a test file, and what came of it."""

    suite: str
    path: Path
    line: int
    input: str
    status: Status
    expected: str = ""
    actual: str = ""
    steps: tuple[Step, ...] = ()
    error: str = ""
    # Whether the output is one of the line's gold translations. None if it has none.
    gold: bool | None = None
    # Warnings about the whole file or corpus, which its first line carries.
    remarks: tuple[Problem, ...] = ()
    # What else the reader of a failure should know.
    note: str = ""
    # Why its output must not be recorded.
    refusal: str = ""

    @property
    def is_failure(self) -> bool:
        return self.status in ("failed", "error")

    @property
    def first_changed(self) -> Step | None:
        """A stage whose readings are only repeated or reordered is named if no other changed."""
        different = [step for step in self.steps if step.expected not in (None, step.output)]
        return next((step for step in different if step.has_changed), next(iter(different), None))

    def explanation(self) -> str:
        """Expected and actual, and the stage to look at first."""
        rows = [("input:", self.input)] if self.input else []
        if self.error:
            return aligned(rows) + self.error
        text = aligned([*rows, ("expected:", self.expected), ("actual:", self.actual)])
        if self.expected != self.actual and _as_seen(self.expected) == _as_seen(self.actual):
            text += "these differ only in their spaces or in Unicode normal form\n"
        text += "".join(f"{line}\n" for line in (self.note, self.refusal) if line)
        if step := self.first_changed:
            text += f"first stage that changed: {step.role} ({step.command})\n"
            text += aligned([("  was:", step.expected or ""), ("  now:", step.output)])
        elif marked := first_mark(self.steps):
            step = self.steps[marked[0]]
            text += f"first stage that gave {marked[1]}: {step.role} ({step.command})\n"
            text += aligned([("  now:", step.output)])
        return "\n".join([text.rstrip("\n"), *map(str, stage_messages(self.steps))])


def not_run(path: Path, error: BuildError) -> Result:
    """The result of a test file that could not be used."""
    first = error.problems[0]
    path = Path(first.path) if first.path and Path(first.path).is_file() else path
    said = (each._replace(path=None) if each.path == path else each for each in error.problems)
    return Result(path.stem, path, first.line or 1, "", "error", error="\n".join(map(str, said)))


def tally(results: Sequence[Result]) -> str:
    counts = Counter(result.status for result in results)
    goals = counts["goal"] + counts["reached"]
    text = f"{counts['passed']} of {len(results) - counts['new'] - goals} tests pass"
    if counts["tolerated"]:
        text += ", which AP_REGTEST_MIN accepts" * (not any(r.is_failure for r in results))
    if golds := [result.gold for result in results if result.gold is not None]:
        text += f"; {sum(golds)} of {len(golds)} match their gold translation"
    if goals:
        text += f"; {counts['reached']} of {counted(goals, 'goal')} reached"
    if new := counts["new"]:
        text += f"; {new} more {'has' if new == 1 else 'have'} no expected output yet"
        text += " (to record it: scons test --accept)"
    return text


def remarks(results: Sequence[Result]) -> list[Problem]:
    """The warnings that no failure's explanation holds, each at the first line that gave it."""
    found: dict[Problem, Problem] = {}
    for result in results:
        found |= {remark: remark for remark in result.remarks}
        for message in () if result.is_failure else stage_messages(result.steps):
            found.setdefault(message, message._replace(path=result.path, line=result.line))
    return list(found.values())


def describe(name: str, results: Sequence[Result]) -> str:
    """Each failure in full, then the counts. A fault that stopped many lines is told once."""
    if not results:
        return f"{name}: there are no tests; add test/MODE.tsv (input, a tab, expected output)"
    lines = []
    errors = Counter((result.suite, result.error) for result in results if result.error)
    for result in results:
        times = errors.pop((result.suite, result.error), 0) if result.error else 1
        if result.status == "reached":
            lines.append(reached(result))
        elif times and result.status in ("failed", "error", "tolerated"):
            others = f", and so did {times - 1} more" if times > 1 else ""
            lines.append(f"{shown(result.path)}:{result.line}: {result.suite} failed{others}")
            lines += [f"  {line}" for line in result.explanation().split("\n")]
    return "\n".join([*lines, *map(str, remarks(results)), f"{name}: {tally(results)}"])


def reached(result: Result) -> str:
    place = f"{shown(result.path)}:{result.line}"
    return (
        f"{place}: goal reached: {result.input} -> {result.actual}\n"
        f"  to make it a test that must pass: scons test --accept {place}"
    )


def aligned(rows: Sequence[tuple[str, str]]) -> str:
    """Labels and their texts, in two columns."""
    indent = "\n" + " " * 10
    return "".join(f"{label:<10}{indent.join(text.split(chr(10)))}\n" for label, text in rows)


def _as_seen(text: str) -> list[str]:
    return unicodedata.normalize("NFC", text).split()
