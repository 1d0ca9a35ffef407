"""`apertium-build merge`: turn pairs' monodix copies into one language package."""

from __future__ import annotations

import argparse
import json
import os
import sys
from pathlib import Path
from typing import Any

from apertium_build.merge import changes, report
from apertium_build.merge.plan import Plan, plan_merge
from apertium_build.support import atomic
from apertium_build.support.errors import BuildError, shown

_DONE = {"create": "Wrote", "change": "Changed", "delete": "Deleted"}
_NOT_DONE = {"create": "Would write", "change": "Would change", "delete": "Would delete"}


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the command's arguments."""
    parser.add_argument("code", metavar="CODE", help="the language, as the pairs' files name it")
    parser.add_argument(
        "pairs",
        metavar="PAIR_DIR",
        type=Path,
        nargs="+",
        help="a pair with a copy; where copies generate a form differently, the earliest decides",
    )
    parser.add_argument(
        "--into",
        metavar="DIR",
        type=Path,
        required=True,
        help="the language's folder: a new one, or a package to add to",
    )
    parser.add_argument(
        "-n", "--dry-run", action="store_true", help="merge, check and report, but change nothing"
    )
    parser.add_argument(
        "--report",
        metavar="FILE",
        type=Path,
        help=f"write the full report here, in a dry run too (default: DIR/{report.FILE_NAME})",
    )
    parser.add_argument(
        "--remove-copies", action="store_true", help="delete the pairs' copies afterwards"
    )
    parser.add_argument(
        "--force",
        action="store_true",
        help="write even if the check finds a loss, or the --report file exists",
    )
    parser.add_argument("--json", action="store_true", help="print the whole report as JSON")


def run(args: argparse.Namespace) -> int:
    """Merge and check, then write, unless this is a dry run or the check failed."""
    if args.report and os.path.lexists(args.report) and not args.force:
        raise BuildError("this file exists already", "move it away, or name another", args.report)
    folders = [] if args.dry_run else [args.into, *args.pairs]
    changes.check_writable([*folders, *([args.report.parent] if args.report else [])])
    plan = plan_merge(args.code.removeprefix("apertium-"), args.pairs, args.into, _say)
    planned = changes.list_changes(plan, remove_copies=args.remove_copies)
    writes = not args.dry_run and (args.force or not plan.faults)
    data = report.as_data(plan, planned, written=writes)
    page = args.report
    if writes:
        page = page or changes.free_name(plan.language.root / report.FILE_NAME)
    if page:
        atomic.write_text(page, report.as_page(data))
    if writes:
        changes.apply(plan, planned)
    if args.json:
        print(json.dumps({**data, "report": page and shown(page)}, ensure_ascii=False, indent=2))
    else:
        print(report.as_page(data, brief=True))
        _print_summary(plan, data, page)
    if plan.faults:
        hint = "fix what the report lists as lost, and merge again; or add --force"
        outcome = "was written all the same" if writes else "was not written"
        raise BuildError(f"the merge failed its check, and {outcome}", "" if writes else hint)
    return 0


def _say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def _print_summary(plan: Plan, data: dict[str, Any], page: Path | None) -> None:
    verbs = _DONE if data["written"] else _NOT_DONE
    for file in data["files"]:
        backup = f", keeping the old one as {Path(file['backup']).name}" if file["backup"] else ""
        print(f"{verbs[file['action']]} {file['path']}{backup}")
    for pair in plan.pairs if data["written"] else ():
        if left := [path.name for path in pair.copies if path.exists()]:
            print(f"{pair.name} no longer needs {', '.join(left)}.")
        if (pair.root / "Makefile.am").exists():
            print(f"Build {pair.name} with scons from now on: its Makefile.am reads the old copy.")
    print(f"The full report is in {shown(page)}" if page else "For all of it, add --report FILE")
