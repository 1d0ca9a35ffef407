"""The names of a recursive transfer file (.rtx).

A clip falls back from one side to the other, so few of its tags and lemmas have a sure side.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from itertools import pairwise

from apertium_build.sources.names.name import Name, Side
from apertium_build.sources.names.words import Word, span_of, statements_in, words_in
from apertium_build.sources.rules.recursive import NAME
from apertium_build.sources.stream import unescape
from apertium_build.support.document import Document

_WORD = rf'!.*|"(?:\\.|[^"\\\n])*"|->|\$\$|\d+(?![^\W\d])|(?:(?:\\.|{NAME})(?<!-(?=>)))+|\S'
_LEMMA_PARTS = ("lem", "lemh")
_BUILT_IN = (*_LEMMA_PARTS, "lemq", "lemcase", "tags", "whole", "pos_tag", "chname", "content")
_KEYWORD = (
    r"(?i)_\d*|\d+|if|el(se)?[-_]?if|else|otherwise|always|and|or|not|SIDE_SOURCES|sl|tl|ref"
    r"|(equal|in|contains|(is|has)[-_]?(prefix|suffix|substring)|(starts|begins|ends)[-_]?with)"
    r"([-_]?list)?([-_]?(cl|caseless|fold|foldcase))?"
)
_ARROWS = ("->", "→")


def recursive_names(document: Document) -> Iterator[Name]:
    statements = list(statements_in(words_in(document.text(), _WORD, "!")))
    attributes = {each[0].text for each in statements if _second(each) == "="}
    code = " ".join(word.text for statement in statements for word in statement)
    lemma_lists = {
        *re.findall(r"\blemh? (?:/ \w+ )?(?:not )?in\S* (\S+)", code),
        *re.findall(r"[$\[] (\S+) (?:\] )?@", code),
    }
    for statement in statements:
        first = statement[0]
        if _second(statement) == "=":
            yield Name("attribute", first.text, first.span, node=span_of(statement))
            yield from _list_members(statement, first.text in lemma_lists)
            continue
        if _second(statement) == ":":
            yield Name("macro", first.text, first.span, node=span_of(statement))
        elif any(word.text in _ARROWS for word in statement):
            yield Name("rule", first.text, first.span, node=span_of(statement))
        yield from _uses(statement, attributes)


def _second(statement: list[Word]) -> str:
    return statement[1].text if len(statement) > 1 else ""


def _list_members(statement: list[Word], has_lemmas: bool) -> Iterator[Name]:
    for before, word in pairwise(statement[1:]):
        if before.text == "[":
            yield Name("attribute", word.text, word.span)
        elif _is_name(word):
            yield _value(word, is_lemma=has_lemmas)


def _uses(statement: list[Word], attributes: Collection[str]) -> Iterator[Name]:
    texts = ["", "", *(word.text for word in statement), ""]
    depth, is_rule = 0, any(text in _ARROWS for text in texts)
    for at, word in enumerate(statement):
        earlier, before, _, after = texts[at : at + 4]
        depth += (word.text == "{") - (word.text == "}")
        if not _is_name(word) or before == "/" or word.text in _BUILT_IN:
            continue
        if before == "$$":
            yield Name("variable", word.text, word.span)
        elif before == "$" or (word.text in attributes and before not in ("=", "<", "@")):
            yield Name("attribute", word.text, word.span)
        elif after == "@":
            yield _value(word, is_lemma=True, side="target" if depth or not is_rule else "source")
        elif before == "=" and _clipped_part(texts[: at + 1]) in _LEMMA_PARTS:
            yield _value(word, is_lemma=True)
        elif before in (".", "<", "=", "@") or not (_is_keyword(word) or (after == ":" and at)):
            if before == "(" and after == ")" and earlier.isdigit():
                yield Name("macro", word.text, word.span)
            if not word.text.startswith('"') or before == "=":
                yield _value(word, is_lemma=False)


def _clipped_part(texts: list[str]) -> str:
    """The part that the words end with, as in "1 . lem / sl"."""
    return texts[-3] if len(texts) > 2 and texts[-2] == "/" else texts[-1]


def _is_name(word: Word) -> bool:
    is_quoted = len(word.text) > 2 and word.text[0] == '"'
    return is_quoted or (bool(re.match(NAME, word.text)) and not re.fullmatch(r"_?\d*", word.text))


def _is_keyword(word: Word) -> bool:
    return bool(re.fullmatch(_KEYWORD, word.text))


def _value(word: Word, *, is_lemma: bool, side: Side = "unknown") -> Name:
    quotes = int(word.text.startswith('"'))
    end = len(word.text) - quotes
    text = unescape(word.text[quotes:end])
    return Name("lemma" if is_lemma else "tag", text, word.part(quotes, end), side)
