"""Whether a recipe that selects a variant gives what our own selection gives.

Apertium's scripts differ from ours in corners, such as a list of marks or a mark inside a rule. So
each is run on the package's own file, and what it gives is compared with what we would.
"""

from __future__ import annotations

import hashlib
import shutil
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path

from apertium_build.migrate import scratch_copy
from apertium_build.migrate.recipe_terms import FILTER_RULES, WITH_ALT, Term
from apertium_build.sources.rule_variants import select_variant
from apertium_build.sources.xslt import transform
from apertium_build.support.errors import BuildError
from apertium_build.support.xml import Element, parse_xml, read_xml

# What `SelectVariant` does. Its details are the marks.
SELECTED = "selected variant"

# They are for people, and apertium-filter-rules loses them.
_NOTES = ("c", "comment", "id")


def plain(term: Term, root: Path) -> Term:
    """`term`, with any selection from a file of the package told by its result."""
    with suppress(BuildError):
        return _plain(term, root)
    return term


def _plain(term: Term, root: Path) -> Term:
    if not term.inputs:
        return term
    operation, details, (first, *others) = term
    if operation in (SELECTED, FILTER_RULES) and (path := _path(first, root)):
        selection = _ours if operation == SELECTED else _filtered
        return _holding(selection(path, details), first, path)
    if (operation, details[1:-1]) == ("lsx-comp", ("-v",)) and (path := _path(first, root)):
        kept = _entries_for(path, details[-1], "")
        return Term(operation, details[:1], (_holding(kept, first, path),))
    if operation == "lt-comp" and first.operation == WITH_ALT and "-a" not in details:
        (mark,), (stylesheet, path) = first.details, [_path(each, root) for each in first.inputs]
        if (
            stylesheet
            and path
            and _styled(path, stylesheet, mark) == _entries_for(path, None, mark)
        ):
            flags = (details[0], "-a", mark, *details[1:])
            return Term(operation, flags, (first.inputs[1], *others))
    return term


def content(root: Element, is_kept: Callable[[Element], bool] = lambda _: True) -> str:
    """A digest of all in a rule file or dictionary that a compiler takes notice of."""
    digest = hashlib.sha256()

    def add(element: Element) -> None:
        is_rule = element.tag != "section"
        given = sorted(each for each in element.items() if not (is_rule and each[0] in _NOTES))
        digest.update(repr((element.tag, given, _words(element.text))).encode())
        for child in element:
            if is_kept(child):
                add(child)
            digest.update(_words(child.tail).encode())
        digest.update(b")")

    add(root)
    return digest.hexdigest()


def _words(text: str | None) -> str:
    return text if text and text.strip() else ""


def _path(term: Term, root: Path) -> Path | None:
    path = root / term.details[0] if term.operation == "file" else None
    return path if path and path.is_file() else None


def _holding(digest: str, file: Term, path: Path) -> Term:
    return file if digest == _whole(path) else Term("a part of", (digest,), (file,))


@cache
def _whole(path: Path) -> str:
    return content(read_xml(path))


@cache
def _ours(path: Path, marks: tuple[str, ...]) -> str:
    return content(parse_xml(select_variant(path, marks).data, path))


@cache
def _filtered(path: Path, marks: tuple[str, ...]) -> str:
    if not shutil.which(FILTER_RULES):
        return _ours(path, marks)  # Where make cannot run it, the convention is all there is.
    _, output = scratch_copy.run([FILTER_RULES, *marks, path.name], path.parent)
    return content(parse_xml(output.encode(), path))


@cache
def _styled(path: Path, stylesheet: Path, mark: str) -> str:
    result = transform(path, stylesheet, {"alt": mark}, path.parent, [path, stylesheet])
    return content(parse_xml(result, path))


@cache
def _entries_for(path: Path, variant: str | None, alt: str) -> str:
    """What the flags -v and -a leave, without their marks. With None, `v` is left as it is."""

    def is_kept(element: Element) -> bool:
        if element.tag != "e":
            return True
        wanted = {"alt": alt} if variant is None else {"alt": alt, "v": variant}
        given = {name: element.attrib.pop(name, "").split() for name in wanted}
        return all(not given[name] or mark in given[name] for name, mark in wanted.items())

    return content(read_xml(path), is_kept)
