"""`apertium-build why`: for each word, whether it translates, and if not, where to fix it."""

from __future__ import annotations

import argparse
import sys

from apertium_build.cli import mode_arguments
from apertium_build.explain.why.answer import ask
from apertium_build.explain.why.outcomes import Obstacle, Word
from apertium_build.pipeline.coverage import decomposed_letters
from apertium_build.pipeline.direction import translates
from apertium_build.pipeline.stages import Pipeline
from apertium_build.sources.stream import unescape
from apertium_build.support.colour import paint

_COLOURS = {"translated": "green", "analysed": "green", "generated": "green", "unknown": "yellow"}
_LOST_EARLY = ("unknown", "trimmed", "untranslated")

prepare = mode_arguments.shield_text


def configure(parser: argparse.ArgumentParser) -> None:
    mode_arguments.add_mode_arguments(parser)
    mode_arguments.add_text_argument(parser)


def run(args: argparse.Namespace) -> int:
    text = mode_arguments.text_of(args)
    built = mode_arguments.built_of(args, [args.mode])
    pipeline = Pipeline.load(built.root, args.mode, args.time_limit)
    for problem in decomposed_letters(text):
        print(problem, file=sys.stderr)
    answer = ask(pipeline, text, lambda: built.packages, is_current=bool(built.description))
    for problem in answer.messages:
        print(problem, file=sys.stderr)
    if args.json:
        mode_arguments.print_json(answer.as_json())
        return 0
    print(f"{text} -> {answer.output}")
    for word in answer.words:
        _print_word(word, is_translated=translates(pipeline))
    return 0


def _print_word(word: Word, *, is_translated: bool) -> None:
    heading = paint(word.heading, _COLOURS.get(word.status, "red"))
    if word.status == "translated" and word.translation:
        heading += f" as {word.translation}"
    elif word.status == "generated":
        heading += f" as {word.results[0]}"
    print(f"\n{paint(word.word, 'bold')}: {heading}")
    if word.other_translations:
        print(f"  the bidix also offers {', '.join(word.other_translations)}")
    if word.status == "unknown" and is_translated:
        print("  add it to the source language's dictionary, and then to the bidix;")
        print("  apertium-build add does both")
    elif word.status == "unknown":
        print("  add it to the language's dictionary, as apertium-build add does")
    if word.status == "analysed":
        kept = {each.lower() for each in word.results}
        readings = [unescape(each) for each in word.analyses]
        is_narrowed = bool(kept) and kept < {each.lower() for each in readings}
        for reading in readings:
            is_removed = is_narrowed and reading.lower() not in kept
            print(
                f"  {paint(reading, 'cyan')}{'  (removed by a later stage)' if is_removed else ''}"
            )
    for place in word.entries:
        print(f"    {place}")
    for obstacle in word.findings:
        _print_obstacle(obstacle, word)


def _print_obstacle(obstacle: Obstacle, word: Word) -> None:
    subject = " / ".join(obstacle.analyses) or obstacle.unit
    is_aside = bool(obstacle.analyses) and word.status not in _LOST_EARLY
    print(f"  {'another reading is lost: ' if is_aside else ''}{paint(subject, 'cyan')}")
    part = f"the part {obstacle.unit} of this join is missing: " if obstacle.part_of_join else ""
    print(f"    {part}{obstacle.message}")
    for place in obstacle.entries:
        print(f"    {place}")
    if obstacle.entry_to_add:
        print(f"    add to the bidix: {paint(obstacle.entry_to_add, 'green')}")
        print("    apertium-build add writes it with the tags that your translation needs")
