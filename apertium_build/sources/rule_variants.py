"""Keeping one variant's rules in a rule file, and finding marks that no variant has."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from apertium_build.sources.derived import Derived, Replacement
from apertium_build.sources.preprocessing import read_root, started
from apertium_build.sources.xml_nodes import Node
from apertium_build.support.errors import BuildError, Problem, did_you_mean, warning
from apertium_build.support.spans import Span

# On these elements, v is a value and not a mark.
_HAVE_VALUES = ("lit", "lit-tag", "list-item", "def-var", "with-param", "param")
_ATTRIBUTES = ("v", "alt", "vl", "vr")
# Most of those are passed over here, which saves making a node of each.
_MARK = re.compile(rb"(?:v[lr]?|alt)\s*=(?<!<lit v=)(?<!<lit-tag v=)(?<!<list-item v=)")


class _Marked(NamedTuple):
    """An attribute that gives an element to some variants."""

    node: Node
    attribute: str
    marks: list[str]


def select_variant(path: Path, marks: Sequence[str]) -> Derived:
    """The file without what `v` or `alt` gives to other variants. Line numbers do not change."""
    root = read_root(path)
    changes: list[Replacement] = []
    for node, attribute, given in _marked(root):
        if attribute not in ("v", "alt") or node == root:
            continue
        if given and not marks:
            raise BuildError(
                f'this is for the variant marked "{given[0]}", but none is declared',
                f'in SConstruct, add variants={{"NAME": "{given[0]}"}}, where NAME is the\n'
                "language as the names of its built files have it, such as pt or pt_BR",
                path,
                node.line,
            )
        is_kept = not given or set(given) & set(marks)
        span = _with_space_before(node, attribute) if is_kept else node.span
        changes.append((span, "\n" * root.document.data.count(b"\n", *span)))
    result = started(root)
    result.copy(root.document, root.span, changes)
    result.write("\n", root.document, root.span)
    return result


def undeclared_marks(path: Path, declared: Sequence[str]) -> list[Problem]:
    """A warning for each mark that is not `declared`, at its first use."""
    uses: dict[str, list[_Marked]] = {}
    with suppress(BuildError):  # The step that compiles the file says what is wrong with it.
        for marked in _marked(read_root(path)):
            for mark in sorted(set(marked.marks).difference(declared)):
                uses.setdefault(mark, []).append(marked)
    return [
        warning(
            f'no declared variant has the mark "{mark}"'
            + (f" (used {1 + len(others)} times)" if others else ""),
            did_you_mean(mark, declared)
            or f"add it to variants in SConstruct, or use one of: {', '.join(declared)}",
            path,
            node.document.line_of(node.attribute_span(attribute).start),
            kind="undeclared-variant-mark",
        )._replace(span=node.value_span(attribute))
        for mark, ((node, attribute, _), *others) in uses.items()
    ]


@lru_cache(maxsize=4)
def _marked(root: Node) -> list[_Marked]:
    return [marked for node in root.matching(_MARK) for marked in _marks_of(node)]


def _marks_of(node: Node) -> Iterator[_Marked]:
    for attribute, value in node.attributes.items():
        if attribute in _ATTRIBUTES and not (attribute == "v" and node.name in _HAVE_VALUES):
            yield _Marked(node, attribute, value.replace(",", " ").split())


def _with_space_before(node: Node, attribute: str) -> Span:
    start, end = node.attribute_span(attribute)
    return Span(start - 1, end)
