"""`apertium-build eval`: coverage and error rates of a mode on a text with a reference."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path

from apertium_build.checks.evaluation import evaluate
from apertium_build.cli import mode_arguments


def configure(parser: argparse.ArgumentParser) -> None:
    mode_arguments.add_mode_arguments(parser)
    parser.add_argument("source", metavar="SOURCE", type=Path, help="the text to translate")
    parser.add_argument("reference", metavar="REFERENCE", type=Path, help="a good translation")


def run(args: argparse.Namespace) -> int:
    score, warnings = evaluate(mode_arguments.pipeline_of(args), args.source, args.reference)
    if args.json:
        mode_arguments.print_json({"mode": args.mode, **score._asdict()})
    else:
        print(f"Source words               {score.words:6}")
        print(f"Coverage before trimming   {score.coverage_untrimmed:6.2f} %")
        print(f"Coverage after trimming    {score.coverage:6.2f} %")
        for name, plain, starred in (
            ("WER", score.wer, score.wer_with_stars),
            ("PER", score.per, score.per_with_stars),
        ):
            print(f"{name:<27}{plain:6.2f} %  ({starred:.2f} % if every *word is wrong)")
        if score.bleu is not None:
            print(f"BLEU                       {score.bleu:6.2f}    ({score.bleu_signature})")
    for problem in warnings:
        print(problem, file=sys.stderr)
    return 0
