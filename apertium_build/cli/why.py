"""`apertium-build why`: for each word, whether it translates, and if not, where to mend it."""

from __future__ import annotations

import argparse
import sys

from apertium_build.checks.coverage import decomposed_letters
from apertium_build.checks.why.answer import ask
from apertium_build.checks.why.findings import Finding, Word
from apertium_build.cli import mode_arguments
from apertium_build.cli.mode_arguments import paint
from apertium_build.pipeline.direction import Direction
from apertium_build.pipeline.stages import Pipeline

_HEADINGS = {
    "translated": ("translated", "green"),
    "unknown": ("not in the language", "yellow"),
    "trimmed": ("in the language, but trimmed", "red"),
    "untranslated": ("in the analyser, but not in the bidix", "red"),
    "not-generated": ("translated, but not generated", "red"),
}


def configure(parser: argparse.ArgumentParser) -> None:
    mode_arguments.add_mode_arguments(parser)
    mode_arguments.add_text_argument(parser)


def run(args: argparse.Namespace) -> int:
    text = mode_arguments.text_of(args)
    built = mode_arguments.built_of(args, [args.mode])
    direction = Direction.of(Pipeline.load(built.root, args.mode, args.time_limit))
    for problem in decomposed_letters(text):
        print(problem, file=sys.stderr)
    answer = ask(direction, text, lambda: built.packages)
    if args.json:
        mode_arguments.print_json(answer.as_json())
        return 0
    print(f"{text} -> {answer.output}")
    for word in answer.words:
        heading, colour = _HEADINGS[word.status]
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
    is_aside = finding.dictionary == "bidix" and word.status in ("translated", "not-generated")
    print(f"  {'another reading is lost: ' * is_aside}{paint(subject, 'cyan')}")
    part = f"the part {finding.unit} of this join is missing: " * finding.part_of_join
    print(f"    {part}{finding.message}")
    for place in finding.entries:
        print(f"    {place}")
    if finding.entry_to_add and finding.cause != "out-of-date":
        print(f"    add to the bidix: {paint(finding.entry_to_add, 'green')}")
