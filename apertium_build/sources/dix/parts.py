"""Joining a dictionary that is split over several files."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from lxml import etree

from apertium_build.support.errors import BuildError, shown
from apertium_build.support.xml import Element, read_xml


def join_parts(paths: Sequence[Path]) -> Element:
    """One dictionary with the letters, tags, paradigms and sections of all, in the files' order."""
    joined = etree.Element("dictionary")
    alphabet = etree.SubElement(joined, "alphabet")
    sdefs: dict[str, Element] = {}
    pardefs: dict[str, tuple[Element, Path]] = {}
    sections: dict[tuple[str | None, str | None], Element] = {}
    for path in paths:
        root = read_xml(path)
        _check_shape(root, path)
        joined.attrib.update({str(name): str(value) for name, value in root.items()})
        alphabet.text = "".join(
            dict.fromkeys((alphabet.text or "") + root.findtext("alphabet", ""))
        )
        for sdef in root.iterfind("sdefs/*"):
            sdefs.setdefault(sdef.get("n", ""), sdef)
        for pardef in root.iterfind("pardefs/*"):
            first, home = pardefs.setdefault(pardef.get("n", ""), (pardef, path))
            if first is not pardef and _content(first) != _content(pardef):
                raise BuildError(
                    f'paradigm "{pardef.get("n")}" is defined differently '
                    f"in {shown(home)}:{first.sourceline}",
                    "keep one of the two, or rename this one",
                    path,
                    pardef.sourceline,
                )
        for section in root.iterfind("section"):
            first = sections.setdefault((section.get("id"), section.get("type")), section)
            if first is not section:
                first.extend(section)
    if sdefs:
        etree.SubElement(joined, "sdefs").extend(sdefs.values())
    if pardefs:
        etree.SubElement(joined, "pardefs").extend(pardef for pardef, _ in pardefs.values())
    joined.extend(sections.values())
    # Entries from two parts must not share a line, or a message could not tell which it meant.
    for parent in (joined, *joined):
        for child in parent:
            child.tail = "\n"
        if len(parent):
            parent.text = "\n"
    return joined


def _check_shape(root: Element, path: Path) -> None:
    if root.tag != "dictionary":
        message = f"the outermost element is <{root.tag!s}>"
        raise BuildError(message, "each part must be a whole <dictionary>", path, root.sourceline)
    for child in root:
        if child.tag not in ("alphabet", "sdefs", "pardefs", "section"):
            message = f"<{child.tag!s}> cannot stand directly in <dictionary>"
            raise BuildError(message, "put entries in a <section>", path, child.sourceline)


def _content(pardef: Element) -> bytes:
    return b"".join(etree.tostring(pardef, with_tail=False).split())
