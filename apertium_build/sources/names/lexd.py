"""The names of a lexd file. Its patterns and lexicons share one set of names."""

from __future__ import annotations

import re
from collections.abc import Iterator

from apertium_build.sources.names.name import Name
from apertium_build.sources.names.words import Word, span_of, words_in
from apertium_build.sources.stream import unescape
from apertium_build.support.document import Document

_LINE = r"#.*|(?:\\.|[^\s#\\])(?:(?:\\.|[^\n#\\])*(?:\\.|[^\s#\\]))?"
_HEADING = r"(PATTERNS|PATTERN|LEXICON|ALIAS)(?:\s+([^\s(\[]+)(?:\s+([^\s(\[]+))?|$)"
_REFERENCE = r"\[(?:\\.|[^\]\\])*\]|\(\d+\)|([^\s\[\]()|:<>?*+]+)"
_LEMMA = r"(?:\\.|[^\s\\:<\[{/])+"


def lexd_names(document: Document) -> Iterator[Name]:
    blocks: list[list[Word]] = []
    for line in words_in(document.text(), _LINE, "#"):
        if re.match(_HEADING, line.text):
            blocks.append([])
        if blocks:
            blocks[-1].append(line)
    for block in blocks:
        yield from _block_names(block)


def _block_names(block: list[Word]) -> Iterator[Name]:
    heading, *lines = block
    found = re.match(_HEADING, heading.text)
    assert found
    if found[1] == "ALIAS" and found[3]:
        yield Name("lexicon", found[2], heading.part(*found.span(2)))
        yield Name("lexicon", found[3], heading.part(*found.span(3)), node=heading.span)
    elif found[2]:
        yield Name("lexicon", found[2], heading.part(*found.span(2)), node=span_of(block))
    else:
        yield Name("section", found[1], heading.part(*found.span(1)), node=span_of(block))
    for line in lines:
        for tag in re.finditer(r"\\.|<([^\s<>\\]+)>", line.text):
            if tag[1]:
                yield Name("tag", tag[1], line.part(*tag.span(1)), "source")
        if found[1] != "LEXICON":
            for use in re.finditer(_REFERENCE, line.text):
                if use[1]:
                    yield Name("lexicon", use[1], line.part(*use.span(1)))
        elif lemma := re.match(_LEMMA, line.text):
            yield Name("lemma", unescape(lemma[0]), line.part(*lemma.span()), "source", line.span)
