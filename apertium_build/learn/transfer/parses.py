"""Reading from the trace of `rtx-proc -r` which rules were applied to which words."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from apertium_build.sources import stream
from apertium_build.sources.stream import Form

_APPLYING = re.compile(
    r"^Applying (output )?rule \d+ \((\d+) - line \d+\): (?:[^^\n]*? -> )?(\^.*)$"
    r"(\n -> rule was rejected)?",
    re.MULTILINE,
)
_DELIMITER = re.compile(r"\\.|\[(?:\\.|[^\\\]])*\]|([$^])", re.DOTALL)


class Application(NamedTuple):
    """A rule, by its place in the grammar, and the source words that it covered."""

    rule: int
    words: tuple[str, ...]


class Parse(NamedTuple):
    """All that the parser `tried`, with the words and chunks matched; and what it `kept`."""

    tried: dict[Application, tuple[Form, ...]]
    kept: list[Application]


def read_parse(trace: str) -> Parse:
    """Each rule must have its number for a name."""
    parse = Parse({}, [])
    for is_output, rule, trees, rejected in _APPLYING.findall(trace):
        application = Application(int(rule), tuple(unit[0] for unit in stream.units(trees)))
        if is_output:
            parse.kept.append(application)
        elif not rejected:
            parse.tried[application] = tuple(_roots(trees))
    return Parse(parse.tried, [each for each in parse.kept if each in parse.tried])


def _roots(trees: str) -> Iterator[Form]:
    """What patterns see of each tree: its source side if it has one, which is what comes first."""
    depth = 0
    for found in _DELIMITER.finditer(trees):
        if found[1] == "^" and (depth := depth + 1) == 1:
            yield Form.parse(trees[found.end() : found.end() + 500])
        depth -= found[1] == "$"
