"""The names, weights and patterns of the rules in an .rtx file."""

from __future__ import annotations

import re
from typing import NamedTuple

from apertium_build.support.errors import StrPath
from apertium_build.support.text import read_text

_QUOTED = r'"(?:\\.|[^"\\])*"'
_COMMENT = re.compile(rf"({_QUOTED}|\\.)|![^\n]*")
_NAME = rf"(?:{_QUOTED}|(?:\\.|[^\s!@$%()={{}}\[\]|/:;<>,.→?\"\\])+)"
_LIST = rf"\[{_NAME}\]"
_ELEMENT = re.compile(
    rf"\s*%?\s*(?:(\$?{_NAME}|{_LIST})@)?({_NAME})((?:\.(?:\${_NAME}(?:/{_NAME})?|{_LIST}|{_NAME}))*)"
)
_START = re.compile(rf"{_QUOTED}|\\.|(->|→|\|)\s*(?:({_QUOTED})(?!@))?\s*(?:(\d[\d.]*)\s*:)?")
_END = re.compile(r"\s*([{(?\[])")


class Element(NamedTuple):
    """One word or chunk of a pattern."""

    # Whether only some lemmas match.
    names_lemma: bool
    # The tags that it must start with. None stands for a list of tags, or for a wildcard.
    tags: tuple[str | None, ...]


class RulePattern(NamedTuple):
    """One alternative of a reduction rule. Its name is empty if it has none."""

    name: str
    weight: float
    elements: tuple[Element, ...]
    has_condition: bool
    line: int


def read_patterns(path: StrPath) -> list[RulePattern]:
    """In the file's order. What cannot be read is left out, for rtx-comp to report."""
    text = _COMMENT.sub(lambda found: found[1] or "", read_text(path, may_be_empty=True))
    patterns, line, counted = [], 1, 0
    for start in _START.finditer(text):
        elements, at = [], start.end()
        while start[1] and (element := _ELEMENT.match(text, at)):
            tags = [element[2], *re.findall(rf"\.({_LIST}|{_NAME})", element[3])]
            literal = (None if tag[0] in "[*" else _unquoted(tag) for tag in tags)
            elements.append(Element(bool(element[1]), tuple(literal)))
            at = element.end()
        if elements and (end := _END.match(text, at)):
            begins = start.end() - len(start[0][len(start[1]) :].lstrip())
            line, counted = line + text.count("\n", counted, begins), begins
            weight = float(re.match(r"\d*\.?\d*", start[3] or "0")[0])  # type: ignore[index]
            patterns.append(
                RulePattern(_unquoted(start[2] or ""), weight, tuple(elements), end[1] == "?", line)
            )
    return patterns


def _unquoted(name: str) -> str:
    return re.sub(r"\\(.)", r"\1", name[1:-1] if name.startswith('"') else name)
