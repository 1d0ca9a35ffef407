"""The names of a Constraint Grammar."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator

from apertium_build.sources.names.name import Name
from apertium_build.sources.rules.grammar import KEYWORDS, Grammar, Statement, Token
from apertium_build.sources.stream import unescape
from apertium_build.support.document import Document
from apertium_build.support.spans import Span

_WORDS = """
IF TARGET OR AND NOT NEGATE ALL NONE LINK BARRIER CBARRIER TO FROM BEFORE AFTER WITH EXCEPT
WITHCHILD NOCHILD NEAREST ALLOWLOOP ALLOWCROSS DELAYED IMMEDIATE LOOKDELETED LOOKDELAYED UNSAFE
SAFE REMEMBERX RESETX KEEPORDER VARYORDER ENCL_INNER ENCL_OUTER ENCL_FINAL ENCL_ANY ITERATE
NOITERATE UNMAPLAST REVERSE OUTPUT REPEAT NOMAPPED LTR RTL
"""
_RESERVED = {*_WORDS.split(), *KEYWORDS}
_POSITION = r"[-*@<>]*\d+[-*<>CcOoWwXxADd]*(/\S+)?|\*+|\?"
_RELATION = r"[pcslr][A-Za-z*]{0,3}|[rj]:?\S*"
_SET_NAME = r"(\$\$|&&)?([^\W\d][^:]*|\d+[^\W\d]\S*|@\S+)"
_TAG = r"(\^?)(\w[\w.-]*|@\S+)"
_LEMMA = r'"((?:\\.|[^"\\])+)"i?'
_LISTS = ("LIST", "DELIMITERS", "SOFT-DELIMITERS", "STRICT-TAGS", "LIST-TAGS", "PREFERRED-TARGETS")
_WITHOUT_NAMES = ("INCLUDE", "SUBREADINGS", "MAPPING-PREFIX", "OPTIONS")


def grammar_names(document: Document) -> Iterator[Name]:
    """A .lex chooses among translations: its readings are target words, and "<word>" a source's."""
    selects = document.path.suffix == ".lex"
    for name in _names(Grammar(document.path)):
        is_word_form = name.kind == "lemma" and name.text.startswith("<")
        if is_word_form and selects:
            span = Span(name.span.start + 1, name.span.end - 1)
            yield name._replace(text=name.text[1:-1], span=span)
        elif selects and name.kind in ("tag", "lemma"):
            yield name._replace(side="target" if name.kind == "lemma" else "unknown")
        elif not is_word_form:
            yield name


def _names(grammar: Grammar) -> Iterator[Name]:
    tokens = {token.span.start: at for at, token in enumerate(grammar.tokens)}
    for statement in grammar.statements:
        first = tokens[statement.span.start]
        yield from _heading(statement, grammar.tokens[first : first + 2])
        if statement.keyword in _LISTS:
            yield from _members(statement.tokens)
        elif statement.keyword not in _WITHOUT_NAMES:
            is_template = statement.keyword == "TEMPLATE"
            yield from _expression(statement.tokens[2 if is_template else 0 :], grammar.sets)


def _heading(statement: Statement, first: list[Token]) -> Iterator[Name]:
    if statement.name:
        yield Name("set", statement.name, first[1].span, node=statement.span)
    elif statement.keyword == "TEMPLATE" and len(first) > 1:
        yield Name("macro", first[1].text, first[1].span, node=statement.span)
    elif statement.keyword not in (*_LISTS, *_WITHOUT_NAMES):
        keyword = first[-1] if first[0].text.startswith('"') else first[0]
        if name := keyword.text.partition(":")[2]:
            yield Name("rule", name, _end_of(keyword, name), node=statement.span)
        else:
            name = f"{statement.keyword} on line {statement.line}"
            yield Name("rule", name, keyword.span, node=statement.span)


def _expression(tokens: list[Token], sets: Collection[str]) -> Iterator[Name]:
    """Words are sets, but for those in innermost ( ) that are not a test."""
    group: list[Token] = []
    is_innermost = False
    for token in (*tokens, None):
        if token is not None and token.text not in ("(", ")"):
            group.append(token)
            continue
        closes = token is not None and token.text == ")"
        if closes and is_innermost and not _is_test(group, sets):
            yield from _members(group)
        else:
            yield from _set_uses(group, sets)
        group, is_innermost = [], not closes


def _is_test(group: list[Token], sets: Collection[str]) -> bool:
    """A position such as p or cc looks like a tag, but it is followed by the name of a set."""
    words = [token.text for token in group]
    if any(word.startswith("T:") for word in words):
        return True
    if len(words) < 2:
        return False
    if words[0].upper() in ("NOT", "NEGATE") or re.fullmatch(_POSITION, words[0]):
        return True
    if words[0] in ("p", "c", "s", "cc", "pp") and words[1].istitle():
        return True  # Its set may be in an included file.
    may_be_position = words[0] in ("ALL", "NONE") or re.fullmatch(
        rf"{_RELATION}|\S*\d\S*", words[0]
    )
    return bool(may_be_position) and words[-1].lstrip("$&") in sets and not words[-1].islower()


def _set_uses(tokens: list[Token], sets: Collection[str]) -> Iterator[Name]:
    for token in tokens:
        if token.text.startswith("T:"):
            yield Name("macro", token.text[2:], _end_of(token, token.text[2:]))
        elif (name := token.text.lstrip("$&")) in sets or _may_be_included_set(token.text):
            yield Name("set", name, _end_of(token, name))


def _may_be_included_set(word: str) -> bool:
    is_syntax = word.upper() in _RESERVED or re.fullmatch(rf"{_POSITION}|{_RELATION}", word)
    return not is_syntax and bool(re.fullmatch(_SET_NAME, word))


def _members(tokens: list[Token]) -> Iterator[Name]:
    for token in tokens:
        if tag := re.fullmatch(_TAG, token.text):
            yield Name("tag", tag[2], _end_of(token, tag[2]), "source")
        elif lemma := re.fullmatch(_LEMMA, token.text):
            start = token.span.start + 1
            span = Span(start, start + len(lemma[1].encode()))
            yield Name("lemma", unescape(lemma[1]), span, "source")


def _end_of(token: Token, text: str) -> Span:
    return Span(token.span.end - len(text.encode()), token.span.end)
