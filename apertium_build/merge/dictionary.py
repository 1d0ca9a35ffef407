"""Merging copies of a dictionary: the first keeps its layout, and each later one adds to it."""

from __future__ import annotations

from collections.abc import Sequence
from copy import deepcopy
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from lxml import etree

from apertium_build.merge import layout
from apertium_build.merge.conflicts import Arbiter, Conflict
from apertium_build.merge.entries import EntryForms, Paradigm, read_entry
from apertium_build.merge.paradigms import Paradigms, Renaming, write_references
from apertium_build.sources.dix.forms import RIGHT
from apertium_build.support.errors import BuildError
from apertium_build.support.xml import Element, read_xml

_PARTS_IN_ORDER = ("alphabet", "sdefs", "pardefs", "section")


class Source(NamedTuple):
    """A dictionary to merge. A `fixed` one is the language's own: it is only added to."""

    name: str
    path: Path
    fixed: bool = False


@dataclass
class Copy:
    """What a source held, before anything was restricted."""

    name: str
    letters: set[str]
    tags: set[str]
    paradigms: int
    entries: list[EntryForms] = field(default_factory=list)


@dataclass
class Merged:
    """The merged dictionary, and how it came about."""

    text: bytes
    copies: list[Copy]
    entries: int
    duplicates: int
    paradigms: int
    unified: int
    renamings: list[Renaming]
    conflicts: list[Conflict]


def merge_dictionaries(sources: Sequence[Source], side: int) -> Merged:
    """One dictionary with every source's forms. For an input on `side`, earlier sources decide."""
    roots = [_read(source.path) for source in sources]
    names = {element.get("n", "") for root in roots for element in root.iter("pardef")}
    merger = _Merger(roots[0], Paradigms(names), side)
    copies = [merger.add(root, source) for root, source in zip(roots, sources, strict=True)]
    return Merged(
        layout.serialised(roots[0]),
        copies,
        len(roots[0].findall("section/e")),
        merger.duplicates,
        len(roots[0].findall("pardefs/pardef")),
        merger.paradigms.unified,
        merger.paradigms.renamings,
        merger.conflicts,
    )


def _read(path: Path) -> Element:
    root = read_xml(path, keep_comments=True)
    if root.tag != "dictionary":
        raise BuildError(
            f"this is not a dictionary: it starts with <{root.tag!s}>",
            "check that the file has the right name",
            path,
            root.sourceline,
        )
    return root


class _Merger:
    def __init__(self, root: Element, paradigms: Paradigms, side: int) -> None:
        self.paradigms = paradigms
        self.conflicts: list[Conflict] = []
        self.duplicates = 0
        self._root = root
        self._side = side
        self._kept: list[tuple[str, EntryForms]] = []
        self._alike: dict[tuple[str, frozenset[str], str], list[EntryForms]] = {}

    def add(self, root: Element, source: Source) -> Copy:
        copy = Copy(
            source.name,
            set("".join(root.findtext("alphabet", "").split())),
            {tag.get("n", "") for tag in root.iter("s")},
            len(root.findall("pardefs/pardef")),
        )
        own = self.paradigms.add_copy(root, source.name, source.path, fixed=source.fixed)
        if root is not self._root:
            self._add_head(root, source.name)
        arbiter = Arbiter(self._kept, self._side, self._derive)
        for section in root.findall("section"):
            kind = section.get("type", "")
            for element in section.findall("e"):
                entry = read_entry(element, own, source.path)
                copy.entries.append(entry)
                if source.fixed:
                    self._keep(source.name, kind, entry, entry)
                else:
                    self._add_entry(source.name, kind, entry, arbiter)
            if root is not self._root:
                self._add_section(section, source.name)
        self.conflicts += arbiter.conflicts
        return copy

    def _derive(self, original: Paradigm, changed: dict[EntryForms, EntryForms]) -> Paradigm:
        return self.paradigms.derive(original, changed, _part(self._root, "pardefs"))

    def _add_entry(self, copy: str, kind: str, entry: EntryForms, arbiter: Arbiter) -> None:
        write_references(entry)
        twin = self._twin(kind, entry)
        if twin is None:
            settled = arbiter.settle(entry, copy)
            twin = None if settled is entry else self._holder(kind, settled)
            if twin is None:
                entry.element.attrib.update(dict(settled.element.attrib))
                settled.element = entry.element
                write_references(settled)
                self._keep(copy, kind, entry, settled)
                return
        layout.absorb(twin, entry.element)
        self.duplicates += 1

    def _keep(self, copy: str, kind: str, entry: EntryForms, settled: EntryForms) -> None:
        self._kept.append((copy, settled))
        for each in {entry, settled}:
            self._similar(kind, each).append(each)

    def _twin(self, kind: str, entry: EntryForms) -> Element | None:
        """An entry kept in a section of this type that has all its forms on the same terms."""
        similar = self._similar(kind, entry)
        for other in similar:
            if other.signature == entry.signature:
                return other.element
        forms = entry.forms() if similar else {}
        for other in similar if forms else ():
            held = other.forms()
            if all(own.keys() <= held.get(terms, {}).keys() for terms, own in forms.items()):
                return other.element
        return None

    def _holder(self, kind: str, restricted: EntryForms) -> Element | None:
        """An entry already kept that has every form which `restricted` still has."""
        left = restricted.compiled()
        similar = self._similar(kind, restricted)
        return next((other.element for other in similar if left and left <= other.compiled()), None)

    def _similar(self, kind: str, entry: EntryForms) -> list[EntryForms]:
        # The key includes the # tail, as a verb's hundreds of multiwords all have one head.
        text = "".join(part[RIGHT] for part in entry.parts if isinstance(part, tuple))
        tail = text.partition("#")[2]
        return self._alike.setdefault((kind, entry.heads(RIGHT), tail), [])

    def _add_head(self, root: Element, copy: str) -> None:
        """Take over the copy's opening comments, letters, tags and paradigms."""
        known = {node.text for node in _outer_comments(self._root)}
        for node in _outer_comments(root):
            if node.text not in known:
                self._root.addprevious(deepcopy(node))
        present = self._root.findtext("alphabet", "")
        letters = "".join(root.findtext("alphabet", "").split())
        if extra := "".join(letter for letter in dict.fromkeys(letters) if letter not in present):
            _part(self._root, "alphabet").text = present.strip() + extra
        tags = {tag.get("n"): tag for tag in self._root.iterfind("sdefs/sdef")}
        for tag in root.findall("sdefs/sdef"):
            if (twin := tags.setdefault(tag.get("n"), tag)) is not tag:
                layout.absorb(twin, tag)
        for name in ("sdefs", "pardefs"):
            for part in root.findall(name):
                if len(part):
                    layout.move_children(part, _part(self._root, name), f"From {copy}")

    def _add_section(self, section: Element, copy: str) -> None:
        name = section.get("id"), section.get("type")
        sections = self._root.findall("section")
        for target in sections:
            if (target.get("id"), target.get("type")) == name:
                layout.move_children(section, target, f"From {copy}")
                return
        if len(section):
            if any(target.get("id") == name[0] for target in sections):
                section.set("id", f"{name[0]}-{name[1]}")
            layout.append(self._root, section, "\n\n  ")


def _outer_comments(root: Element) -> list[Element]:
    nodes = [*reversed(list(root.itersiblings(preceding=True))), *root, *root.itersiblings()]
    return [node for node in nodes if layout.is_comment(node)]


def _part(root: Element, name: str) -> Element:
    """The root's child of that name, made in its proper place if it is missing."""
    part = root.find(name)
    if part is None:
        part = etree.Element(name)
        later = _PARTS_IN_ORDER[_PARTS_IN_ORDER.index(name) + 1 :]
        if (follower := next(root.iterchildren(*later), None)) is None:
            layout.append(root, part, "\n  ")
        else:
            layout.insert_above(follower, part)
    return part
