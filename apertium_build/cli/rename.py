"""`apertium-build rename`: a new name for a tag, paradigm or lemma, in a language and its pairs."""

from __future__ import annotations

import argparse
import sys
from collections import Counter
from functools import partial
from pathlib import Path

from apertium_build.cli.mode_arguments import print_json
from apertium_build.measure import impact
from apertium_build.measure.impact import wording
from apertium_build.plan.building import package_folder
from apertium_build.project import Project
from apertium_build.support.errors import Problem, counted, shown
from apertium_build.words.rename import Renaming, plan_rename


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("subject", choices=("tag", "paradigm", "lemma"), help="what to rename")
    parser.add_argument("old", metavar="OLD", help="its name now")
    parser.add_argument("new", metavar="NEW", help="its new name")
    parser.add_argument(
        "-d", "--directory", type=Path, default=Path(), metavar="DIR", help="the package's folder"
    )
    parser.add_argument("--language", metavar="CODE", help="in a pair: whose name it is")
    parser.add_argument("--dry-run", action="store_true", help="show the edits, and make none")
    parser.add_argument("--no-check", action="store_true", help="do not run impact afterwards")
    parser.add_argument("--json", action="store_true", help="print JSON")


def run(args: argparse.Namespace) -> int:
    project = Project.open(package_folder(args.directory), trusted=True)
    plan = plan_rename(project, args.subject, args.old, args.new, args.language)
    difference = plan.changes.diff() if args.dry_run else ""
    is_checked = bool(plan.pairs) and not (args.dry_run or args.no_check or plan.is_copy)
    before = impact.snapshot(plan.root) if is_checked else None
    if not args.dry_run:
        plan.changes.apply()
    if not args.json:
        print(difference, end="")
        print("\n".join(_described(plan, args.dry_run)), flush=True)
    verdict = (
        impact.check(plan.root, before, tell=partial(print, file=sys.stderr)) if before else None
    )
    if args.json:
        checked = verdict.as_json() if verdict else None
        print_json(
            {**_as_json(plan), "applied": not args.dry_run, "diff": difference, "impact": checked}
        )
    elif verdict:
        print("", *wording.describe(verdict), sep="\n")
    elif not (args.dry_run or args.no_check):
        print("\nTo check the result, run: scons test")
    return int(verdict is not None and not verdict.is_sound)


def _described(plan: Renaming, is_dry_run: bool) -> list[str]:
    counts = _edit_counts(plan)
    verb = "Would rename" if is_dry_run else "Renamed"
    what = f'the {plan.language} {plan.subject} "{plan.old}" to "{plan.new}"'
    lines = [f"{verb} {what} in {counted(len(counts), 'file')}:"]
    tests = Counter(path.parent for path in counts if "test" in path.parts[-3:-1])
    for path, count in counts.items():
        if path.parent not in tests:
            lines.append(f"  {shown(path)}: {counted(count, 'edit')}")
    lines += [f"  {shown(folder)}/: {counted(count, 'file')}" for folder, count in tests.items()]
    if plan.subject != "paradigm" and not plan.pairs:
        lines.append(
            "No pair that uses it was found. To name one, add used_by=[...] to Language()."
        )
    lines += map(str, plan.notes)
    if plan.undecided:
        lines += [
            f"\n{counted(len(plan.undecided), 'place')} to look at:",
            *map(str, plan.undecided),
        ]
    return lines


def _edit_counts(plan: Renaming) -> dict[Path, int]:
    counts = Counter(Path(edit.path) for edit in plan.changes.edits)
    return {path: counts[path] or 1 for path in sorted(plan.changes.paths)}


def _as_json(plan: Renaming) -> dict[str, object]:
    def row(problem: Problem) -> dict[str, object]:
        return {key: getattr(problem, key) for key in ("path", "line", "message", "hint")}

    return {
        "kind": plan.subject,
        "old": plan.old,
        "new": plan.new,
        "language": plan.language,
        "pairs": plan.pairs,
        "files": [{"path": path, "edits": count} for path, count in _edit_counts(plan).items()],
        "notes": list(map(row, plan.notes)),
        "undecided": list(map(row, plan.undecided)),
    }
