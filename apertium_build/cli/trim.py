"""`apertium-build trim`: lt-trim's command line, on the exact trimmer."""

from __future__ import annotations

import argparse
import sys

from apertium_build import fst


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "analyser", metavar="ANALYSER", help="an lttoolbox binary, AT&T text or an HFST transducer"
    )
    parser.add_argument("bidix", metavar="BIDIX", help="the compiled bilingual dictionary")
    parser.add_argument(
        "output",
        metavar="OUT",
        help="an lttoolbox binary, unless it ends in .hfst, .att or .att.gz",
    )
    parser.add_argument(
        "-s",
        "--match-section",
        action="append",
        default=[],
        metavar="ID@TYPE",
        help="trim this section only against the bidix section of the same name",
    )
    parser.add_argument(
        "-e",
        "--tilde-joins",
        action="store_true",
        help="~ separates words, as it does when the mode runs apertium-pretransfer -e",
    )
    parser.add_argument(
        "--keep",
        action="append",
        default=[],
        metavar="LEMMA",
        help="keep this lemma, or lemma<tag>, though the bidix lacks it",
    )
    parser.add_argument(
        "--separable",
        action="append",
        default=[],
        metavar="FILE",
        help="keep the parts of the multiwords in this compiled lsx dictionary",
    )


def run(args: argparse.Namespace) -> int:
    result = fst.trim_file(
        args.analyser,
        args.bidix,
        args.output,
        tilde_joins=args.tilde_joins,
        match_sections=map(_as_utf8, args.match_section),
        keep=map(_as_utf8, args.keep),
        separable=args.separable,
    )
    for problem in result.warnings:
        print(problem, file=sys.stderr)
    report = sys.stderr if args.output == "/dev/stdout" else sys.stdout
    print(_as_utf8(f"{args.output}: {result.summary}"), file=report)
    return 0


def _as_utf8(argument: str) -> str:
    """The argument as it was typed, even where the locale says ASCII."""
    return argument.encode(errors="surrogateescape").decode(errors="replace")
