"""Running the tests of a test/MODE.tsv."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from apertium_build.package.model import STATE_FOLDER
from apertium_build.pipeline.stages import Pipeline
from apertium_build.pipeline.traces import Trace, trace_each
from apertium_build.support.errors import BuildError
from apertium_build.support.stored_json import read_notes, write_notes
from apertium_build.testing.results import Result, Status
from apertium_build.testing.tsv_files import Case


def run_cases(path: Path, cases: Sequence[Case], time_limit: float) -> list[Result]:
    """Run cases of the file `path` through the mode that it is named for."""
    root = path.absolute().parent.parent
    try:
        pipeline = Pipeline.load(root, path.stem, time_limit)
    except BuildError as error:
        fault = error.problems[0]
        hint = f"name a .tsv for the mode it tests; put other tables in a subfolder\n{fault.hint}"
        raise BuildError(fault.message, hint, path) from None
    earlier = _read_record(path)
    results = [
        _result(path, case, trace, earlier.get(case.input, []))
        for case, trace in zip(cases, trace_each(pipeline, [c.input for c in cases]), strict=True)
    ]
    remember_passed(path, [result for result in results if result.status == "passed"])
    return results


def remember_passed(path: Path, results: Sequence[Result]) -> None:
    """Keep each stage's output, so that a later failure can show the first that changed."""
    earlier = _read_record(path)
    now = {each.input: [[step.role, step.output] for step in each.steps] for each in results}
    if earlier | now != earlier:
        write_notes(_record_of(path), earlier | now)


def _result(path: Path, case: Case, trace: Trace, passed: list[list[str]]) -> Result:
    status: Status = "passed" if trace.output == case.expected else "failed"
    if case.expected is None:
        status = "new"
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
        case.expected or "",
        trace.output,
        tuple(steps),
        str(trace.error or ""),
    )


def _record_of(path: Path) -> Path:
    return path.absolute().parent.parent / STATE_FOLDER / "passed" / f"{path.stem}.json"


def _read_record(path: Path) -> dict[str, list[list[str]]]:
    """Each input's stages when it last passed. The record only helps, so damage is ignored."""
    with suppress(ValueError, TypeError):
        stored = read_notes(_record_of(path))
        return {text: [[str(a), str(b)] for a, b in steps] for text, steps in stored.items()}
    return {}
