"""`apertium-build trace`: the stream after each stage of a mode."""

from __future__ import annotations

import argparse
import re
import shutil
import textwrap

from apertium_build.cli import mode_arguments
from apertium_build.cli.mode_arguments import paint
from apertium_build.pipeline.traces import Trace, first_mark, trace_each

_PARTS = re.compile(
    r"(?P<red>(?:(?<=[\s/^])|^)(?:\\?@|#)[^\s<$/]*)"
    r"|(?P<yellow>(?:(?<=[\s/^])|^)\*[^\s<$/]+)"
    r"|\\.|(?P<cyan>(?:<[^<>]*>)+)|(?P<dim>[$^/{}])"
)


def configure(parser: argparse.ArgumentParser) -> None:
    mode_arguments.add_mode_arguments(parser)
    mode_arguments.add_text_argument(parser)


def run(args: argparse.Namespace) -> int:
    (trace,) = trace_each(mode_arguments.pipeline_of(args), [mode_arguments.text_of(args)])
    marked = first_mark(trace.steps)
    if args.json:
        mode_arguments.print_json(
            {
                "mode": args.mode,
                "input": trace.text,
                "stages": [
                    {"stage": step.role, "command": step.command, "output": step.output}
                    for step in trace.steps
                ],
                "output": None if trace.error else trace.output,
                "first_mark": marked and {"index": marked[0], "mark": marked[1]},
                "error": trace.error and str(trace.error),
            }
        )
    else:
        _print(trace, marked)
    if trace.error:
        raise trace.error
    return 0


def _print(trace: Trace, marked: tuple[int, str] | None) -> None:
    rows = [("input", trace.text), *((step.role, step.output) for step in trace.steps)]
    rows += [] if trace.error else [("output", trace.output)]
    margin = max(len(label) for label, _ in rows) + 2
    for position, (label, text) in enumerate(rows, -1):
        lines = text.split("\n")
        if mode_arguments.on_terminal():
            width = max(20, shutil.get_terminal_size().columns - margin)
            wrapper = textwrap.TextWrapper(width, break_long_words=False, break_on_hyphens=False)
            lines = [part for line in lines for part in wrapper.wrap(line)]
        lines = [_PARTS.sub(_coloured, line) for line in lines]
        if marked and position == marked[0]:
            command = trace.steps[position].command
            lines.append(paint(f"↑ the first {marked[1]} comes from here: {command}", "red"))
        print(paint(label.ljust(margin), "bold") + ("\n" + " " * margin).join(lines))


def _coloured(part: re.Match[str]) -> str:
    return paint(part[0], part.lastgroup) if part.lastgroup else part[0]
