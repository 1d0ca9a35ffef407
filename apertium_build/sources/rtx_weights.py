"""The lexicalised weights of `rtx-comp -l`: lines of a rule's name, a weight and a pattern."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from apertium_build.sources.letter_case import simple_lower
from apertium_build.sources.rtx_patterns import (
    Element,
    RulePattern,
    TagPattern,
    covers,
    lemma_covers,
    with_names,
)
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
_NUMBER = r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|-?inf"
_LINE = re.compile(rf"([^\t]+)\t+ *({_NUMBER}) *\t+((?:{_ELEMENT} ?)+)")

# For each word or chunk, a lemma or "" for any, and tags such as n.*.
Pattern = tuple[tuple[str, str], ...]


class Weight(NamedTuple):
    """The weight, as it is written, of a rule where it matches `elements`."""

    rule: str
    weight: str
    elements: Pattern

    def __str__(self) -> str:
        return f"{self.rule}\t{self.weight}\t{pattern_text(self.elements)}\n"


def pattern_text(pattern: Pattern) -> str:
    return " ".join(f"{lemma}@{tags}" for lemma, tags in pattern)


def tags_of(text: str) -> TagPattern:
    return tuple(None if tag == "*" else tag for tag in text.split("."))


def comment_line(text: str) -> str:
    """The format has no comments, but rtx-comp ignores the weight of a rule that is not there."""
    return str(Weight(f"# {' '.join(text.split())}", "0", (("", "*"),)))


def read_weights(
    path: StrPath, rules_path: StrPath, rules: Sequence[RulePattern]
) -> tuple[list[Weight], list[Problem]]:
    """Those that fit the `rules`, and a warning for each other. rtx-comp hangs on a bad line."""
    weights, warnings = [], []
    names = {name for rule in rules for name in (rule.name, rule.label) if name}
    for number, line in enumerate(read_lines(path, may_be_empty=True), 1):
        if not line.strip() or (line.startswith("#") and line.partition("\t")[0] not in names):
            continue
        if not (found := _LINE.fullmatch(line.rstrip())):
            raise BuildError(
                "this is not a weight",
                "write a rule's name, a tab, a number, a tab, and a pattern such as el@det.* @n.*",
                path,
                number,
            )
        elements = re.findall(_ELEMENT, found[3])
        weight = Weight(found[1], found[2], tuple((a.lstrip(), b) for a, b in elements))
        weighed = _rules_of(weight, rules)
        if weighed and all(fits(weight.elements, rule) for rule in weighed):
            weights.append(weight)
            continue
        hint = "correct or remove this line, or learn the weights again"
        if weight.rule in names:
            fault = f"it matches words that the rule in {shown(rules_path)} does not"
        elif re.search(r" from .*, [0-9a-f]{6}$", weight.rule):
            fault = f"that rule of {shown(rules_path)} was changed or removed"
        else:
            fault = f"{shown(rules_path)} has no rule of that name"
            hint = did_you_mean(weight.rule, (rule.name for rule in rules)) or hint
        message = f'the weight for "{weight.rule}" is not used: {fault}'
        warnings.append(warning(message, hint, path, number, kind="stale-weight"))
    return weights, warnings


def fits(pattern: Pattern, rule: RulePattern) -> bool:
    """Whether it matches only what the rule does.

    The runtime applies a rule to whatever its weight's pattern matches. It still tests the rule's
    condition, so a pattern need not.
    """
    return len(pattern) == len(rule.elements) and all(map(_fits, pattern, rule.elements))


def for_compiler(
    text: str, rules: Sequence[RulePattern], weights: Sequence[Weight]
) -> tuple[str, str]:
    """The rules and the weights as rtx-comp must get them: it knows a rule only by its name."""
    labels = {weight.rule for weight in weights}
    names = {rule: rule.label for rule in rules if rule.label in labels}
    lines = [
        str(weight._replace(rule=name))
        for weight in weights
        for name in dict.fromkeys(names.get(rule, rule.name) for rule in _rules_of(weight, rules))
    ]
    return with_names(text, names), "".join(lines)


def _rules_of(weight: Weight, rules: Sequence[RulePattern]) -> list[RulePattern]:
    return [
        rule
        for rule in rules
        if weight.rule in (rule.name, rule.label) and len(rule.elements) == len(weight.elements)
    ]


def _fits(given: tuple[str, str], element: Element) -> bool:
    # rtx-comp puts a weight's lemma in lower case, but not a rule's.
    lemma, tags = simple_lower(given[0]), tags_of(given[1])
    if element.lemmas is not None and not any(lemma_covers(each, lemma) for each in element.lemmas):
        return False
    return any(covers(each, tags) for each in element.tag_patterns())
