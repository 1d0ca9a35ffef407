"""From what a reader knows of a mistake to its exact place, and edits that take text out."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from pathlib import Path

from apertium_build.support.document import Document
from apertium_build.support.errors import Problem, Related
from apertium_build.support.spans import Edit, Span

# A name that is wrong in more places than this has one cause, such as a renamed definition.
_MOST_APART = 5
_MOST_RELATED, _MOST_LINES_NAMED = 50, 5


def span_of(document: Document, line: int | None, *spellings: str) -> Span | None:
    """Where the line has the first of `spellings` that it has; as a whole word, if it can."""
    start, end = document.line_span(line or 1)
    text = document.data[start:end].decode()
    for edges in ((r"(?<![\w-])", r"(?![\w-])"), ("", "")):
        for spelling in filter(None, spellings):
            if spelling in text and (found := re.search(re.escape(spelling).join(edges), text)):
                start += len(text[: found.start()].encode())
                return Span(start, start + len(spelling.encode()))
    return None


def line_content(document: Document, line: int) -> Span:
    """The line without the white space around it."""
    start, end = document.line_span(line)
    text = document.data[start:end]
    start += len(text) - len(text.lstrip())
    return Span(start, start + len(text.strip()))


def rest_of_line(document: Document, offset: int) -> bytes:
    return document.data[offset : document.data.index(b"\n", offset)].strip()


def removal(document: Document, span: Span, twin: Span) -> Edit:
    """Its line goes too, unless that holds something which does not also follow its `twin`."""
    data = document.data
    start, end = data.rfind(b"\n", 0, span.start) + 1, data.index(b"\n", span.end) + 1
    is_alone = rest_of_line(document, span.end) in (b"", rest_of_line(document, twin.end))
    if is_alone and not data[start : span.start].strip():
        return document.edit(Span(start, end), "")
    return document.edit(span, "")


def one_for_each_cause(
    problems: Iterable[Problem], may_share: Callable[[Problem], bool]
) -> list[Problem]:
    """Many problems with the same words in one file become the first, with the rest related."""
    groups: dict[object, list[Problem]] = {}
    for problem in problems:
        key = (str(problem.path), problem.severity, problem.message)
        groups.setdefault(key if may_share(problem) else len(groups), []).append(problem)
    listed = []
    for group in groups.values():
        listed += [_with_the_rest(group)] if len(group) > _MOST_APART else group
    return listed


def _with_the_rest(group: list[Problem]) -> Problem:
    first, *rest = sorted(group, key=lambda each: each.line or 0)
    named = ", ".join(f"line {each.line}" for each in rest[:_MOST_LINES_NAMED])
    more = ", …" if rest[_MOST_LINES_NAMED:] else ""
    return first._replace(
        hint=f"{first.hint}\nit is used in {len(rest):,} more places: {named}{more}",
        related=tuple(
            Related("it is used here too", each.path or "", each.line or 1, each.span)
            for each in rest[:_MOST_RELATED]
        ),
    )


def is_about_a_name(problem: Problem) -> bool:
    """Whether one definition or declaration would fix every problem with the same words."""
    return problem.kind.startswith(("undefined-", "undeclared-symbol", "unknown-tag"))


def quoted_in(path: Path, text: str) -> tuple[int | None, Span | None]:
    """The line and span at which a script such as SConstruct has the text between quotes."""
    document = Document.open(path, may_be_missing=True)
    found = re.search(rb"""["'](%b)["']""" % re.escape(text.encode()), document.data)
    return (document.line_of(found.start()), Span(*found.span(1))) if found else (None, None)
