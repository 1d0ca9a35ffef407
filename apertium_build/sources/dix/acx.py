"""ACX files: letters that an analyser accepts in place of others."""

from __future__ import annotations

import unicodedata

from apertium_build.sources.lookalikes import named
from apertium_build.support.errors import BuildError, Problem, StrPath
from apertium_build.support.xml import Element, read_xml

_EXAMPLE = """write <char value="'"><equiv-char value="’"/></char> inside <analysis-chars>"""


def read_acx(path: StrPath) -> dict[int, list[int]]:
    """For each code point, its equivalents in ascending order."""
    problems = []

    def code_point(element: Element, tag: str) -> int:
        value = element.get("value", "")
        if element.tag == tag and len(value) == 1:
            return ord(value)
        message = f'the value of <{tag}> must be one character, not "{value}"'
        hint = _EXAMPLE
        if element.tag != tag:
            message = f"<{element.tag!s}> stands where <{tag}> should"
        elif any(map(unicodedata.combining, value)):
            message += f", which is {' and '.join(map(named, value))}"
            if len(composed := unicodedata.normalize("NFC", value)) == 1:
                hint = f'write the single letter "{composed}" ({named(composed)})'
        problems.append(Problem(message, hint, path, element.sourceline))
        return 0

    equivalents: dict[int, list[int]] = {}
    for char in read_xml(path):
        letter = code_point(char, "char")
        if others := {code_point(other, "equiv-char") for other in char}:
            # lt-comp keeps the first of two lists for one letter.
            equivalents.setdefault(letter, sorted(others))
    if problems:
        raise BuildError.of(problems)
    return equivalents
