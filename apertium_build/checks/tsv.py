"""Tests in test/MODE.tsv: on each line an input, a tab, and the expected output."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from apertium_build.checks.results import Result, Status
from apertium_build.package.model import STATE_FOLDER
from apertium_build.pipeline.stages import Pipeline
from apertium_build.pipeline.traces import Trace, trace_each
from apertium_build.support import atomic
from apertium_build.support.errors import BuildError, Problem
from apertium_build.support.stored_text import check_version
from apertium_build.support.text import read_lines

_QUOTED = re.compile(r'"(?:[^"]|"")*"')


class Case(NamedTuple):
    line: int
    input: str
    expected: str


def read_cases(path: Path) -> list[Case]:
    """The tests in the file. All of its faulty lines are reported together."""
    lines = read_lines(path, may_be_empty=True)
    check_version(lines, "tests", path)
    cases, problems = [], []
    # A spreadsheet pads every row with tabs, comments included.
    rows = [[field.strip() for field in line.rstrip().split("\t")] for line in lines]
    cells = [field for row in rows for field in row if field]
    all_quoted = len(cells) > 2 and all(map(_QUOTED.fullmatch, cells))
    for number, (line, row) in enumerate(zip(lines, rows, strict=True), 1):
        fields = [_unquoted(field, all_quoted) for field in row]
        if not any(fields) or (len(fields) == 1 and fields[0].startswith("#")):
            continue
        if len(fields) == 1 and "\t" in line:
            fields.append("")
        if len(fields) == 2 and fields[0]:
            cases.append(Case(number, *fields))
            continue
        fault = {1: "has no tab", 2: "has no input"}.get(len(fields), "has more than one tab")
        hint = "write the input, one tab, and the expected output; start a comment with #"
        problems.append(Problem(f"this line {fault}", hint, path, number))
    if problems:
        raise BuildError.of(problems[:20])
    return cases


def run_cases(path: Path, cases: Sequence[Case], time_limit: float) -> list[Result]:
    """Run cases of the file `path` through the mode that it is named for."""
    root = path.absolute().parent.parent
    try:
        pipeline = Pipeline.load(root, path.stem, time_limit)
    except BuildError as error:
        fault = error.problems[0]
        hint = f"name a .tsv for the mode it tests; put other tables in a subfolder\n{fault.hint}"
        raise BuildError(fault.message, hint, path) from None
    record = root / STATE_FOLDER / "passed" / f"{path.stem}.json"
    passed = _read_record(record)
    before = dict(passed)
    results = []
    for case, trace in zip(cases, trace_each(pipeline, [c.input for c in cases]), strict=True):
        results.append(_result(path, case, trace, before.get(case.input, [])))
        if results[-1].status == "passed":
            passed[case.input] = [[step.role, step.output] for step in trace.steps]
    if passed != before:
        with suppress(OSError):  # Tests run in a read-only package too.
            atomic.write_text(record, json.dumps(passed, ensure_ascii=False))
    return results


def _result(path: Path, case: Case, trace: Trace, passed: list[list[str]]) -> Result:
    status: Status = "passed" if trace.output == case.expected else "failed"
    steps, earlier = [], list(passed)
    for step in trace.steps:
        # Stages are paired by role, since the mode may have gained or lost one.
        if same := next((each for each in earlier if each[0] == step.role), None):
            earlier.remove(same)
        steps.append(step._replace(expected=same[1] if same else None))
    return Result(
        path.stem,
        path,
        case.line,
        case.input,
        "error" if trace.error else status,
        case.expected,
        trace.output,
        tuple(steps),
        str(trace.error or ""),
    )


def _read_record(path: Path) -> dict[str, list[list[str]]]:
    """Each input's stages when it last passed. The record only helps, so damage is ignored."""
    with suppress(OSError, ValueError, TypeError, AttributeError):
        stored = json.loads(path.read_bytes())
        return {text: [[str(a), str(b)] for a, b in steps] for text, steps in stored.items()}
    return {}


def _unquoted(field: str, all_quoted: bool) -> str:
    """Undo a spreadsheet's quoting, where it can be told from a quotation."""
    if (all_quoted or '""' in field[1:-1]) and _QUOTED.fullmatch(field):
        return field[1:-1].replace('""', '"')
    return field
