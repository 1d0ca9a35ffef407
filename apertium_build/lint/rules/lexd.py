"""Lexicons in lexd."""

from __future__ import annotations

import re
from collections.abc import Iterator

from apertium_build.lint.files import Files
from apertium_build.lint.finding import WARNING, Example, Finding, checks
from apertium_build.lint.subject import Subject
from apertium_build.support.errors import Problem, did_you_mean
from apertium_build.support.spans import Span

TITLE = "Lexicons: lexd"

_HEADING = re.compile(rb"\s*(LEXICON|PATTERNS?|ALIAS)(?!\S)")
# What hides brackets: an escape, a comment, a regular expression, a tag or an archiphoneme.
_HIDDEN = re.compile(rb"\\.|#.*|^\s*/.*/|<[^<>\s]*>|\{[^{}\s]*\}")
# In a pattern, brackets that follow no name hold a lexicon of their own, such as [<n>:].
_FILTER = re.compile(rb"(?<=[^\s(|<>\[])\[((?:[^\[\]]|\[[^\[\]]*\])*)\]")
_TAGS = re.compile(rb"\[([^\[\]]*)\]")
_NAME = re.compile(rb"[^\s,\[\]|^-][^\s,\[\]]*")


@checks("lexd")
def _filters(subject: Subject, files: Files) -> Iterator[Problem]:
    document = files.document(subject.path)
    given: set[bytes] = set()
    wanted: list[tuple[bytes, int, Span]] = []
    offset, in_patterns = 0, False
    for number, text in enumerate(document.data.split(b"\n"), 1):
        if heading := _HEADING.match(text):
            in_patterns = heading[1].startswith(b"PATTERN")
        line = _HIDDEN.sub(_blank, text) if b"[" in text else b""
        if not in_patterns:
            given.update(name for tags in _TAGS.findall(line) for name in _NAME.findall(tags))
        for tags in _FILTER.finditer(line) if in_patterns else ():
            for name in _NAME.finditer(line, *tags.span(1)):
                wanted.append((name[0], number, Span(offset + name.start(), offset + name.end())))
        offset += len(text) + 1
    known = sorted(each.decode() for each in given)
    for tag, number, span in wanted:
        if tag not in given and not set(tag) & set(b":\0"):
            hint = did_you_mean(tag.decode(), known) or "give it to an entry, or remove it here"
            message = f'no entry has the tag "{tag.decode()}" that this filter asks about'
            yield _UNDEFINED_FILTER_TAG.at(subject.path, number, message, hint, span)


def _blank(found: re.Match[bytes]) -> bytes:
    return (b" " if found[0][:1] == b"#" else b"\0") * len(found[0])


_UNDEFINED_FILTER_TAG = Finding(
    "undefined-filter-tag",
    WARNING,
    """A pattern filters a lexicon by a tag that no entry has. It then makes no words or, after a
    `-`, leaves none out.""",
    Example("lexd", "PATTERNS\nNoun[cuont] Plural", "PATTERNS\nNoun[count] Plural"),
    _filters,
)

FINDINGS = (_UNDEFINED_FILTER_TAG,)
