"""Changing one side of an <i> or <p> in a dictionary, in a way that can be undone."""

from __future__ import annotations

from collections.abc import Sequence

from apertium_build.sources.xml_nodes import Node
from apertium_build.support.spans import Edit, Span

# The space shows that this was an <i>, so that it becomes one again when its sides agree.
_SPLIT = "<p >"


def side_edits(holder: Node, side: str, changes: Sequence[tuple[Span, str]]) -> list[Edit]:
    """Make `changes`, which lie in an <i>, <l> or <r>, on the "l" or "r" side alone."""
    document, before = holder.document, holder.document.text(holder.inner)
    after, reached = "", holder.inner.start
    for span, text in sorted(changes):
        after += document.text(Span(reached, span.start)) + text
        reached = span.end
    after += document.text(Span(reached, holder.inner.end))
    if holder.name == "i":
        left, right = (after, before) if side == "l" else (before, after)
        return [document.edit(holder.span, f"{_SPLIT}<l>{left}</l><r>{right}</r></p>")]
    pair = holder.parent or holder
    opposite = [document.text(each.inner) for each in pair.children if each != holder]
    if pair.written.startswith(_SPLIT) and opposite == [after]:
        return [document.edit(pair.span, f"<i>{after}</i>")]
    if holder.is_self_closing:
        return [document.edit(holder.span, f"<{holder.name}>{after}</{holder.name}>")]
    return [document.edit(span, text) for span, text in changes]


def put_before(node: Node, text: str) -> Edit:
    """`take_out` removes exactly what this puts in."""
    data = node.document.data
    indent = data[data.rfind(b"\n", 0, node.span.start) + 1 : node.span.start].decode()
    return node.document.insertion(
        node.span.start, text + ("" if indent.strip() else f"\n{indent}")
    )


def take_out(node: Node) -> Edit:
    """With the white space after it."""
    rest = node.document.data[node.span.end : node.span.end + 200]
    end = node.span.end + len(rest) - len(rest.lstrip())
    return node.document.edit(Span(node.span.start, end), "")
