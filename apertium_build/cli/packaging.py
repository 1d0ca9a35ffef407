"""`apertium-build packaging`: write a debian/ folder and a .spec for a source package."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path

from apertium_build.package.model import Package
from apertium_build.plan.description import describe
from apertium_build.release import debian, rpm
from apertium_build.release.credits import credits_of
from apertium_build.release.licences import lacking
from apertium_build.release.metadata import checked_revision
from apertium_build.release.needs import build_needs, build_system_needs
from apertium_build.release.tree import Tree, write_tree
from apertium_build.support.errors import BuildError, Problem, shown


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the command's arguments."""
    parser.add_argument(
        "folder", nargs="?", default=".", type=Path, metavar="DIR", help="a package or a workspace"
    )
    parser.add_argument("--only", choices=("debian", "spec"), help="write one of the two")
    parser.add_argument(
        "--revision", default="1", metavar="N", help="the packages' revision (default: 1)"
    )
    parser.add_argument("--force", action="store_true", help="replace files that exist already")


def run(args: argparse.Namespace) -> int:
    """Write the files of every package, or of none if one of them cannot have them."""
    revision = checked_revision(args.revision)
    description = describe(args.folder, ["--offline"])
    build_system, notes = build_system_needs()
    problems = list(description.problems)
    planned: list[tuple[Package, Tree]] = []
    errors: list[Problem] = []
    for package in description.packages:
        tools, warnings = build_needs(package)
        needs = [*build_system, *tools]
        files: Tree = {}
        try:
            credits = credits_of(package, [*description.packages, *description.joined])
            notes += lacking(package, credits)
            if args.only != "spec":
                files |= debian.debian_folder(package, credits, needs, revision)
            if args.only != "debian":
                files[f"{package.name}.spec"] = rpm.source_spec(package, credits, needs, revision)
        except BuildError as error:
            errors += error.problems
        errors += [] if args.force else _in_the_way(package, files)
        notes += warnings
        planned.append((package, files))
    if errors or not planned:
        raise BuildError.of(errors or problems)
    # The languages and tools need not be on this machine; but what is missing may hide a need.
    for problem in (*(each for each in problems if each.severity == "error"), *notes):
        print(problem._replace(severity="warning"), file=sys.stderr)
    for package, files in planned:
        write_tree(files, package.root)
        for name in files:
            print(f"Wrote {shown(package.root / name)}")
        if args.only != "spec" and debian.is_native(package):
            print(
                'The source format is "3.0 (native)". For "3.0 (quilt)", run `scons dist`, copy '
                f"the archive to\n{shown(debian.upstream_archive(package))}, "
                "and run this again with --force."
            )
    return 0


def _in_the_way(package: Package, files: Tree) -> list[Problem]:
    hint = "move it away, or replace it with --force"
    return [
        Problem("this file exists already, and differs", hint, package.root / name)
        for name, entry in files.items()
        if (package.root / name).exists() and (package.root / name).read_bytes() != entry.read()
    ]
