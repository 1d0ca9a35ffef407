"""Running the tests of a test/MODE.tsv."""

from __future__ import annotations

import re
from collections.abc import Sequence
from pathlib import Path

from apertium_build.pipeline.stages import Pipeline
from apertium_build.pipeline.traces import Trace, trace_each
from apertium_build.support.errors import BuildError, Problem
from apertium_build.support.stored_text import version_line
from apertium_build.testing.inputs import unescaped_sign, with_accents_noted
from apertium_build.testing.results import Result, Status
from apertium_build.testing.tsv_files import KIND, VERSION, Case
from apertium_build.testing.tsv_history import History

_LAYOUT = "write the input, one tab, and the expected output; start a comment with #"


def run_cases(path: Path, cases: Sequence[Case], time_limit: float) -> list[Result]:
    """Run cases of the file `path` through the mode that it is named for."""
    root = path.absolute().parent.parent
    try:
        pipeline = Pipeline.load(root, path.stem, time_limit)
    except BuildError as error:
        problem = error.problems[0]
        hint = f"name a .tsv for the mode it tests; put other tables in a subfolder\n{problem.hint}"
        raise BuildError(problem.message, hint, path) from None
    history, takes_units = History(path), pipeline.stages[0].role != "analyser"
    refusals = {case: _refusal(case, takes_units) for case in cases}
    sound = [case for case in cases if not refusals[case]]
    traces = dict(zip(sound, trace_each(pipeline, [case.input for case in sound]), strict=True))
    reached = {c.input for c, trace in traces.items() if c.is_goal and trace.output == c.expected}
    results = [
        _result(path, case, traces[case], history, case.input in reached)
        if case in traces
        else Result(path.stem, path, case.line, case.input, "error", error=refusals[case])
        for case in cases
    ]
    history.remember([result for result in results if result.status in ("passed", "reached")])
    return with_accents_noted(results)


def _refusal(case: Case, takes_units: bool) -> str:
    if case.fault:
        return str(Problem(case.fault, _LAYOUT))
    # The deformatter escapes any other input.
    return unescaped_sign(case.input, True) if takes_units and case.input[0] == "^" else ""


def _result(path: Path, case: Case, trace: Trace, history: History, has_reached: bool) -> Result:
    steps, earlier = [], list(history.stages(case.input))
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
        "error" if trace.error else _status(case, trace.output, history, has_reached),
        case.expected or "",
        trace.output,
        tuple(steps),
        str(trace.error or ""),
        note=_note(case),
    )


def _status(case: Case, output: str, history: History, has_reached_goal: bool) -> Status:
    if case.is_goal:
        return "reached" if output == case.expected else "goal"
    if output == case.expected or (has_reached_goal and case.expected is not None):
        return "passed"
    if case.expected is None or (case.is_padded and not history.has_passed(case)):
        return "new"
    return "failed"


def _note(case: Case) -> str:
    if case.says_goal and not case.is_goal:
        return f"for goals, the file's first line must be: {version_line(KIND, VERSION)}"
    if re.match(r"#\S", case.input):
        return "if this line is a comment, put a space after its #"
    if case.expected == "" and not case.is_padded:
        return "a tab with nothing after it expects no output"
    return ""
