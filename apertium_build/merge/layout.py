"""Moving XML elements about without losing the indentation, comments or credit around them."""

from __future__ import annotations

from collections.abc import Iterator
from copy import deepcopy

from lxml import etree

from apertium_build.support.xml import Element


def is_comment(node: Element) -> bool:
    return isinstance(node, etree._Comment)


def comment(text: str) -> Element:
    """A comment that says `text`, as nearly as XML allows."""
    while "--" in text:
        text = text.replace("--", "- -")
    return etree.Comment(f" {text} ")


def space_before(node: Element) -> str:
    previous, parent = node.getprevious(), node.getparent()
    if previous is not None:
        return previous.tail or ""
    return "" if parent is None else parent.text or ""


def _set_space_before(node: Element, space: str | None) -> None:
    if (previous := node.getprevious()) is not None:
        previous.tail = space
    elif (parent := node.getparent()) is not None:
        parent.text = space


def _new_line_as(node: Element) -> str:
    return "\n" + space_before(node).rpartition("\n")[2]


def append(parent: Element, node: Element, space: str) -> None:
    """Make `node` the last child, after `space`. The closing tag keeps its indentation."""
    parent.append(node)
    node.tail = space_before(node) or "\n"
    _set_space_before(node, space)


def insert_above(anchor: Element, node: Element) -> None:
    node.tail = _new_line_as(anchor)
    anchor.addprevious(node)


def remove(node: Element) -> None:
    _set_space_before(node, node.tail)
    if (parent := node.getparent()) is not None:
        parent.remove(node)


def move_children(source: Element, target: Element, heading: str) -> None:
    """Append all of `source` to `target`, laid out as it was, under a comment."""
    children = [(node, space_before(node)) for node in source]
    if children:
        append(target, comment(heading), "\n" + _new_line_as(children[0][0]))
    for node, space in children:
        append(target, node, space)


def absorb(twin: Element, duplicate: Element) -> None:
    """Remove `duplicate`, after giving `twin` whatever people wrote on it, in it or beside it."""
    copy_credit(twin, duplicate)
    known = {_words(node) for node in _comments_of(twin)}
    for node in _comments_of(duplicate):
        if _words(node) not in known:
            known.add(_words(node))
            insert_above(twin, deepcopy(node))
        remove(node)
    remove(duplicate)


def copy_credit(twin: Element, duplicate: Element) -> None:
    """Add the author and comment attributes of `duplicate` to those of `twin`."""
    for name, separator in (("a", ", "), ("c", "; ")):
        for node in duplicate.iter("l", "r") if name == "c" else ():
            add_to_attribute(twin, name, node.get(name), separator)
        add_to_attribute(twin, name, duplicate.get(name), separator)
    if duplicate.get("lm") and not twin.get("lm"):
        twin.set("lm", duplicate.get("lm", ""))


def add_to_attribute(element: Element, name: str, value: str | None, separator: str) -> None:
    if value:
        present = element.get(name)
        values = [*(present.split(separator) if present else []), *value.split(separator)]
        element.set(name, separator.join(dict.fromkeys(values)))


def _comments_of(element: Element) -> list[Element]:
    """The comments on the lines above it, inside it, and after it on its last line."""
    return [*reversed(list(_above(element))), *element.iter(etree.Comment), *_beside(element)]


def _above(element: Element) -> Iterator[Element]:
    for node in element.itersiblings(preceding=True):
        if not is_comment(node) or "\n" not in space_before(node):
            return
        yield node


def _beside(element: Element) -> Iterator[Element]:
    for node in element.itersiblings():
        if not is_comment(node) or "\n" in space_before(node):
            return
        yield node


def _words(node: Element) -> str:
    return " ".join((node.text or "").split())


def serialised(root: Element) -> bytes:
    """The whole document, in UTF-8."""
    tree = root.getroottree()
    nodes = [*reversed(list(root.itersiblings(preceding=True))), root, *root.itersiblings()]
    lines = ['<?xml version="1.0" encoding="UTF-8"?>', tree.docinfo.doctype]
    lines += [etree.tostring(node, encoding="unicode", with_tail=False) for node in nodes]
    return "".join(f"{line}\n" for line in lines if line).encode()
