"""What the compilers of rule files print, as problems with a line."""

from __future__ import annotations

import re
from collections.abc import Iterable
from pathlib import Path

from apertium_build.sources.places import is_about_a_name, one_for_each_cause
from apertium_build.support.errors import BuildError, Problem
from apertium_build.support.text import read_lines

_FIX_IT = "fix this, then run scons again"
_REFUSABLE = ("invalid-markup", "missing-semicolon", "undefined-sequence", "undefined-macro")
_FORMS = (
    r"(?P<severity>Error|Warning) at line (?P<line>\d+), column \d+: (?P<text>.*)",
    r"(?P<severity>Error|Warning) \((?P<line>\d+)\): (?P<text>.*)",
    r"(?P<severity>Error|Warning) (?:in .* )?on line (?P<line>\d+): (?P<text>.*)",
    r".*:(?P<line>\d+): .*validity (?P<severity>error) : (?P<text>.*)",
)


def located(lines: Iterable[str], path: Path) -> tuple[list[Problem], list[str]]:
    """The problems at a line of the file, and the tool's other lines."""
    problems, rest = [], []
    for line in lines:
        if found := next(filter(None, (re.fullmatch(form, line) for form in _FORMS)), None):
            number = checked_line(found["text"], path, int(found["line"]))
            problems.append(said(found["text"], path, number, found["severity"].lower()))
        else:
            rest.append(line)
    return problems, rest


def checked_line(text: str, path: Path, claimed: int) -> int | None:
    """A tool may give the line that it has read up to, which can be the end of the file.

    If its sentence quotes a name, the line is the nearest that has the name, at or above that one.
    """
    try:
        lines = read_lines(path)
    except BuildError:
        return claimed
    names = [first or second for first, second in re.findall(r"""'([^']+)'|"([^"]+)\"""", text)]
    for name in names:
        word = re.compile(rf"(?<![\w-]){re.escape(name)}(?![\w-])")
        holding = [at for at, line in enumerate(lines, 1) if name in line and word.search(line)]
        if holding:
            return max((at for at in holding if at <= claimed), default=holding[0])
    is_past_the_text = not "".join(lines[max(claimed - 1, 0) :]).strip()
    return None if is_past_the_text else claimed


def with_refusal(faults: list[Problem], reasons: list[Problem]) -> list[Problem]:
    """What to tell of a file that its tool refused, or nothing if no line can be blamed.

    Our words for a fault are the plainer, and a tool may give the line after it.
    """
    told = each_once(faults)
    is_foreseen = any(fault.severity == "error" for fault in told)
    for problem in (each for each in reasons if each.line):
        near = [
            at
            for at, fault in enumerate(told)
            if fault.path == problem.path and 0 <= (problem.line or 0) - (fault.line or 0) <= 1
            if fault.severity == "error"
            or fault.kind in _REFUSABLE
            or fault.message == problem.message
        ]
        if near and problem.severity == "error":
            at = max(near, key=lambda at: (told[at].severity == "error", told[at].line or 0))
            told[at] = told[at]._replace(severity="error")
        elif not near and not (is_foreseen and problem.kind == "tool-message"):
            told.append(problem)
    told.sort(key=lambda each: each.severity == "error")
    return told if told and told[-1].severity == "error" else []


def each_once(faults: Iterable[Problem]) -> list[Problem]:
    """A DTD and a check of our own may find the same. The first to find it words it."""
    unique: dict[object, Problem] = {}
    for fault in faults:
        unique.setdefault((fault.path, fault.line, fault.message), fault)
    listed = one_for_each_cause(unique.values(), is_about_a_name)
    return sorted(listed, key=lambda each: (str(each.path), each.line or 0))


def said(text: str, path: Path, line: int | None, severity: str, hint: str = "") -> Problem:
    """A tool's sentence, written as ours are."""
    text = re.sub(r"(?<!\w)'([^']+)'(?!\w)", r'"\1"', text.strip().rstrip(".!"))
    if text[1:2].islower():
        text = text[0].lower() + text[1:]
    hint = hint or (_FIX_IT if severity == "error" else "")
    return Problem(text, hint, path, line, severity, "tool-message")
