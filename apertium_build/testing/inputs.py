"""What can be wrong with the input of a test itself."""

from __future__ import annotations

import re
from collections.abc import Sequence

from apertium_build.pipeline.coverage import decomposed_letters
from apertium_build.support.errors import Problem
from apertium_build.testing.results import Result

_ESCAPE_OR_BLANK = r"\\.|\[\[(?:\\.|[^\\\[\]])*\]\]|\[(?:\\.|[^\\\]])*\]"
_UNIT = r"\^(?:\\.|[^\\^${])*(?:\{(?:\\.|[^\\}])*\})?\$"


def unescaped_sign(text: str, has_units: bool, signs: str = "[^$") -> str:
    """An error for the first of `signs` that stands bare, in text that no deformatter reads."""
    rest = re.sub(
        f"(?s){_ESCAPE_OR_BLANK}|{_UNIT}" if has_units else f"(?s){_ESCAPE_OR_BLANK}", "", text
    )
    if not (sign := next((each for each in rest if each in signs), "")):
        return ""
    hint = f"put a backslash before it: \\{sign}"
    if has_units and sign in "^$":
        hint = f"each word must start with ^ and end with $; for the sign itself, write \\{sign}"
    return str(Problem(f"the {sign} in this line has a special meaning for Apertium", hint))


def with_accents_noted(results: Sequence[Result]) -> list[Result]:
    """Warn of each input whose accents are typed apart, if a word of it is then unknown."""
    noted = []
    for result in results:
        if any("*" in step.output for step in result.steps[:1]):
            warnings = decomposed_letters(result.input, result.path)
            placed = (each._replace(line=result.line) for each in warnings)
            result = result._replace(remarks=(*result.remarks, *placed))
        noted.append(result)
    return noted
