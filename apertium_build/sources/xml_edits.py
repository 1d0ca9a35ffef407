"""Edits to an XML source that follow its layout. A new element's text is given with no indent."""

from __future__ import annotations

import re

from apertium_build.sources.xml_nodes import Node
from apertium_build.support.spans import Edit, Span

_ESCAPES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;"})
_REST_OF_LINE = re.compile(rb"(?:[ \t]|<!--(?:(?!-->).)*-->)*\n", re.DOTALL)
_STEP = "  "


def escaped(text: str) -> str:
    return text.translate(_ESCAPES)


def escaped_value(text: str, quote: str = '"') -> str:
    """As it must stand between two of `quote`."""
    text = escaped(text).replace(quote, "&quot;" if quote == '"' else "&apos;")
    return text.replace("\t", "&#9;").replace("\n", "&#10;")


def indent_of(node: Node) -> str:
    """The white space that starts its line."""
    before = _line_up_to(node, node.span.start)
    return before[: len(before) - len(before.lstrip(" \t"))]


def insert_after(node: Node, text: str) -> Edit:
    """On a line of its own if `node` ends a line. A comment there stays with `node`."""
    rest = _REST_OF_LINE.match(node.document.data, node.span.end)
    if not rest:
        return node.document.insertion(node.span.end, text)
    return node.document.insertion(rest.end(), _gap_between(node) + _lines(text, indent_of(node)))


def insert_before(node: Node, text: str) -> Edit:
    before = _line_up_to(node, node.span.start)
    if before.strip():
        return node.document.insertion(node.span.start, text)
    line_start = node.span.start - len(before.encode())
    return node.document.insertion(line_start, _lines(text, before) + _gap_between(node))


def append_child(parent: Node, text: str) -> Edit:
    """As the last thing in `parent`. For one with no children, give all of them in one text."""
    if children := parent.children:
        return insert_after(children[-1], text)
    document, indent = parent.document, indent_of(parent)
    lines = _lines(text, indent + ("\t" if "\t" in indent else _STEP))
    if parent.is_self_closing:
        slash = Span(parent.span.end - 2, parent.span.end)
        return document.edit(slash, f">\n{lines}{indent}</{parent.name}>")
    before = _line_up_to(parent, parent.inner.end)
    if before.strip():
        return document.insertion(parent.inner.end, f"\n{lines}{indent}")
    return document.insertion(parent.inner.end - len(before.encode()), lines)


def remove(node: Node) -> Edit:
    """With its lines, if nothing else is on them."""
    before = _line_up_to(node, node.span.start)
    rest = re.compile(rb"[ \t]*\n").match(node.document.data, node.span.end)
    if before.strip() or not rest:
        return node.document.edit(node.span, "")
    return node.document.edit(Span(node.span.start - len(before.encode()), rest.end()), "")


def set_attribute(node: Node, name: str, value: str | None) -> Edit:
    """A new attribute comes last. A value of None takes it out."""
    document, present = node.document, list(node.attributes)
    ends = [node.span.start + 1 + len(node.name.encode())]
    ends += [node.attribute_span(each).end for each in present]
    if name not in present:
        added = "" if value is None else f' {name}="{escaped_value(value)}"'
        return document.insertion(ends[-1], added)
    if value is None:
        at = present.index(name)
        return document.edit(Span(ends[at], ends[at + 1]), "")
    span = node.value_span(name)
    return document.edit(span, escaped_value(value, chr(document.data[span.end])))


def _line_up_to(node: Node, offset: int) -> str:
    data = node.document.data
    return data[data.rfind(b"\n", 0, offset) + 1 : offset].decode()


def _lines(text: str, indent: str) -> str:
    return "".join(f"{indent}{line}\n" if line else "\n" for line in text.split("\n"))


def _gap_between(node: Node) -> str:
    """A blank line, where elements of several lines have one between them."""
    data, (start, end) = node.document.data, node.span
    if data.find(b"\n", start, end) < 0:
        return ""
    is_below_blank = re.search(rb"\n[ \t]*\n[ \t]*\Z", data[max(0, start - 200) : start])
    is_above_blank = re.compile(rb"[ \t]*\n[ \t]*\n").match(data, end)
    return "\n" if is_below_blank or is_above_blank else ""
