"""Joining learned selection rules to a pair's own, so that the pair's own win."""

from __future__ import annotations

from math import isfinite
from pathlib import Path

from lxml import etree

from apertium_build.support.errors import BuildError
from apertium_build.support.xml import Element, read_xml

_PARTS_OF_A_RULE = ("rule", "match", "select", "remove", "or", "repeat", "begin")
# lrx-proc adds up the weights of the rules that match. All learned rules together weigh this.
_ALL_LEARNED = 1e-7


def join_learned(own_path: Path, learned_path: Path) -> Element:
    """The pair's rules on their old lines, and then the learned ones with tiny weights."""
    own, rules = read_xml(own_path, keep_comments=True), _rules_of(learned_path)
    weights = [_weight(rule, learned_path) for rule in rules]
    scale = _ALL_LEARNED / (sum(map(abs, weights)) or 1)
    for rule in own.iter("rule"):
        if rule.get("weight", "1").strip("0. ") == "" and rule.get("weight"):
            rule.set("weight", f"{2 * _ALL_LEARNED:.20f}")
    home = own if own.tag == "rules" else etree.SubElement(own, "rules")
    for rule, weight in zip(rules, weights, strict=True):
        rule.set("weight", f"{weight * scale:.20f}")
        home.append(rule)
    return own


def _rules_of(path: Path) -> list[Element]:
    """Checked here, since lrx-comp would blame the pair's own file."""
    root = read_xml(path)
    for element in root.iter("*"):
        if element.tag not in ("lrx", "rules", *_PARTS_OF_A_RULE):
            message = f"<{element.tag!s}> cannot stand in a file of learned rules"
            hint = "move this rule to the pair's own .lrx, or remove it"
            raise BuildError(message, hint, path, element.sourceline)
    return list(root.iter("rule"))


def _weight(rule: Element, path: Path) -> float:
    try:
        if isfinite(weight := float(rule.get("weight") or 1)):
            return weight
    except ValueError:
        pass
    message = f'the weight "{rule.get("weight")}" is not a number'
    raise BuildError(message, "write one such as 1.5", path, rule.sourceline)
