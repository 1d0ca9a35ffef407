"""`apertium-build impact`: what the edits to a language break in the pairs that use it."""

from __future__ import annotations

import argparse
import sys
from functools import partial
from pathlib import Path

from apertium_build.cli import mode_arguments
from apertium_build.measure import impact
from apertium_build.measure.impact import wording
from apertium_build.plan.building import package_folder
from apertium_build.project import package_root


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--against", default="HEAD", metavar="REV", help="a git revision (default: %(default)s)"
    )
    mode_arguments.add_folder_and_time_limit(parser)
    parser.add_argument("--all", action="store_true", help="list all that broke, not only examples")
    parser.add_argument(
        "--offline", action="store_true", help="do not fetch or update the git URLs of used_by"
    )
    parser.add_argument("--junit", type=Path, metavar="FILE", help="also write JUnit XML")
    form = parser.add_mutually_exclusive_group()
    form.add_argument("--json", action="store_true", help="print the answer as JSON")
    form.add_argument(
        "--markdown", action="store_true", help="print it for the summary of a pull request"
    )


def run(args: argparse.Namespace) -> int:
    """It fails if anything broke, or if a pair could not be checked."""
    root = package_root(package_folder(args.directory))
    verdict = impact.check(
        root,
        args.against,
        fetch=not args.offline,
        time_limit=args.time_limit,
        tell=partial(print, file=sys.stderr),
    )
    if args.json:
        mode_arguments.print_json(verdict.as_json())
    else:
        form = wording.markdown if args.markdown else wording.describe
        print("\n".join(form(verdict, in_full=args.all)))
    if args.junit:
        from apertium_build.measure.impact.junit import write_verdict

        write_verdict(args.junit, verdict, root)
    return int(not verdict.is_sound)
