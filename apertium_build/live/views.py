"""The status and a trace, as the page is given them."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from apertium_build.lint import listing
from apertium_build.live.checking import Judged
from apertium_build.live.loop import Loop, Status
from apertium_build.measure.diff import store, wording
from apertium_build.measure.diff.comparison import Comparison
from apertium_build.measure.impact import wording as impact_wording
from apertium_build.pipeline.stages import Pipeline
from apertium_build.pipeline.traces import Trace, first_mark
from apertium_build.sources import stream
from apertium_build.support.errors import shown
from apertium_build.testing.results import Result, tally
from apertium_build.testing.tsv_files import is_test_file

_MOST_LISTED = 200


def modes_of(status: Status) -> dict[str, Path]:
    """The modes that can run, the installed ones first, each with its package's folder."""
    modes = [(mode, each) for each in status.description.packages for mode in each.modes]
    modes.sort(key=lambda pair: (not pair[1].is_pair, not pair[0].install))
    return {mode.name: each.root for mode, each in modes if set(mode.files) <= set(each.outputs)}


def name_of(result: Result) -> str:
    """Names a test with its output, so that only an output that was seen can be accepted."""
    return store.digest(
        (str(result.path), result.suite, result.input, result.expected, result.actual)
    )


def of_status(status: Status, loop: Loop, first_mode: str | None) -> dict[str, object]:
    packages, tested, compared = status.description.packages, status.tested, status.compared
    return {
        "version": status.version,
        "builds": status.builds,
        "translator": status.translator,
        "phase": status.phase,
        "title": packages[0].name if len(packages) == 1 else loop.root.name,
        "modes": list(modes_of(status)),
        "first_mode": first_mode,
        "saved": [path.name for path in status.saved],
        "seconds": status.seconds,
        "failure": status.failure,
        "findings": _of_findings(status.findings),
        "tests": tested
        and {**_of_tests(tested.results), "problems": list(map(str, tested.problems))},
        "pairs": status.judged and _of_judged(status.judged),
        "has_corpus": bool(loop.settings.corpora),
        "changes": compared
        and {
            "modes": list(map(_of_comparison, compared.comparisons)),
            "problems": list(map(str, compared.problems)),
        },
    }


def of_trace(trace: Trace, pipeline: Pipeline) -> dict[str, object]:
    marked = first_mark(trace.steps)
    return {
        "stages": [
            {"stage": step.role, "command": step.command, "output": step.output}
            | {"messages": step.errors, "mark": marked[1] if marked and marked[0] == at else ""}
            for at, step in enumerate(trace.steps)
        ],
        "output": trace.output,
        # The text itself may have a ^ and a $ in it.
        "is_stream": pipeline.find("generator") is None and bool(stream.units(trace.output)),
        "error": trace.error and str(trace.error),
    }


def _of_findings(standings: Sequence[listing.Standing]) -> dict[str, object]:
    """The most urgent come first, so no new one is cut off by old ones."""
    count = listing.Count.of(standings)
    listed = listing.as_json(standings[:_MOST_LISTED])["findings"]
    return {**count._asdict(), "summary": str(count), "count": len(standings), "findings": listed}


def _of_tests(results: Sequence[Result]) -> dict[str, object]:
    unsettled = [result for result in results if result.status != "passed"]
    unsettled.sort(key=lambda result: result.status == "goal")
    return {
        "count": len(results),
        "failing": sum(result.is_failure for result in results),
        "unsettled": len(unsettled),
        "tally": tally(results),
        "listed": list(map(_of_result, unsettled[:_MOST_LISTED])),
    }


def _of_result(result: Result) -> dict[str, object]:
    step = result.first_changed
    return {
        "name": name_of(result),
        "place": f"{shown(result.path)}:{result.line}",
        **{
            name: _as_read(result, getattr(result, name))
            for name in ("input", "expected", "actual")
        },
        **{name: getattr(result, name) for name in ("status", "error", "gold", "note", "refusal")},
        "mode": result.suite,
        "stage": step and step.role,
    }


def _as_read(result: Result, text: str) -> str:
    """The lines of tests.json are in the stream's notation, even where they are plain text."""
    return text if is_test_file(result.path) or stream.units(text) else stream.unescape(text)


def _of_judged(judged: Judged) -> dict[str, object] | None:
    if not judged.verdicts:
        return {"problems": list(map(str, judged.problems))} if judged.problems else None
    verdict = judged.verdicts[0]
    return {
        "headline": impact_wording.headline(verdict),
        "pairs": [
            {"name": each.name, "status": each.status, "summary": impact_wording.pair_summary(each)}
            for each in verdict.pairs
        ],
        "causes": [
            {"summary": each.summary, "details": "\n".join(impact_wording.cause_lines(each))}
            for each in verdict.causes[:_MOST_LISTED]
        ],
    }


def _of_comparison(found: Comparison) -> dict[str, object]:
    return {
        **found.as_json(),
        "headline": wording.headline(found),
        "counts": list(wording.counts(found)),
    }
