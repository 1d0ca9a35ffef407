"""Parsing users' XML: no network, no external entities, and errors that name the line."""

from __future__ import annotations

import re

from lxml import etree

from apertium_build.support.errors import BuildError, StrPath
from apertium_build.support.text import read_clean

Element = etree._Element


def read_xml(path: StrPath, *, keep_comments: bool = False) -> Element:
    """The root element of the file."""
    return parse_xml(read_clean(path), path, keep_comments=keep_comments)


def parse_xml(data: bytes, path: StrPath, *, keep_comments: bool = False) -> Element:
    """The root element of `data`, which `read_clean` read from `path`."""
    refuse_external_entities(data, path)
    parser = etree.XMLParser(
        no_network=True,
        load_dtd=False,
        remove_comments=not keep_comments,
        remove_pis=not keep_comments,
    )
    try:
        return etree.fromstring(without_external_dtd(data), parser)
    except etree.XMLSyntaxError as error:
        raise syntax_error(error, path) from None


def without_external_dtd(data: bytes) -> bytes:
    """`data` with no DTD for a parser to fetch. Several of libxml2's settings would fetch it."""
    if b"<!DOCTYPE" not in data:
        return data
    external = rb"""(<!DOCTYPE\s+[^\s>\[]+)\s+(?:SYSTEM|PUBLIC)(?:\s*(?:"[^"]*"|'[^']*')){1,2}"""
    return re.sub(external, lambda found: found[1] + b"\n" * found[0].count(b"\n"), data)


def refuse_external_entities(data: bytes, path: StrPath) -> None:
    """Stop before any parser, ours or a tool's, can be sent to another file or host."""
    if b"<!ENTITY" not in data:
        return
    external = rb"<!--.*?-->|<!ENTITY\s+(?:(%)\s*)?([^\s\"']+)\s+(SYSTEM|PUBLIC)?"
    for found in re.finditer(external, data, re.DOTALL):
        if found[1] or found[3]:
            kind = "refers to another file" if found[3] else "is a parameter entity"
            raise BuildError(
                f'the entity "{found[2].decode()}" {kind}, and such entities are not loaded',
                "put its text in this file",
                path,
                data.count(b"\n", 0, found.start()) + 1,
            )


def syntax_error(error: etree.XMLSyntaxError, path: StrPath) -> BuildError:
    """libxml2's complaint, with what to do about it."""
    message = re.sub(r", line \d+, column \d+$", "", error.msg or "").strip()
    if re.search("amplification|entity reference loop", message):
        return BuildError(
            "entities here expand without end, or to far more text than the file holds",
            "write the text out instead of nesting <!ENTITY> definitions",
            path,
            error.lineno,
        )
    return BuildError(
        f"this is not well-formed XML: {message}",
        "look for a missing >, quote or closing tag on this line or just above it",
        path,
        error.lineno,
    )
