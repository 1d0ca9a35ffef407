"""Keeping one variant's rules in a transfer or lexical selection file."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from apertium_build.support.errors import BuildError
from apertium_build.support.xml import Element, read_xml

# On these elements, v is a value and not a mark.
_HAVE_VALUES = ("lit", "lit-tag", "list-item", "def-var", "with-param", "param")


def select_variant(path: Path, marks: Sequence[str]) -> Element:
    """The file without what `v` or `alt` gives to other variants. Line numbers do not change."""
    root = read_xml(path, keep_comments=True)
    for element in root.findall(".//*[@v]") + root.findall(".//*[@alt]"):
        for attribute in ("alt",) if element.tag in _HAVE_VALUES else ("v", "alt"):
            marked = element.attrib.pop(attribute, "").replace(",", " ").split()
            if marked and not marks:
                raise BuildError(
                    f'this is for the variant marked "{marked[0]}", but none is declared',
                    f'in SConstruct, add variants={{"NAME": "{marked[0]}"}}, where NAME is the\n'
                    "language as the names of its built files have it, such as pt or pt_BR",
                    path,
                    element.sourceline,
                )
            if marked and not set(marked) & set(marks):
                _blank_out(element)
    return root


def _blank_out(element: Element) -> None:
    from lxml import etree

    parent, previous = element.getparent(), element.getprevious()
    if parent is None:
        return
    lines = "\n" * etree.tostring(element).count(b"\n")
    if previous is None:
        parent.text = (parent.text or "") + lines
    else:
        previous.tail = (previous.tail or "") + lines
    parent.remove(element)
