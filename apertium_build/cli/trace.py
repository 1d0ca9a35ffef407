"""`apertium-build trace`: the stream after each stage of a mode, and the rules that fired."""

from __future__ import annotations

import argparse
import re
import shutil
import textwrap

from apertium_build.cli import mode_arguments
from apertium_build.explain.fired_rules import FiredRule, rules_fired
from apertium_build.explain.why.answer import as_given_to
from apertium_build.pipeline.stages import Pipeline
from apertium_build.pipeline.traces import Trace, first_mark, stage_messages, trace_each
from apertium_build.support.colour import on_terminal, paint

_PARTS = re.compile(
    r"(?P<red>(?:(?<=[\s/^])|^)(?:\\?@|#)[^\s<$/]*)"
    r"|(?P<yellow>(?:(?<=[\s/^])|^)\*[^\s<$/]+)"
    r"|\\.|(?P<cyan>(?:<[^<>]*>)+)|(?P<dim>[$^/{}])"
)

prepare = mode_arguments.shield_text


def configure(parser: argparse.ArgumentParser) -> None:
    mode_arguments.add_mode_arguments(parser)
    mode_arguments.add_text_argument(parser)


def run(args: argparse.Namespace) -> int:
    text = mode_arguments.text_of(args)
    built = mode_arguments.built_of(args, [args.mode])
    pipeline = Pipeline.load(built.root, args.mode, args.time_limit)
    (trace,) = trace_each(pipeline, [as_given_to(pipeline, text)])
    rules = rules_fired(pipeline, trace, built.packages)
    marked = first_mark(trace.steps)
    if args.json:
        mode_arguments.print_json(
            {
                "mode": args.mode,
                "input": trace.text,
                "stages": [
                    {
                        "stage": step.role,
                        "command": step.command,
                        "output": step.output,
                        "errors": step.errors,
                        "rules": [rule._asdict() for rule in fired],
                    }
                    for step, fired in zip(trace.steps, rules, strict=True)
                ],
                "output": None if trace.error else trace.output,
                "first_mark": marked and {"index": marked[0], "mark": marked[1]},
                "error": trace.error and str(trace.error),
            }
        )
    else:
        _print(trace, marked, rules)
    if trace.error:
        raise trace.error
    return 0


def _print(trace: Trace, marked: tuple[int, str] | None, rules: list[list[FiredRule]]) -> None:
    rows = [("input", trace.text), *((step.role, step.output) for step in trace.steps)]
    rows += [] if trace.error else [("output", trace.output)]
    margin = max(len(label) for label, _ in rows) + 2
    for position, (label, text) in enumerate(rows, -1):
        lines = text.split("\n")
        if on_terminal():
            width = max(20, shutil.get_terminal_size().columns - margin)
            wrapper = textwrap.TextWrapper(width, break_long_words=False, break_on_hyphens=False)
            lines = [part for line in lines for part in wrapper.wrap(line)]
        lines = [_PARTS.sub(_coloured, line) for line in lines]
        if 0 <= position < len(trace.steps):
            lines += [paint(f"· {rule}", "dim") for rule in rules[position]]
            for message in stage_messages([trace.steps[position]]):
                lines += [paint(f"! {line}", "yellow") for line in message.hint.splitlines()]
        if marked and position == marked[0]:
            command = trace.steps[position].command
            lines.append(paint(f"↑ the first {marked[1]} comes from here: {command}", "red"))
        print(paint(label.ljust(margin), "bold") + ("\n" + " " * margin).join(lines))


def _coloured(part: re.Match[str]) -> str:
    return paint(part[0], part.lastgroup) if part.lastgroup else part[0]
