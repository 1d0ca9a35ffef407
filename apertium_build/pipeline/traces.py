"""Translating texts one stage at a time, each as if it were the only one."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

from apertium_build.locate.tools import require_programs
from apertium_build.pipeline.process import Finished
from apertium_build.pipeline.stages import (
    DEFORMATTER,
    REFORMATTER,
    Pipeline,
    Stage,
    StageError,
    printed_by,
)
from apertium_build.sources import stream
from apertium_build.support.errors import BuildError, Problem


class Step(NamedTuple):
    """The stream after one stage, and what it was when the test last passed, if that is known."""

    role: str
    command: str
    output: str
    expected: str | None = None
    # What the stage wrote to standard error, though it ran to its end.
    errors: str = ""

    @property
    def has_changed(self) -> bool:
        """Whether it gives other words or readings than it did. Repeats and order do not count."""
        if self.expected is None or self.expected == self.output:
            return False
        was, now = (
            stream.with_readings_sorted(s, distinct=True) for s in (self.expected, self.output)
        )
        return was != now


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


def stage_messages(steps: Iterable[Step]) -> list[Problem]:
    """A warning for each stage that wrote to standard error."""
    return [printed_by(step.role, step.command, step.errors) for step in steps if step.errors]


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
    _finish(pipeline, pipeline.stages, traces, plain)
    return traces


def resume(pipeline: Pipeline, position: int, output: str) -> Trace:
    """The rest of a trace, had the stage at `position` given `output`, as a `Step` shows it."""
    # The reformatter takes ".[]" for the full stop that the deformatter added.
    trace = Trace(output, output=output.replace("\0", "").strip() + "[][\n]")
    _finish(pipeline, pipeline.stages[position + 1 :], [trace], [trace])
    return trace


def trace_units(pipeline: Pipeline, units: str) -> Trace:
    """The way of lexical units through stages that start after tagging."""
    trace = Trace(units, output=units + "\n")
    _finish(pipeline, pipeline.stages, [trace], [])
    trace.output = stream.unescape(trace.output)
    return trace


def translate(pipeline: Pipeline, text: str) -> str:
    (trace,) = trace_each(pipeline, [text])
    if trace.error:
        raise trace.error
    return trace.output


def _finish(
    pipeline: Pipeline, stages: Sequence[Stage], traces: list[Trace], plain: list[Trace]
) -> None:
    """Put `traces` through `stages`, and then the `plain` ones through the reformatter."""
    for stage in stages:
        for trace, errors in _advance(pipeline, stage, traces):
            trace.steps.append(Step(stage.role, str(stage), _shown(trace.output), errors=errors))
    _advance(pipeline, REFORMATTER, plain)
    for trace in traces:
        trace.output = "" if trace.error else trace.output.strip()


def _advance(pipeline: Pipeline, stage: Stage, traces: list[Trace]) -> list[tuple[Trace, str]]:
    """Put the unfailed traces through `stage`. Return those that come out, with its messages."""
    going = [trace for trace in traces if not trace.error]
    texts = [trace.output for trace in going]
    outcomes = None
    if stage.forgets and len(going) > 1:
        with suppress(StageError):  # One at a time shows which texts are to blame.
            outputs, messages = pipeline.run_flushed(stage, texts)
            outcomes = None if messages else [Finished(output, "") for output in outputs]
    came_out = []
    for trace, finished in zip(going, outcomes or pipeline.each_alone(stage, texts), strict=True):
        trace.output = finished.output
        if finished.fault:
            trace.error = StageError(pipeline.mode, stage, finished)
        else:
            came_out.append((trace, finished.errors))
    return came_out


def _shown(output: str) -> str:
    return output.replace("\0", "").rstrip().removesuffix("[\n]").removesuffix("[]").strip()
