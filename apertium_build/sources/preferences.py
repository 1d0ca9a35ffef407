"""Joining a pair's list of style preferences with its target language's."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from apertium_build.support.errors import BuildError
from apertium_build.support.xml import Element, read_xml


def join_preferences(paths: Sequence[Path]) -> Element:
    """One `<preferences>` for all of the files. The first to define a preference wins."""
    roots = [read_xml(path) for path in paths]
    for path, root in zip(paths, roots, strict=True):
        if root.tag != "preferences":
            message = f"the outermost element is <{root.tag!s}>"
            raise BuildError(message, "it must be <preferences>", path, root.sourceline)
    for root in roots[1:]:
        _join(roots[0], root)
    return roots[0]


def _join(into: Element, addition: Element) -> None:
    """Lists, and templates of one name, are joined; anything else is added."""
    present = {(each.tag, each.get("id") or each.get("name")): each for each in into}
    for element in list(addition):
        same = present.get((element.tag, element.get("id") or element.get("name")))
        if same is not None and element.tag in ("incompatibilities", "templates", "template"):
            _join(same, element)
        elif same is None or element.tag != "preference":
            into.append(element)
