"""Translating texts one stage at a time, each as if it were the only one."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from apertium_build.locate.tools import require_programs
from apertium_build.pipeline.process import Finished, in_parallel
from apertium_build.pipeline.stages import DEFORMATTER, REFORMATTER, Pipeline, Stage, StageError
from apertium_build.sources import stream
from apertium_build.support.errors import BuildError

# A stage that hangs on everything must not cost the time limit once for every line.
_MAX_HANGS = 2


class Step(NamedTuple):
    """The stream after one stage, and what it was when the test last passed, if that is known."""

    role: str
    command: str
    output: str
    expected: str | None = None


@dataclass
class Trace:
    """One text's way through a pipeline. If `error` is set, the steps end before the fault."""

    text: str
    steps: list[Step] = field(default_factory=list)
    output: str = ""
    error: BuildError | None = None


def first_mark(steps: Sequence[Step]) -> tuple[int, str] | None:
    """The position of the first step that produced an `@` or a `#`, and which it was."""
    for position in range(1, len(steps)):
        if mark := stream.new_mark(steps[position - 1].output, steps[position].output):
            return position, mark
    return None


def trace_each(pipeline: Pipeline, texts: Sequence[str]) -> list[Trace]:
    """What `echo TEXT | apertium MODE` does to each text.

    Taggers, grammars and transfer rules remember what they have read, so they are started anew
    for every text. Transducers do not, and are slow to load, so they see all texts at once.
    """
    require_programs([DEFORMATTER.program, REFORMATTER.program])
    traces = [Trace(text, output=text.replace("\0", "") + "\n") for text in texts]
    # A mode that starts after analysis, such as a generator, takes lexical units as they are.
    takes_units = pipeline.stages[0].role != "analyser"
    plain = [each for each in traces if not (takes_units and each.text.startswith("^"))]
    _advance(pipeline, DEFORMATTER, plain)
    for stage in pipeline.stages:
        for trace in _advance(pipeline, stage, traces):
            trace.steps.append(Step(stage.role, str(stage), _shown(trace.output)))
    _advance(pipeline, REFORMATTER, plain)
    for trace in traces:
        trace.output = "" if trace.error else trace.output.strip()
    return traces


def translate(pipeline: Pipeline, text: str) -> str:
    (trace,) = trace_each(pipeline, [text])
    if trace.error:
        raise trace.error
    return trace.output


def _advance(pipeline: Pipeline, stage: Stage, traces: list[Trace]) -> list[Trace]:
    """Put the traces that are still going through `stage`, and return those that come out."""
    going = [trace for trace in traces if not trace.error]
    if stage.forgets and len(going) > 1:
        try:
            outputs = pipeline.run_batch(stage, [trace.output for trace in going])
        except StageError:
            pass  # One at a time shows which texts are to blame.
        else:
            for trace, output in zip(going, outputs, strict=True):
                trace.output = output
            return going
    hangs: list[Finished] = []

    def attempt(trace: Trace) -> Finished:
        if len(hangs) >= _MAX_HANGS:
            return hangs[0]._replace(fault="hung on earlier lines, so this one was not tried")
        finished = pipeline.attempt(stage, trace.output)
        if finished.stopped:
            hangs.append(finished)
        return finished

    for trace, finished in zip(going, in_parallel(attempt, going), strict=True):
        trace.output = finished.output
        if finished.fault:
            trace.error = StageError(pipeline.mode, stage, finished)
    return [trace for trace in going if not trace.error]


def _shown(output: str) -> str:
    return output.replace("\0", "").rstrip().removesuffix("[\n]").removesuffix("[]").strip()
