"""The XML elements of entries and paradigms, each with the forms that it stands for."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from math import prod

from apertium_build.merge.draft import Element
from apertium_build.sources.dix.forms import (
    LEFT,
    RIGHT,
    Forms,
    Sides,
    Terms,
    entry_forms,
    paradigm_forms,
)
from apertium_build.sources.stream import escape
from apertium_build.sources.xml_nodes import Node
from apertium_build.support.errors import BuildError, did_you_mean

# An entry or paradigm with more forms than this is compared by its text alone.
MAX_FORMS = 100_000
# Encloses a regular expression in a form. XML text cannot hold it.
PATTERN = "\0"

_MARKS = {"b": " ", "j": "+", "a": "~", "g": "#"}


@dataclass(eq=False)
class Paradigm:
    """A `<pardef>`. Its entries are never changed, so what is derived from them stays true."""

    element: Element
    entries: list[EntryForms]

    def __post_init__(self) -> None:
        # A paradigm is defined before its use, so those in its entries are already expanded.
        self.size: int = min(sum(entry.size for entry in self.entries), MAX_FORMS + 1)
        listed = self.entries if self.size <= MAX_FORMS else []
        self.forms: Forms = paradigm_forms(entry.forms() for entry in listed)

    @property
    def name(self) -> str:
        return self.element.get("n")

    @cached_property
    def form_set(self) -> frozenset[object]:
        """The same for two paradigms that give the same forms, however they are written."""
        if self.size > MAX_FORMS:
            return frozenset(entry.signature for entry in self.entries)
        return frozenset((terms, frozenset(forms)) for terms, forms in self.forms.items())

    @cached_property
    def pairs(self) -> set[Sides]:
        """All its forms, whatever their restrictions, variants and weights."""
        return set().union(*self.forms.values())

    @cached_property
    def heads(self) -> tuple[set[str], set[str]]:
        return {head(left) for left, _ in self.pairs}, {head(right) for _, right in self.pairs}


@dataclass(eq=False)
class EntryForms:
    """An `<e>`: fixed text and paradigms in a row, with each run of text joined into one part."""

    element: Element
    terms: Terms
    parts: tuple[Sides | Paradigm, ...]

    @property
    def signature(self) -> tuple[Terms, tuple[Sides | Paradigm, ...]]:
        return self.terms, self.parts

    @property
    def paradigms(self) -> list[Paradigm]:
        return [part for part in self.parts if isinstance(part, Paradigm)]

    @cached_property
    def size(self) -> int:
        return prod(paradigm.size for paradigm in self.paradigms)

    def forms(self) -> Forms:
        """Every form, in the stream's notation; none if there are too many."""
        if not 0 < self.size <= MAX_FORMS:
            return {}
        parts = (part.forms if isinstance(part, Paradigm) else part for part in self.parts)
        return entry_forms(self.terms, parts)

    def readings(self, side: int) -> Iterator[Sides]:
        """The forms in the transducer that takes `side` as its input, in any variant."""
        for terms, forms in self.forms().items():
            if terms.reads(side):
                yield from forms

    def compiled(self) -> set[tuple[int, frozenset[tuple[str, str]], float, Sides]]:
        """Each form, once for each side that it is read from, with its variants and weight."""
        return {
            (side, terms.variants, terms.weight, form)
            for terms, forms in self.forms().items()
            for side in (LEFT, RIGHT)
            if terms.reads(side)
            for form in forms
        }

    def heads(self, side: int) -> frozenset[str]:
        """`head` of each form's `side`, found without listing the forms."""
        if not 0 < self.size <= MAX_FORMS:
            return frozenset()
        found = {""}
        for part in self.parts:
            ends = part.heads[side] if isinstance(part, Paradigm) else {head(part[side])}
            found = {
                start if start.endswith("<") else start + end for start in found for end in ends
            }
        return frozenset(found)


def head(text: str) -> str:
    """`text` up to its first tag's bracket. Entries with no head in common share no form."""
    return text[: text.find("<") + 1] or text


def lemma(analysis: str) -> str:
    """The lemma of an analysis, with the tail of a multiword."""
    start, _, rest = analysis.partition("<")
    tail = rest.partition("#")[2].partition("+")[0]
    return start + tail.partition("<")[0]


def read_entry(element: Element, paradigms: Mapping[str, Paradigm]) -> EntryForms:
    """The forms of an `<e>` that stands below the definitions of `paradigms`."""
    parts: list[Sides | Paradigm] = []
    for child in element.node.children:
        if child.name == "par":
            name = child.get("n")
            if name not in paradigms:
                hint = (
                    did_you_mean(name, paradigms) or "define it above the first entry that uses it"
                )
                raise error_at(child, f'paradigm "{name}" is not defined', hint)
            parts.append(paradigms[name])
            continue
        left, right = _sides(child)
        if parts and isinstance(last := parts[-1], tuple):
            parts[-1] = (last[LEFT] + left, last[RIGHT] + right)
        elif left or right:
            parts.append((left, right))
    return EntryForms(element, _terms(element.node), tuple(parts))


def error_at(node: Node, message: str, hint: str) -> BuildError:
    return BuildError(message, hint, node.document.path, node.line)


def _terms(entry: Node) -> Terms:
    attributes = entry.attributes
    try:
        weight = float(attributes.get("w") or 0)
    except ValueError:
        message = f'the weight "{attributes["w"]}" is not a number'
        raise error_at(entry, message, 'write it as in w="1.5"') from None
    return Terms.of_entry(attributes.get, weight)


def _sides(piece: Node) -> Sides:
    if piece.name == "re":
        pattern = PATTERN + piece.text + PATTERN
        return pattern, pattern
    if piece.name in ("i", "ig"):
        text = _text(piece)
        return text, text if piece.name == "i" else "#" + text
    sides = {side.name: side for side in reversed(piece.children)}
    if piece.name != "p" or "l" not in sides or "r" not in sides:
        hint = "an <e> holds <i>, <ig>, <re>, <par>, and <p> with an <l> and an <r>"
        raise error_at(piece, f"this <{piece.name}> cannot be part of an entry", hint)
    return _text(sides["l"]), _text(sides["r"])


def _text(node: Node) -> str:
    """In the stream's notation, where a letter such as < is escaped and so differs from a tag."""
    parts = [(span, escape(text)) for span, text in node.texts]
    for child in node.children:
        text = f"<{child.get('n')}>" if child.name == "s" else _MARKS.get(child.name, "")
        parts.append((child.span, text if child.is_self_closing else text + _text(child)))
    return "".join(text for _, text in sorted(parts))
