"""`apertium-build explain`: what a finding means, or the names of them all."""

from __future__ import annotations

import argparse
import json
import textwrap
from typing import Any

from apertium_build.lint import table
from apertium_build.lint.finding import Finding


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", nargs="?", help="as shown in [ ] after a message; else list all")
    parser.add_argument("--json", action="store_true", help="print the answer as JSON")


def run(args: argparse.Namespace) -> int:
    name = (args.name or "").strip("[] ").lower()
    if args.json:
        everything = {"findings": list(map(_as_json, table.FINDINGS.values()))}
        answer = _as_json(table.named(name)) if name else everything
        print(json.dumps(answer, indent=2, ensure_ascii=False))
    elif name:
        print(table.explained(name))
    else:
        for title, findings in sorted(table.SECTIONS.items()):
            print(title)
            for each in findings:
                start = textwrap.shorten(table.explanation_of(each), 60, placeholder=" …")
                print(f"  {each.name:<28} {each.severity:<8} {start}")
        print("For more on one of them: apertium-build explain NAME")
    return 0


def _as_json(finding: Finding) -> dict[str, Any]:
    example = finding.example
    return {
        "name": finding.name,
        "severity": finding.severity,
        "explanation": table.explanation_of(finding),
        "where": example and example.where,
        "wrong": example and table.tidy(example.wrong),
        "right": example and table.tidy(example.right),
        "fix": finding.fix and finding.fix.action,
    }
