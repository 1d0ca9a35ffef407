"""A Constraint Grammar, read far enough to know its statements, sets and tags."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cached_property, lru_cache
from pathlib import Path
from typing import NamedTuple

from apertium_build.support.errors import Problem
from apertium_build.support.spans import Edit, Span
from apertium_build.support.text import read_text

_TOKEN = r"""#.*|\n|[();]|[^\s();"]*"(?:\\.|[^"\\\n])*"(?:\\.|[^\s();])*|(?:\\.|[^\s();])+"""
_HEADINGS = "SETS CONSTRAINTS CORRECTIONS MAPPINGS SECTION BEFORE-SECTIONS AFTER-SECTIONS END"
_MAKERS = "ADD MAP REPLACE SUBSTITUTE APPEND COPY ADDCOHORT SPLITCOHORT MERGECOHORTS COPYCOHORT"
_OTHERS = """
LIST SET TEMPLATE DELIMITERS SOFT-DELIMITERS INCLUDE SELECT REMOVE IFF DELIMIT UNMAP REMCOHORT
SETPARENT SETCHILD ADDRELATION ADDRELATIONS SETRELATION SETRELATIONS MOVE SWITCH PROTECT UNPROTECT
SETVARIABLE REMVARIABLE SUBREADINGS MAPPING-PREFIX
"""
HEADINGS = {*_HEADINGS.split(), "NULL-SECTION"}
# The rules that can give a reading a tag that it did not have.
MAKERS = set(_MAKERS.split())
KEYWORDS = {*HEADINGS, *MAKERS, *_OTHERS.split()}


class Token(NamedTuple):
    text: str
    line: int
    span: Span


class Statement(NamedTuple):
    """`tokens` follow the keyword, and `name` is that of the set that it defines, if any."""

    keyword: str
    name: str
    tokens: list[Token]
    line: int
    # From its first token to its semicolon.
    span: Span


class Grammar:
    def __init__(self, path: Path) -> None:
        self.path, self.text = path, read_text(path, may_be_empty=True)
        self.tokens, self.statements = _parsed(self.text)

    @cached_property
    def sets(self) -> dict[str, Statement]:
        return {each.name: each for each in reversed(self.statements) if each.name}

    def line_before(self, line: int) -> int:
        """The last line above `line` that is not blank or a comment."""
        return max((token.line for token in self.tokens if token.line < line), default=line)

    def faults(self) -> Iterator[Problem]:
        """A list without its semicolon takes the next statement for more tags, in silence."""
        for statement in self.statements:
            if statement.keyword not in ("LIST", "DELIMITERS", "SOFT-DELIMITERS"):
                continue
            last = statement.tokens[0] if statement.tokens else None
            for token in statement.tokens:
                keyword = token.text.partition(":")[0]
                if last and token.line > last.line and keyword in KEYWORDS:
                    message = (
                        "this list has no closing ;, so it swallows "
                        f"the {token.text} on line {token.line}"
                    )
                    yield self.unclosed(last, message, "warning")
                    break
                last = token

    def unclosed(self, last: Token, message: str, severity: str) -> Problem:
        """A semicolon is missing after the token."""
        edit = Edit(self.path, Span(last.span.end, last.span.end), "", " ;")
        place = (self.path, last.line, severity, "missing-semicolon", last.span)
        return Problem(message, "end it with ;", *place, edits=(edit,))


@lru_cache(maxsize=4)  # Its compiler's step and the check of tags both read a grammar.
def _parsed(source: str) -> tuple[list[Token], list[Statement]]:
    tokens, line, offset = [], 1, 0
    for blank, text in re.findall(rf"([^\S\n]*)({_TOKEN})", source):
        start = offset + len(blank.encode())
        offset = start + len(text.encode())
        if text[0] != "#" and text != "\n":
            tokens.append(Token(text, line, Span(start, offset)))
        line += text.count("\n")
    statements: list[Statement] = []
    pending: list[Token] = []
    for token in tokens:
        if token.text != ";":
            if pending or token.text.upper() not in HEADINGS:
                pending.append(token)
        elif pending:
            statements.append(_statement(pending, token.span.end))
            pending = []
    if pending:
        statements.append(_statement(pending, pending[-1].span.end))
    return tokens, statements


def _statement(tokens: list[Token], end: int) -> Statement:
    # A rule may start with the word form that it is for.
    at = int(tokens[0].text.startswith('"') and len(tokens) > 1)
    keyword, rest = tokens[at].text.partition(":")[0].upper(), tokens[at + 1 :]
    line, span = tokens[0].line, Span(tokens[0].span.start, end)
    if keyword in ("LIST", "SET") and rest:
        return Statement(keyword, rest[0].text, rest[2:], line, span)
    return Statement(keyword, "", rest, line, span)
