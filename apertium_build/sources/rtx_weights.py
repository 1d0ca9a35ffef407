"""The lexicalised weights of `rtx-comp -l`: lines of a rule's name, a weight and a pattern."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from apertium_build.sources.rtx_patterns import RulePattern
from apertium_build.support.errors import (
    BuildError,
    Problem,
    StrPath,
    did_you_mean,
    shown,
    warning,
)
from apertium_build.support.text import read_lines

# A lemma may hold spaces, since it runs to the @.
_ELEMENT = r"([^@\t]*)@([^\s@]+)"
_LINE = re.compile(rf"([^\t]+)\t+ *(\d+(?:\.\d*)?) *\t+((?:{_ELEMENT} ?)+)")


class Weight(NamedTuple):
    """The weight of a rule where it matches `elements`: lemmas, or "" for any, with tags."""

    rule: str
    weight: float
    elements: tuple[tuple[str, str], ...]

    def __str__(self) -> str:
        pattern = " ".join(f"{lemma}@{tags}" for lemma, tags in self.elements)
        return f"{self.rule}\t{self.weight:g}\t{pattern}\n"


def comment_line(text: str) -> str:
    """The format has no comments, but rtx-comp ignores the weight of a rule that is not there."""
    return str(Weight(f"# {' '.join(text.split())}", 0, (("", "*"),)))


def read_weights(
    path: StrPath, rules_path: StrPath, rules: Sequence[RulePattern]
) -> tuple[list[Weight], list[Problem]]:
    """Those that fit the `rules`, and a warning for each other. rtx-comp hangs on a bad line."""
    weights, warnings = [], []
    for number, line in enumerate(read_lines(path, may_be_empty=True), 1):
        if not line.strip() or line.startswith("#"):
            continue
        if not (found := _LINE.fullmatch(line.rstrip())):
            raise BuildError(
                "this is not a weight",
                "write a rule's name, a tab, a number, a tab, and a pattern such as el@det.* @n.*",
                path,
                number,
            )
        elements = re.findall(_ELEMENT, found[3])
        weight = Weight(found[1], float(found[2]), tuple((a.lstrip(), b) for a, b in elements))
        named = [rule for rule in rules if rule.name == weight.rule]
        # The runtime would apply a rule to whatever its weight's pattern matches.
        fits = [_fits(weight, rule) for rule in named if len(rule.elements) == len(elements)]
        if fits and all(fits):
            weights.append(weight)
            continue
        fault = "has no rule of that name"
        hint = did_you_mean(weight.rule, (rule.name for rule in rules))
        if named:
            fault, hint = "gives that rule another pattern", ""
        message = f'the weight for "{weight.rule}" is not used: {shown(rules_path)} {fault}'
        hint = hint or "correct or remove this line, or learn the weights again"
        warnings.append(warning(message, hint, path, number, kind="stale-weight"))
    return weights, warnings


def _fits(weight: Weight, rule: RulePattern) -> bool:
    for (lemma, tags), element in zip(weight.elements, rule.elements, strict=True):
        given = tags.split(".")
        if element.names_lemma and not lemma:
            return False
        if None not in element.tags and tuple(given[: len(element.tags)]) != element.tags:
            return False
    return True
