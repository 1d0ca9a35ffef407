"""`apertium-build eval`: coverage and error rates of a mode on a text with a reference."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path

from apertium_build.cli import mode_arguments
from apertium_build.measure.evaluation import evaluate
from apertium_build.pipeline.stages import Pipeline
from apertium_build.project.dictionaries import source_of
from apertium_build.support.colour import paint, painted
from apertium_build.words.missing_words.ranking import MissingWord, missing_words

_MOST_MISSING = 20


def configure(parser: argparse.ArgumentParser) -> None:
    mode_arguments.add_mode_arguments(parser)
    parser.add_argument("source", metavar="SOURCE", type=Path, help="the text to translate")
    parser.add_argument("reference", metavar="REFERENCE", type=Path, help="a good translation")


def run(args: argparse.Namespace) -> int:
    built = mode_arguments.built_of(args, [args.mode])
    pipeline = Pipeline.load(built.root, args.mode, args.time_limit)
    score, warnings, analyser, coverage = evaluate(pipeline, args.source, args.reference)
    missing = missing_words(coverage, source_of(analyser, built.packages), _MOST_MISSING)
    if args.json:
        words = [word.as_json() for word in missing]
        mode_arguments.print_json({"mode": args.mode, **score._asdict(), "missing_words": words})
    else:
        print(f"Source words               {score.words:6}")
        print(f"Coverage before trimming   {score.coverage_untrimmed:6.2f} %")
        print(f"Coverage after trimming    {score.coverage:6.2f} %")
        for name, plain, starred in (
            ("WER", score.wer, score.wer_with_stars),
            ("PER", score.per, score.per_with_stars),
        ):
            print(f"{name:<27}{plain:6.2f} %  ({starred:.2f} % if every *word is wrong)")
        if score.chrf is not None:
            print(f"chrF                       {score.chrf:6.2f}")
        if score.bleu is not None:
            print(f"BLEU                       {score.bleu:6.2f}    ({score.bleu_signature})")
        _print_missing(missing)
    for problem in warnings:
        print(painted(problem, sys.stderr), file=sys.stderr)
    return 0


def _print_missing(words: list[MissingWord]) -> None:
    if words:
        guessed = ", and the paradigms that fit best" * any(word.guesses for word in words)
        print(f"\nThe most frequent words that the language lacks{guessed}:")
    for word in words:
        print(f"{word.words:6}  {paint(', '.join(word.forms), 'bold')}")
        if word.guesses:
            best, *others = word.guesses
            rest = ", ".join(guess.paradigm for guess in others)
            print(f"        {best.entry}{paint(f'  or {rest}' * bool(rest), 'dim')}")
