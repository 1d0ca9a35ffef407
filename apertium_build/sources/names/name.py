"""One definition or use of a name, and where it stands in its file."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, Literal, NamedTuple

from apertium_build.support.spans import Span

if TYPE_CHECKING:
    from apertium_build.sources.xml_nodes import Node

NameKind = Literal[
    "tag",
    "lemma",
    "paradigm",
    "lexicon",
    "section",
    "set",
    "macro",
    "attribute",
    "category",
    "variable",
    "rule",
    "mode",
]
# A dictionary's left side is its source. "both" serves each side separately, as an <i> does.
# "unknown" may be of either side, or is carried from one to the other.
Side = Literal["source", "target", "both", "unknown"]

_WILDCARDS = ("*", "+", "?")
_LISTED = re.compile(rb"\[.*?\]|&\w+;|([^.\s()|\[&\\]+)")
_BRACKETED = re.compile(rb"&lt;([^&>]+)(?:&gt;|>)")


class Name(NamedTuple):
    """`text` has no escapes, and `span` covers the name as it is written, without quotes or < >."""

    kind: NameKind
    text: str
    span: Span
    # It means something only for tags and lemmas.
    side: Side = "both"
    # All of the element or statement that defines the name. A use has none.
    node: Span | None = None

    @property
    def is_definition(self) -> bool:
        return self.node is not None


def used(kind: NameKind, node: Node, attribute: str, side: Side = "both") -> Iterator[Name]:
    """The name in an attribute, if the element has one."""
    if text := node.get(attribute):
        yield Name(kind, text, node.value_span(attribute), side)


def defined(kind: NameKind, node: Node, attribute: str) -> Iterator[Name]:
    for name in used(kind, node, attribute):
        yield name._replace(node=node.span)


def listed_tags(node: Node, attribute: str, side: Side) -> Iterator[Name]:
    """The tags of an attribute such as tags="n.*.pl", has-tags="det pos" or tags="n.(m|f)"."""
    if node.get(attribute):
        for found in _LISTED.finditer(node.document.data, *node.value_span(attribute)):
            if found[1] and (tag := found[1].decode()) not in _WILDCARDS:
                yield Name("tag", tag, Span(*found.span()), side)


def bracketed_tags(node: Node, attribute: str, side: Side) -> Iterator[Name]:
    """The tags of an attribute that holds a piece of the stream, such as v="&lt;n&gt;"."""
    if "<" in node.get(attribute):
        for found in _BRACKETED.finditer(node.document.data, *node.value_span(attribute)):
            yield Name("tag", found[1].decode(), Span(*found.span(1)), side)
