"""`apertium-build verify`: check a bundle against its manifest."""

from __future__ import annotations

import argparse
import json
import sys
from pathlib import Path

from apertium_build.locate.tools import missing_programs
from apertium_build.release.manifest import verify


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the command's arguments."""
    parser.add_argument(
        "bundle", type=Path, metavar="BUNDLE", help="a .bundle.tar.gz, or its unpacked folder"
    )
    parser.add_argument("--json", action="store_true", help="print JSON")


def run(args: argparse.Namespace) -> int:
    """Fail if the bundle differs from its manifest. A program missing here is only a warning."""
    manifest, problems = verify(args.bundle)
    warnings = [
        each._replace(severity="warning") for each in missing_programs(manifest["programs"])
    ]
    if args.json:
        report = {
            "ok": not problems,
            "name": manifest["name"],
            "version": manifest["version"],
            "files": len(manifest["files"]),
            "errors": [each.message for each in problems],
            "warnings": [each.message for each in warnings],
        }
        print(json.dumps(report, indent=2))
    else:
        for problem in (*problems, *warnings):
            print(problem, file=sys.stderr)
        if not problems:
            count = len(manifest["files"])
            print(f"{manifest['name']} {manifest['version']}: all {count} files match the manifest")
    return 1 if problems else 0
