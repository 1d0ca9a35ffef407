"""What the lexd compiler says of a lexicon that it refuses, at its line and in plain words."""

from __future__ import annotations

import re
from collections.abc import Iterable
from pathlib import Path

from apertium_build.sources.rules.tool_messages import located
from apertium_build.support.errors import Problem, did_you_mean
from apertium_build.support.text import read_lines

_HEADINGS = ("LEXICON", "PATTERN", "PATTERNS", "ALIAS")
_DEFINITION = r"\s*(?:LEXICON|PATTERN|ALIAS\s+\S+)\s+([^\s(\[#]+)"


def refusal(said: Iterable[str], path: Path) -> list[Problem]:
    """Nothing if lexd named no line."""
    lines = read_lines(path)
    return [_plainer(problem, lines) for problem in located(said, path)[0]]


def _plainer(problem: Problem, lines: list[str]) -> Problem:
    if found := re.match(r'lexicon or pattern "(.*)" is not defined', problem.message):
        names = [each[1] for line in lines if (each := re.match(_DEFINITION, line))]
        hint = did_you_mean(found[1], names) or f"add LEXICON {found[1]}, or fix the name"
        return problem._replace(hint=hint)
    if found := re.search(r"more than (\d+) components", problem.message):
        text = dict(enumerate(lines, 1)).get(problem.line or 1, "")
        first = next(iter(text.split()), "")
        hint = did_you_mean(first.upper(), _HEADINGS, 0.8) or (
            r"write a space within a word as \ and a space, and start a comment with #"
        )
        message = f"this entry has more parts than the {found[1]} that its lexicon takes"
        return problem._replace(message=message, hint=hint)
    if problem.message.endswith(" is empty"):
        return problem._replace(hint="give it an entry, or remove its LEXICON line")
    return problem
