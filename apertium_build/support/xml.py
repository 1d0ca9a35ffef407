"""Parsing users' XML: no network, no external entities, and errors that name the line."""

from __future__ import annotations

import re

from lxml import etree

from apertium_build.support.errors import BuildError, StrPath
from apertium_build.support.text import read_clean
from apertium_build.support.xml_faults import syntax_error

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
        raise syntax_error(error, data, path) from None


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
