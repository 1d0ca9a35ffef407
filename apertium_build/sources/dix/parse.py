"""From a file to the core's compact form of a dictionary."""

from __future__ import annotations

from lxml import etree

from apertium_build import fst
from apertium_build.sources.dix.faults import Fault, Wording
from apertium_build.support.errors import BuildError, StrPath
from apertium_build.support.text import read_clean
from apertium_build.support.xml import parse_xml, without_external_dtd
from apertium_build.support.xml_faults import syntax_error


class _NoTree:
    """A parser target that asks for no events. A tree would take 15 times the file's size."""

    def close(self) -> None:
        pass


def parse(path: StrPath) -> fst.ParsedDix:
    """lxml judges whether the file is XML; the core then reads it and checks it as a dictionary."""
    data = read_clean(path)
    if b"<!ENTITY" in data:
        return _parse_with_entities(data, path)
    parser = etree.XMLParser(target=_NoTree(), no_network=True, load_dtd=False)  # type: ignore[call-overload]
    try:
        etree.fromstring(without_external_dtd(data), parser)
    except etree.XMLSyntaxError as error:
        raise syntax_error(error, data, path) from None
    return fst.parse_dix(data)


def _parse_with_entities(data: bytes, path: StrPath) -> fst.ParsedDix:
    """libxml2 limits what entities expand to only while it builds a tree."""
    parsed = fst.parse_dix(data)
    try:
        parse_xml(data, path)
    except BuildError as error:
        # libxml2 gives a line within the entity; the core, which expands nothing, knows the entry.
        faults = map(Fault._make, parsed.faults + parsed.latent_faults)
        error.problems += Wording(parsed, path).errors(f for f in faults if f.code == "entity")
        raise
    return parsed
