"""Transfer rules that can never apply: of the longest matches, the first rule in the file wins."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from apertium_build.sources.rules.markup import Markup
from apertium_build.support.errors import Problem, Related
from apertium_build.support.xml import Element


class _Item(NamedTuple):
    """A <cat-item>. In either part, * stands for one or more of anything."""

    lemma: str
    tags: tuple[str, ...]

    def covers(self, other: _Item) -> bool:
        """Whether it matches every word that `other` does."""
        return _covers(self.tags, other.tags) and _covers(tuple(self.lemma), tuple(other.lemma))


class _Rules:
    """The rules of one length so far. A set of them is a number, with one bit for each."""

    def __init__(self, length: int) -> None:
        self.elements: list[Element] = []
        # For each place in the pattern, the rules that have each category there.
        self.users: list[dict[str, int]] = [{} for _ in range(length)]

    def add(self, element: Element, pattern: list[str]) -> None:
        for users, category in zip(self.users, pattern, strict=True):
            users[category] = users.get(category, 0) | 1 << len(self.elements)
        self.elements.append(element)


def hidden_rules(markup: Markup) -> Iterator[Problem]:
    root = markup.root
    categories = {
        each.get("n", ""): [_item(item) for item in each] for each in root.iterfind("*/def-cat")
    }
    by_first_tag: dict[tuple[str, ...], list[tuple[str, _Item]]] = {}
    for name, items in categories.items():
        for item in items:
            by_first_tag.setdefault(item.tags[:1], []).append((name, item))

    @cache
    def covering(category: str) -> set[frozenset[str]]:
        """For each of the category's items, the categories that match all that it does."""
        return {
            frozenset(
                name
                for start in {item.tags[:1], ("*",)}
                for name, other in by_first_tag.get(start, ())
                if other.lemma in ("*", item.lemma) or "*" in other.lemma
                if other.covers(item)
            )
            for item in categories.get(category, ())
        }

    rejecting = _may_reject(root)
    by_length: dict[int, _Rules] = {}
    for rule in root.iterfind("section-rules/rule"):
        pattern = [item.get("n", "") for item in rule.iterfind("pattern/pattern-item")]
        earlier = by_length.setdefault(len(pattern), _Rules(len(pattern)))
        # For each way to choose an item at every place so far, the earlier rules that match it.
        rivals = {(1 << len(earlier.elements)) - 1}
        for users, category in zip(earlier.users, pattern, strict=True):
            if 0 in rivals or len(rivals) > 1000:
                rivals = {0}
                break
            here = {sum(users.get(name, 0) for name in names) for names in covering(category)}
            rivals = {before & now for before in rivals for now in here}
        if pattern and rivals and 0 not in rivals:
            winners = sorted({(each & -each).bit_length() - 1 for each in rivals})
            yield _hidden(markup, rule, [earlier.elements[number] for number in winners])
        elif rule not in rejecting:
            earlier.add(rule, pattern)


def _hidden(markup: Markup, rule: Element, winners: list[Element]) -> Problem:
    pattern = " ".join(item.get("n", "") for item in rule.iter("pattern-item"))
    first = f"the rule on line {markup.line(winners[0])}"
    match = f"and {len(winners) - 1} more above match" if winners[1:] else "matches"
    related = (
        Related("this rule wins", markup.path, markup.line(each), markup.span(each))
        for each in winners
    )
    return markup.fault(
        rule,
        "hidden-rule",
        f'this rule for "{pattern}" never applies: {first} {match} all that it does',
        "move it above that rule, make its pattern differ, or remove it",
    )._replace(related=tuple(related))


def _item(element: Element) -> _Item:
    if tags := element.get("tags"):
        return _Item(element.get("lemma") or "*", tuple(re.split(r"(?<!\\)\.", tags)))
    return _Item(element.get("name") or "*", ())


def _covers(wide: tuple[str, ...], narrow: tuple[str, ...]) -> bool:
    if wide == narrow or (wide == ("*",) and narrow):
        return True
    # How much of `narrow` the start of `wide` can stand for.
    taken = {0}
    for part in wide:
        if part == "*":
            taken = set(range(min(taken) + 1, len(narrow) + 1))
        else:
            taken = {count + 1 for count in taken if narrow[count : count + 1] == (part,)}
        if not taken:
            return False
    return len(narrow) in taken


def _may_reject(root: Element) -> set[Element]:
    """The rules that may hand their words on to another rule, by themselves or through a macro."""
    found: set[Element] = set()
    pending = list(root.iter("reject-current-rule"))
    while pending:
        for body in pending.pop().iterancestors("rule", "def-macro"):
            if body not in found and body.tag == "def-macro":
                pending += [c for c in root.iter("call-macro") if c.get("n") == body.get("n")]
            found.add(body)
    return found
