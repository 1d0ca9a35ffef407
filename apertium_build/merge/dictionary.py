"""Merging copies of a dictionary: the first keeps its layout, and each later one adds to it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from apertium_build.merge import layout
from apertium_build.merge.conflicts import Arbiter, Conflict
from apertium_build.merge.draft import Draft, Element
from apertium_build.merge.entries import EntryForms, Paradigm, error_at, read_entry
from apertium_build.merge.paradigms import Paradigms, Renaming, write_references
from apertium_build.sources.dix.forms import RIGHT
from apertium_build.sources.xml_edits import escaped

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
    drafts = [_read(source.path) for source in sources]
    names = {node.get("n") for draft in drafts for node in draft.root.node.find("pardef")}
    result = drafts[0]
    merger = _Merger(result, Paradigms(names), side)
    copies = [merger.add(draft, source) for draft, source in zip(drafts, sources, strict=True)]
    return Merged(
        result.as_edited_file() if sources[0].fixed else result.as_new_file(),
        copies,
        len(_inside(result.root, "section", "e")),
        merger.duplicates,
        len(_inside(result.root, "pardefs", "pardef")),
        merger.paradigms.unified,
        merger.paradigms.renamings,
        merger.conflicts,
    )


def _read(path: Path) -> Draft:
    draft = Draft(path)
    if draft.root.name != "dictionary":
        message = f"this is not a dictionary: it starts with <{draft.root.name}>"
        raise error_at(draft.root.node, message, "check that the file has the right name")
    return draft


class _Merger:
    def __init__(self, result: Draft, paradigms: Paradigms, side: int) -> None:
        self.paradigms = paradigms
        self.conflicts: list[Conflict] = []
        self.duplicates = 0
        self._result, self._root = result, result.root
        self._letters = set(_letters(result.root))
        self._outer_comments = set(result.outer_comments)
        self._side = side
        self._kept: list[tuple[str, EntryForms]] = []
        self._alike: dict[tuple[str, frozenset[str], str], list[EntryForms]] = {}

    def add(self, draft: Draft, source: Source) -> Copy:
        root = draft.root
        pardefs = _inside(root, "pardefs", "pardef")
        tags = {tag.get("n") for tag in root.node.find("s")}
        copy = Copy(source.name, set(_letters(root)), tags, len(pardefs))
        own = self.paradigms.add_copy(pardefs, source.name, fixed=source.fixed)
        if root is not self._root:
            self._add_head(draft, source.name)
        arbiter = Arbiter(self._kept, self._side, self._derive)
        for section in root.children("section"):
            kind = section.get("type")
            for element in section.children("e"):
                entry = read_entry(element, own)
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
                for name, value in settled.element.attributes.items():
                    entry.element.set(name, value)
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

    def _add_head(self, draft: Draft, copy: str) -> None:
        """Take over the copy's opening comments, letters, tags and paradigms."""
        for comment in draft.outer_comments:
            if comment not in self._outer_comments:
                self._outer_comments.add(comment)
                self._result.head += f"{comment}\n"
        if extra := [each for each in _letters(draft.root) if each not in self._letters]:
            self._letters.update(extra)
            _part(self._root, "alphabet").add_text(escaped("".join(extra)))
        tags = {tag.get("n"): tag for tag in _inside(self._root, "sdefs", "sdef")}
        for tag in _inside(draft.root, "sdefs", "sdef"):
            if (twin := tags.setdefault(tag.get("n"), tag)) is not tag:
                layout.absorb(twin, tag)
        for part in draft.root.children("sdefs", "pardefs"):
            if part.items:
                layout.move_children(part, _part(self._root, part.name), f"From {copy}")

    def _add_section(self, section: Element, copy: str) -> None:
        name = section.get("id"), section.get("type")
        sections = self._root.children("section")
        for target in sections:
            if (target.get("id"), target.get("type")) == name:
                layout.move_children(section, target, f"From {copy}")
                return
        if section.items:
            if any(target.get("id") == name[0] for target in sections):
                section.set("id", f"{name[0]}-{name[1]}")
            self._root.add(section, "\n\n  ")


def _inside(root: Element, part: str, name: str) -> list[Element]:
    return [child for each in root.children(part) for child in each.children(name)]


def _letters(root: Element) -> list[str]:
    text = "".join(each.node.text for each in root.children("alphabet"))
    return list(dict.fromkeys("".join(text.split())))


def _part(root: Element, name: str) -> Element:
    """The root's child of that name, made in its proper place if it is missing."""
    if found := root.children(name):
        return found[0]
    part = Element.of(f"<{name}/>")
    if followers := root.children(*_PARTS_IN_ORDER[_PARTS_IN_ORDER.index(name) + 1 :]):
        layout.insert_above(followers[0], part)
    else:
        root.add(part, "\n  ")
    return part
