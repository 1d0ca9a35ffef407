"""`apertium-build why`: for each word, whether it translates, and if not, where to mend it."""

from __future__ import annotations

import argparse
import sys

from apertium_build.cli import mode_arguments
from apertium_build.explain.why.answer import ask
from apertium_build.explain.why.findings import HEADINGS, Finding, Word
from apertium_build.pipeline.coverage import decomposed_letters
from apertium_build.pipeline.direction import Direction
from apertium_build.pipeline.stages import Pipeline
from apertium_build.support.colour import paint

_COLOURS = {"translated": "green", "unknown": "yellow"}
_LOST_EARLY = ("unknown", "trimmed", "untranslated")

prepare = mode_arguments.shield_text


def configure(parser: argparse.ArgumentParser) -> None:
    mode_arguments.add_mode_arguments(parser)
    mode_arguments.add_text_argument(parser)


def run(args: argparse.Namespace) -> int:
    text = mode_arguments.text_of(args)
    built = mode_arguments.built_of(args, [args.mode])
    direction = Direction.of(Pipeline.load(built.root, args.mode, args.time_limit))
    for problem in decomposed_letters(text):
        print(problem, file=sys.stderr)
    answer = ask(direction, text, lambda: built.packages, is_current=bool(built.description))
    for problem in answer.messages:
        print(problem, file=sys.stderr)
    if args.json:
        mode_arguments.print_json(answer.as_json())
        return 0
    print(f"{text} -> {answer.output}")
    for word in answer.words:
        heading, colour = HEADINGS[word.status], _COLOURS.get(word.status, "red")
        result = (
            f" as {word.translation}" if word.status == "translated" and word.translation else ""
        )
        print(f"\n{paint(word.word, 'bold')}: {paint(heading, colour)}{result}")
        if word.status == "unknown":
            print("  add it to the source language's dictionary, and then to the bidix")
        for finding in word.findings:
            _print_finding(finding, word)
    return 0


def _print_finding(finding: Finding, word: Word) -> None:
    subject = " / ".join(finding.analyses) or finding.unit
    is_aside = finding.dictionary in ("analyser", "bidix") and word.status not in _LOST_EARLY
    print(f"  {'another reading is lost: ' * is_aside}{paint(subject, 'cyan')}")
    part = f"the part {finding.unit} of this join is missing: " * finding.part_of_join
    print(f"    {part}{finding.message}")
    for place in finding.entries:
        print(f"    {place}")
    if finding.entry_to_add:
        print(f"    add to the bidix: {paint(finding.entry_to_add, 'green')}")
