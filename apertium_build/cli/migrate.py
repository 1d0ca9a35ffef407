"""`apertium-build migrate`: write the SConstruct of an Autotools package, and check it."""

from __future__ import annotations

import argparse
import json
import os
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any, TextIO

from apertium_build.locate.search import sconstruct_in
from apertium_build.migrate.migration import Migration, migrating
from apertium_build.scaffold.workflow import workflow_for
from apertium_build.support.atomic import write_text
from apertium_build.support.errors import BuildError, shown
from apertium_build.support.text import read_text

if TYPE_CHECKING:
    from apertium_build.migrate.compare import Difference
    from apertium_build.migrate.verify import BuildComparison

_LANGUAGE_OPTIONS = range(1, 10)
_MOST_TESTS_SHOWN = 10


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the command's arguments."""
    parser.add_argument(
        "folder", metavar="DIR", nargs="?", type=Path, default=Path(), help="default: this folder"
    )
    parser.add_argument(
        "--verify",
        action="store_true",
        help="build both ways in temporary copies, and compare the installed files and the tests; "
        "an SConstruct that exists already is checked as it is",
    )
    parser.add_argument(
        "-n", "--dry-run", action="store_true", help="print the SConstruct, and write nothing"
    )
    parser.add_argument("--force", action="store_true", help="replace files that exist")
    parser.add_argument(
        "--ci",
        action="store_true",
        help="also write a GitHub workflow that runs the tests, and in a language, `impact`",
    )
    parser.add_argument("--json", action="store_true", help="print the report as JSON")
    for number in _LANGUAGE_OPTIONS:
        summary = "for --verify, take the first language from DIR; likewise --with-lang2, ..."
        parser.add_argument(
            f"--with-lang{number}",
            metavar="DIR",
            type=lambda text: Path(os.path.expanduser(text)),
            help=summary if number == 1 else argparse.SUPPRESS,
        )


def run(args: argparse.Namespace) -> int:
    """Write or print the SConstruct; with --verify, fail if the two builds differ."""
    existing = sconstruct_in(args.folder)
    path = existing or args.folder / "SConstruct"
    is_kept = os.path.lexists(path) and not args.force
    if is_kept and not (args.verify or args.dry_run or args.ci):
        hint = "add --verify to check it, --dry-run to see a new one, or --force to replace it"
        raise BuildError("this file exists already", hint, path)
    is_kept = is_kept and (args.verify or args.ci)
    with migrating(args.folder) as migration:
        text = read_text(path) if is_kept else migration.text
        report: dict[str, Any] = {
            "package": migration.declaration.name,
            "sconstruct": text,
            "written": not (is_kept or args.dry_run),
            "lines_before": migration.lines_before,
            "lines_after": text.count("\n"),
            "warnings": [each.message for each in migration.warnings],
        }
        for warning in migration.warnings:
            _say(str(warning))
        if report["written"]:
            write_text(path, text)
        if args.dry_run and not (is_kept or args.json):
            print(text, end="", flush=True)
        done = "Keeping" if is_kept else "Would write" if args.dry_run else "Wrote"
        summary = (
            f"{done} {shown(path)}: {report['lines_after']} lines, in place of "
            f"{report['lines_before']} lines of Autotools"
        )
        out = sys.stderr if args.dry_run or args.json else sys.stdout
        print(summary, file=out, flush=True)
        if args.ci:
            report["workflow"] = _write_workflow(migration, args, out)
        verdict = None
        if args.verify:
            from apertium_build.migrate.verify import verify

            folders = {n: getattr(args, f"with_lang{n}") for n in _LANGUAGE_OPTIONS}
            verdict = verify(migration, text, {n: f for n, f in folders.items() if f}, _say)
    if args.json:
        report["verify"] = verdict and _as_json(verdict)
        print(json.dumps(report, ensure_ascii=False, indent=2))
    elif verdict:
        print("\n".join(_lines(verdict)))
    elif report["written"]:
        print("To check that it builds what make builds, run this again with --verify.")
    return 1 if verdict and verdict.failures else 0


def _write_workflow(migration: Migration, args: argparse.Namespace, out: TextIO) -> list[str]:
    """The names of the files that are written, or in a dry run would be."""
    declared, written = migration.declaration, []
    files = workflow_for(declared.code, [each.name for each in declared.languages])
    for name, text in files.items():
        path = args.folder / name
        if os.path.lexists(path) and not args.force:
            print(f"Keeping {shown(path)}; --force replaces it, and the SConstruct too", file=out)
            continue
        if not args.dry_run:
            path.parent.mkdir(parents=True, exist_ok=True)
            write_text(path, text)
        print(f"{'Would write' if args.dry_run else 'Wrote'} {shown(path)}", file=out)
        written.append(name)
    return written


def _say(line: str) -> None:
    print(line, file=sys.stderr, flush=True)


def _as_json(verdict: BuildComparison) -> dict[str, Any]:
    return {
        "passed": not verdict.failures,
        "identical": verdict.files.identical,
        "equivalent": verdict.files.equivalent,
        "added": verdict.files.added,
        "tests": {"make": verdict.tests_with_make, "scons": verdict.tests_with_scons},
        "trimming": [each._asdict() for each in verdict.trimming],
        "restoring": verdict.restoring,
        "excused": [each._asdict() for each in verdict.excused],
        "reordered": [each._asdict() for each in verdict.reordered],
        "failures": [each._asdict() for each in verdict.failures],
    }


def _lines(verdict: BuildComparison) -> Iterator[str]:
    files = verdict.files
    yield (
        f"Installed files: {len(files.identical)} identical, {len(files.equivalent)} equivalent, "
        f"{len(files.differences)} different"
    )
    if files.added:
        yield f"Only scons installs: {', '.join(Path(name).name for name in files.added)}"
    yield f"With make:  {verdict.tests_with_make}"
    yield f"With scons: {verdict.tests_with_scons}"
    if verdict.trimming:
        yield "\nExact trimming keeps an analysis only if the pair can translate it, which changes:"
        yield from _listed([each for each in verdict.trimming if not each.same_result])
        if unseen := sum(each.same_result for each in verdict.trimming):
            yield f"  the early stages of {unseen} of the tests, whose results stay the same"
        for line in verdict.restoring:
            place = "ahead of" if line.startswith("env.") else "to the arguments of"
            yield f"To trim as before, add this {place} env.Pair:\n  {line}"
    if verdict.excused:
        yield "\nThese differ, and scons is right:"
        yield from _listed(verdict.excused)
    if verdict.reordered:
        yield "\nThe transducers list the same results in another order, which changes:"
        yield from _listed(verdict.reordered)
        yield 'To keep the old order of an HFST language, declare it with compiler="hfst".'
    if verdict.failures:
        yield "\nThese differ, and trimming is not the cause:"
        yield from _listed(verdict.failures)
        yield "\nFAILED. Fix the SConstruct, then run `apertium-build migrate --verify` again."
    else:
        causes = {
            "exact trimming": verdict.trimming,
            "make's faults": verdict.excused,
            "the order of results": verdict.reordered,
        }
        apart = " and ".join(cause for cause, found in causes.items() if found)
        apart = apart and f", apart from {apart}"
        yield f"\nVerified: scons builds what make builds{apart}."


def _listed(differences: list[Difference]) -> Iterator[str]:
    tests = [each for each in differences if each.name.startswith("test/")]
    for each in differences:
        if each not in tests[_MOST_TESTS_SHOWN:]:
            yield f"  {each.name}: {each.summary}"
            yield from (f"    {example}" for example in (*each.examples, each.excuse) if example)
    if hidden := len(tests[_MOST_TESTS_SHOWN:]):
        yield f"  and {hidden} more tests; --json lists them all"
