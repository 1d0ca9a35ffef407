"""The names of a transfer file (.t1x to .t4x), and the side that each tag and lemma is on.

A literal has no side of its own. It takes that of the clips, variables and output that it meets.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from apertium_build.sources.names.name import (
    Name,
    NameKind,
    Side,
    bracketed_tags,
    defined,
    listed_tags,
    used,
)
from apertium_build.sources.xml_nodes import Node, read_nodes
from apertium_build.support.document import Document
from apertium_build.support.spans import Span

_DEFINITIONS: dict[str, NameKind] = {
    "def-cat": "category",
    "def-attr": "attribute",
    "def-var": "variable",
    "def-list": "set",
    "def-macro": "macro",
}
_USES: dict[str, tuple[NameKind, str]] = {
    "pattern-item": ("category", "n"),
    "var": ("variable", "n"),
    "append": ("variable", "n"),
    "list": ("set", "n"),
    "call-macro": ("macro", "n"),
}
_MEETINGS = (
    *("let", "append", "equal", "in", "contains-substring"),
    *("begins-with", "begins-with-list", "ends-with", "ends-with-list"),
)
_VALUES = ("clip", "var", "lit", "lit-tag")
_LEMMA_PARTS = ("lem", "lemh")
_ALL_TAGS = ("whole", "tags")
_BUILT_IN = (*_LEMMA_PARTS, *_ALL_TAGS, "lemq", "chname", "chcontent", "content")


class _Meeting(NamedTuple):
    """A statement or test that brings values together. `sides` grows as variables are followed."""

    nodes: list[Node]
    sides: set[Side]

    @property
    def variables(self) -> list[str]:
        return [node.get("n") for node in self.nodes if node.name in ("var", "append")]

    @property
    def clips(self) -> list[Node]:
        return [node for node in self.nodes if node.name == "clip"]


class Transfer:
    """Only the first stage sees the source language. Later stages have target words alone."""

    def __init__(self, document: Document) -> None:
        self._root = read_nodes(document)
        self._nodes = self._root.find()
        is_later = re.search(r"\.t[2-9]x", document.path.name)
        self._is_first = self._root.name == "transfer" and not is_later
        self._meetings = [self._meeting(each, set()) for each in self._root.find(*_MEETINGS)]
        # The values of an output do not meet each other: each meets the target side.
        written = (each for out in self._root.find("out") for each in out.find(*_VALUES))
        self._meetings += [self._meeting(each, {"target"}) for each in written]
        self._variables = _followed(self._meetings)

    def carries_all_tags(self) -> bool:
        """Whether a rule outputs all of a source word's tags, or compares them with a target's."""
        return any(
            clip.get("part") in _ALL_TAGS and clip.get("side") == "sl" and not self._is_bare(clip)
            for meeting in self._meetings
            if len(meeting.sides) > 1
            for clip in meeting.clips
        )

    def names(self) -> Iterator[Name]:
        for node in self._nodes:
            yield from self._plain_names(node)
        for meeting in self._meetings:
            yield from self._literals(meeting)
        yield from self._attribute_items()
        yield from self._list_items()

    def _plain_names(self, node: Node) -> Iterator[Name]:
        if kind := _DEFINITIONS.get(node.name):
            yield from defined(kind, node, "n")
        if use := _USES.get(node.name):
            yield from used(use[0], node, use[1])
        if node.name in ("clip", "case-of") and node.get("part") not in _BUILT_IN:
            yield from used("attribute", node, "part")
        elif node.name == "chunk":
            yield from used("variable", node, "namefrom")
            yield from used("variable", node, "case")
        elif node.name == "rule":
            yield rule_name(node, "id", "comment", "c")
        elif node.name == "def-var":
            yield from bracketed_tags(node, "v", _one(self._variables[node.get("n")]))
        elif node.name == "cat-item":
            side: Side = "source" if self._is_first else "target"
            yield from listed_tags(node, "tags", side)
            if self._root.name == "transfer":  # In later stages it names a chunk.
                yield from used("lemma", node, "lemma", side)

    def _literals(self, meeting: _Meeting) -> Iterator[Name]:
        side = _one(meeting.sides)
        is_about_lemmas = self._has_lemma(meeting)
        for node in meeting.nodes:
            if node.name == "lit-tag":
                yield from listed_tags(node, "v", side)
            elif node.name == "lit" and "<" in node.get("v"):
                yield from bracketed_tags(node, "v", side)
            elif node.name == "lit" and (is_about_lemmas or _starts_word(node)):
                yield from used("lemma", node, "v", side)

    def _attribute_items(self) -> Iterator[Name]:
        sides: dict[str, set[Side]] = defaultdict(set)
        for meeting in self._meetings:
            for clip in meeting.clips:
                sides[clip.get("part")].add(_one(meeting.sides))
        for item in self._root.find("attr-item"):
            yield from listed_tags(item, "tags", self._each(sides[_owner(item)]))

    def _list_items(self) -> Iterator[Name]:
        sides: dict[str, set[Side]] = defaultdict(set)
        of_lemmas = set()
        for meeting in self._meetings:
            for name in (node.get("n") for node in meeting.nodes if node.name == "list"):
                sides[name].add(_one(meeting.sides))
                if meeting.nodes[0].name == "in" and self._has_lemma(meeting):
                    of_lemmas.add(name)
        for item in self._root.find("list-item"):
            side = self._each(sides[_owner(item)])
            yield from bracketed_tags(item, "v", side)
            if _owner(item) in of_lemmas:
                yield from used("lemma", item, "v", side)

    def _meeting(self, node: Node, sides: set[Side]) -> _Meeting:
        meeting = _Meeting([node, *node.find()], sides)
        for clip in meeting.clips:
            meeting.sides.add("source" if self._is_first and clip.get("side") == "sl" else "target")
        return meeting

    def _has_lemma(self, meeting: _Meeting) -> bool:
        has_words = self._root.name != "interchunk"
        return has_words and any(clip.get("part") in _LEMMA_PARTS for clip in meeting.clips)

    def _each(self, sides: set[Side]) -> Side:
        """The side of a list whose users are on these sides. One that nothing uses fits both."""
        if "unknown" in sides:
            return "unknown"
        if not self._is_first:
            return "target"
        return next(iter(sides)) if len(sides) == 1 else "both"

    def _is_bare(self, clip: Node) -> bool:
        """Whether the clip's rule takes only words without tags there, as unknown words are."""
        rule = next((each for each in clip.ancestors() if each.name == "rule"), None)
        items = rule.find("pattern-item") if rule else []
        category = {str(at): each.get("n") for at, each in enumerate(items, 1)}.get(clip.get("pos"))
        members = [each for each in self._root.find("cat-item") if _owner(each) == category]
        return bool(members) and not any(each.get("tags") for each in members)


def transfer_names(document: Document) -> Iterator[Name]:
    return Transfer(document).names()


def rule_name(rule: Node, *attributes: str) -> Name:
    """A rule is known by the first of these attributes that it has, or else by its line."""
    for attribute in attributes:
        for name in defined("rule", rule, attribute):
            return name
    start = rule.span.start + 1
    span = Span(start, start + len(rule.name))
    return Name("rule", f"{rule.name} on line {rule.line}", span, node=rule.span)


def _followed(meetings: list[_Meeting]) -> dict[str, set[Side]]:
    """Spread sides through variables until nothing changes, and return each variable's sides."""
    sides: dict[str, set[Side]] = defaultdict(set)
    linked = [(meeting.sides, name) for meeting in meetings for name in meeting.variables]
    while unequal := [(met, name) for met, name in linked if met != sides[name]]:
        for met, name in unequal:
            sides[name] |= met
            met |= sides[name]
    return sides


def _one(sides: set[Side]) -> Side:
    """A value that meets neither side is only a mark that the rules keep for themselves."""
    return "unknown" if len(sides) > 1 else next(iter(sides), "target")


def _owner(item: Node) -> str:
    return item.parent.get("n") if item.parent else ""


def _starts_word(literal: Node) -> bool:
    after = next((each for each in literal.neighbours(1) if each.span > literal.span), None)
    if after is None or not any(map(str.isalpha, literal.get("v"))):
        return False
    return after.name == "lit-tag" or (
        after.name == "clip" and after.get("part") not in (*_LEMMA_PARTS, "whole")
    )
