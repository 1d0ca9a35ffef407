"""Keeping one variant's rules in a rule file, and finding marks that no variant has."""

from __future__ import annotations

import re
from collections.abc import Sequence
from pathlib import Path

from apertium_build.support.errors import BuildError, Problem, did_you_mean, warning
from apertium_build.support.text import read_clean
from apertium_build.support.xml import Element, read_xml

# On these elements, v is a value and not a mark.
_HAVE_VALUES = ("lit", "lit-tag", "list-item", "def-var", "with-param", "param")
_OPEN_TAG = re.compile(rb"""<([\w-]+)(?:\s+[\w:-]+\s*=\s*(?:"[^"]*"|'[^']*'))*\s*""")
_MARK = re.compile(rb"""\s(v[lr]?|alt)\s*=\s*("[^"<]*"|'[^'<]*')""")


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


def undeclared_marks(path: Path, declared: Sequence[str]) -> list[Problem]:
    """A warning for each mark that is not `declared`, at its first use.

    The text is searched rather than parsed, since a dictionary may be very large.
    """
    text = re.sub(rb"(?s)<!--.*?-->", lambda c: b"\n" * c[0].count(b"\n"), read_clean(path))
    uses: dict[str, list[int]] = {}
    for found in _MARK.finditer(text):
        marks = {*found[2][1:-1].decode().replace(",", " ").split()}.difference(declared)
        start = text.rfind(b"<", 0, found.start())
        tag = _OPEN_TAG.fullmatch(text, max(start, 0), found.start()) if marks else None
        if tag and not (found[1] == b"v" and tag[1].decode() in _HAVE_VALUES):
            for mark in sorted(marks):
                uses.setdefault(mark, []).append(found.start(1))
    return [
        warning(
            f'no declared variant has the mark "{mark}"'
            + (f" (used {len(places)} times)" if places[1:] else ""),
            did_you_mean(mark, declared)
            or f"add it to variants in SConstruct, or use one of: {', '.join(declared)}",
            path,
            text.count(b"\n", 0, places[0]) + 1,
            kind="undeclared-variant-mark",
        )
        for mark, places in uses.items()
    ]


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
