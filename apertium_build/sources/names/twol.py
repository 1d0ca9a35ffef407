"""The names of a file of two-level rules, and the tags of a regular expression in its notation."""

from __future__ import annotations

import re
from collections.abc import Iterator

from apertium_build.sources.names.name import Name, NameKind
from apertium_build.sources.names.words import Word, span_of, words_in
from apertium_build.support.document import Document

_WORD = r'!.*|"(?:%.|[^"%\n])*"|[</]?<?=>?|(?:%.|[^\s!"%\[\](){}|&:;=*+?~$/\\^<>_-])+|;'
_HEADINGS = ("Alphabet", "Diacritics", "Sets", "Definitions", "Rule-variables", "Rules")
_DEFINING: dict[str, NameKind] = {"Sets": "set", "Definitions": "macro"}


def twol_names(document: Document) -> Iterator[Name]:
    words = list(words_in(document.text(), _WORD, "!"))
    definitions = list(_definitions(words))
    kinds = {name.text: name.kind for name in definitions if name.kind in _DEFINING.values()}
    defining = {name.span for name in definitions}
    yield from definitions
    for word in words:
        if word.text in kinds and word.span not in defining:
            yield Name(kinds[word.text], word.text, word.span)
        else:
            yield from _tags(word)


def expression_names(document: Document) -> Iterator[Name]:
    """Of a .spellrelax or another regular expression for HFST."""
    for word in words_in(document.text(), _WORD, "!"):
        yield from _tags(word)


def _tags(word: Word) -> Iterator[Name]:
    for found in re.finditer(r'%<((?:%[^>]|[^%\s])+)%>|^"<([^\s<>]+)>"$', word.text):
        group = found.lastindex or 1
        text = re.sub("%(.)", r"\1", found[group])
        yield Name("tag", text, word.part(*found.span(group)), "source")


def _definitions(words: list[Word]) -> Iterator[Name]:
    part = ""
    for at, word in enumerate(words):
        if word.text in _HEADINGS:
            part = word.text
        elif part == "Rules" and word.text.startswith('"'):
            ends = (end for end in range(at + 1, len(words)) if words[end].text.startswith('"'))
            node = span_of(words[at : next(ends, len(words))])
            yield Name("rule", word.text[1:-1], word.part(1, len(word.text) - 1), node=node)
        elif part in _DEFINING and [each.text for each in words[at + 1 : at + 2]] == ["="]:
            ends = (end + 1 for end in range(at, len(words)) if words[end].text == ";")
            node = span_of(words[at : next(ends, len(words))])
            yield Name(_DEFINING[part], word.text, word.span, node=node)
