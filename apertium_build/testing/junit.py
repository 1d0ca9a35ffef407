"""Test results and findings as JUnit XML, which CI services read."""

from __future__ import annotations

import os
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import groupby
from pathlib import Path

from lxml import etree

from apertium_build.support import atomic
from apertium_build.support.errors import Problem
from apertium_build.support.xml import Element, read_xml
from apertium_build.testing.results import Result

_ELEMENTS = {
    "failed": "failure",
    "error": "error",
    "new": "skipped",
    "tolerated": "skipped",
    "goal": "skipped",
}
_MESSAGES = {
    "failed": "the output is not the expected one",
    "error": "the pipeline did not finish",
    "new": "there is no expected output yet",
    "goal": "this goal is not reached yet",
    "tolerated": "the output is not the expected one, but AP_REGTEST_MIN accepts it",
}


def write_junit(target: Path, packages: Mapping[str, Sequence[Result]], top: Path) -> None:
    """Write one suite for each test file of each package, naming files from `top`."""
    root = etree.Element("testsuites", _counts([r for each in packages.values() for r in each]))
    for package, results in packages.items():
        for (suite, path), grouped in groupby(results, lambda result: (result.suite, result.path)):
            name, lines = _legal(f"{package}.{suite}"), list(grouped)
            element = etree.SubElement(root, "testsuite", {"name": name, **_counts(lines)})
            for result in lines:
                case = etree.SubElement(
                    element,
                    "testcase",
                    classname=name,
                    name=_legal(f"{result.line}: {result.input}"),
                    file=_legal(os.path.relpath(path, top)),
                    line=str(result.line),
                )
                if tag := _ELEMENTS.get(result.status):
                    outcome = etree.SubElement(case, tag, message=_MESSAGES[result.status])
                    outcome.text = _legal(result.explanation())
    _write(target, root)


def write_findings(
    target: Path, problems: Sequence[Problem], top: Path, *, after_tests: bool = False
) -> None:
    """Write one suite, in which each finding is a failed case. `after_tests` keeps their suites."""
    root = read_xml(target) if after_tests else etree.Element("testsuites")
    errors = sum(problem.severity == "error" for problem in problems)
    counts = {
        "tests": len(problems) or 1,
        "failures": len(problems) - errors,
        "errors": errors,
        "skipped": 0,
    }
    suite = etree.SubElement(root, "testsuite", name="lint")
    for name, count in counts.items():
        suite.set(name, str(count))
        root.set(name, str(int(root.get(name, 0)) + count))
    for problem in problems:
        file = _legal(os.path.relpath(problem.path or top, top))
        name = f"{file}:{problem.line}" if problem.line else file
        case = etree.SubElement(
            suite,
            "testcase",
            classname=f"lint.{problem.kind or problem.severity}",
            name=_legal(f"{name}: {problem.message}"),
            file=file,
            line=str(problem.line or 1),
        )
        tag = "error" if problem.severity == "error" else "failure"
        etree.SubElement(case, tag, message=_legal(problem.message)).text = _legal(str(problem))
    if not problems:
        # Some services take a file with no case for a run that broke down.
        etree.SubElement(suite, "testcase", classname="lint", name="no findings")
    _write(target, root)


def _write(target: Path, root: Element) -> None:
    xml = etree.tostring(root, encoding="UTF-8", xml_declaration=True, pretty_print=True)
    atomic.write_bytes(target, xml)


def _counts(results: Sequence[Result]) -> dict[str, str]:
    counts = Counter(_ELEMENTS.get(result.status) for result in results)
    return {
        "tests": str(len(results)),
        "failures": str(counts["failure"]),
        "errors": str(counts["error"]),
        "skipped": str(counts["skipped"]),
    }


def _legal(text: str) -> str:
    """XML cannot hold most control characters, even escaped."""
    return re.sub("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]", "\ufffd", text)
