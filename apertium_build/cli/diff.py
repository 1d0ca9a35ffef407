"""`apertium-build diff`: the lines of a text whose translation changed since a git revision."""

from __future__ import annotations

import argparse
import shutil
import sys
import tempfile
from collections.abc import Collection
from functools import partial
from pathlib import Path

from apertium_build.cli import mode_arguments
from apertium_build.measure.diff import wording
from apertium_build.measure.diff.comparison import Comparison, Request
from apertium_build.measure.diff.scope import comparisons
from apertium_build.plan.building import Built, package_folder
from apertium_build.support.colour import painted


def configure(parser: argparse.ArgumentParser) -> None:
    mode_arguments.add_mode_arguments(parser)
    parser.add_argument("file", metavar="FILE", type=Path, help="a plain text, or - to read it in")
    parser.add_argument(
        "--against", default="HEAD", metavar="REV", help="a git revision (default: %(default)s)"
    )
    parser.add_argument(
        "--reference", type=Path, metavar="FILE", help="a good translation, to judge the changes by"
    )
    parser.add_argument("--all", action="store_true", help="show every change, and every line")


def run(args: argparse.Namespace) -> int:
    if str(args.file) != "-" and args.file.is_file():
        return _report(args, args.file)
    # A pipe can be read only once, and each pair reads the text.
    with tempfile.NamedTemporaryFile(prefix="text-") as copy:
        with sys.stdin.buffer if str(args.file) == "-" else open(args.file, "rb") as pipe:
            shutil.copyfileobj(pipe, copy)
        copy.flush()
        return _report(args, Path(copy.name))


def _report(args: argparse.Namespace, text: Path) -> int:
    def build(folder: Path, modes: Collection[str]) -> Built:
        there = argparse.Namespace(**{**vars(args), "directory": folder})
        return mode_arguments.built_of(there, modes)

    tell = partial(print, file=sys.stderr)
    request = Request(text, args.against, args.time_limit, tell=tell, reference=args.reference)
    if args.all:
        request = request._replace(most_changes=None, most_examples=None)
    done: list[Comparison] = []
    failed = False
    for found in comparisons(package_folder(args.directory), args.mode, request, build):
        if not isinstance(found, Comparison):
            if found.path == text:
                found = found._replace(path=args.file)
            print(painted(found, sys.stderr), file=sys.stderr)
            failed |= found.severity == "error"
            continue
        if not args.json:
            print(
                *[""] * bool(done), *wording.describe(found, in_full=args.all), sep="\n", flush=True
            )
        done.append(found)
    if args.json:
        mode_arguments.print_json({"modes": [each.as_json() for each in done]})
    return int(failed or not done)
