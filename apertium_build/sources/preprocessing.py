"""What our preprocessors of XML share."""

from __future__ import annotations

import re
from functools import lru_cache
from pathlib import Path

from lxml import etree

from apertium_build.sources.derived import Derived, Replacement
from apertium_build.sources.xml_nodes import Node, read_nodes
from apertium_build.support.document import Document
from apertium_build.support.spans import Span
from apertium_build.support.text import read_saved
from apertium_build.support.xml import Element, parse_xml

DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>'
# A pair may select from some 25 files, and comes back to each for its next variant.
_KEPT_FILES = 32
_ASIDE = re.compile(rb"<!--.*?-->|<\?.*?\?>|(<!\[CDATA\[.*?\]\]>)", re.DOTALL)


def read_root(path: Path) -> Node:
    """The file's root, with its own entities spelt out. It is read once for all its variants."""
    saved = read_saved(path)
    latest = _latest(path)
    if (root := latest.get(saved)) is None:
        root = _read_version(path, saved)
        latest.clear()
        latest[saved] = root
    return root


@lru_cache(maxsize=_KEPT_FILES)
def _latest(path: Path) -> dict[bytes, Node]:
    """One version of each file, so that a session of edits does not pile them up."""
    return {}


def _read_version(path: Path, saved: bytes) -> Node:
    document = Document(path, saved)
    if b"<!ENTITY" in document.data:
        document = Document(path, on_its_lines(parse_xml(document.data, path, keep_comments=True)))
    return read_nodes(document)


def on_its_lines(root: Element) -> bytes:
    """The element as a file, with each line where it was in the source, for tools' messages."""
    above = DECLARATION.encode() + b"\n" * ((root.sourceline or 1) - 1)
    return above + etree.tostring(root, encoding="utf-8") + b"\n"


def started(root: Node) -> Derived:
    """A result in which the root, copied next, is on the line where it was."""
    result = Derived()
    above = root.document.data.count(b"\n", 0, root.span.start)
    result.write(DECLARATION + "\n" * above, root.document, Span(0, 0))
    return result


def comments_in(document: Document, span: Span) -> list[Replacement]:
    """Changes that take out comments and processing instructions."""
    found = _ASIDE.finditer(document.data, *span)
    return [(Span(*each.span()), "") for each in found if not each[1]]
