"""Keeping one output for each input, where a later copy would add a second."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import lru_cache, reduce
from typing import NamedTuple

from apertium_build.merge.entries import EntryForms, Paradigm
from apertium_build.merge.paradigms import write_references
from apertium_build.sources.dix.forms import RIGHT, Sides, joined

_MAX_DEPTH = 50

Derive = Callable[[Paradigm, dict[EntryForms, EntryForms]], Paradigm]
Variants = frozenset[tuple[str, str]]


class Conflict(NamedTuple):
    """An input for which a later copy has another output than an earlier one."""

    input: str
    kept: str
    kept_from: str
    other: str
    other_from: str
    other_line: int | None
    settled: bool


class _Output(NamedTuple):
    text: str
    variants: Variants
    copy: str


class Arbiter:
    """Restricts one copy's entries, so that no input of an earlier copy gains an output."""

    def __init__(
        self, earlier: Iterable[tuple[str, EntryForms]], side: int, derive: Derive
    ) -> None:
        """`side` is the input: the right of a generator, the left of a post-generator."""
        self.conflicts: list[Conflict] = []
        self._side = side
        self._derive = derive
        self._by_head: dict[str, list[tuple[str, EntryForms]]] = {}
        self._variants: set[str] = set()
        for copy, entry in earlier:
            for head in entry.heads(side):
                self._by_head.setdefault(head, []).append((copy, entry))
            for terms in (entry.terms, *(t for p in entry.paradigms for t in p.forms)):
                self._variants.update(_named(terms.variants))
        self._outputs = lru_cache(maxsize=256)(self._outputs_under)

    def settle(self, entry: EntryForms, copy: str) -> EntryForms:
        """`entry`, or one with a new element that lacks the conflicting outputs."""
        side = self._side
        outputs = self._outputs(frozenset(entry.heads(side) & self._by_head.keys()))
        if not outputs:
            return entry
        rivals: dict[Sides, list[_Output]] = {}
        needed: set[Sides] = set()
        for terms, forms in entry.forms().items():
            for form in forms if terms.reads(side) else ():
                given = [
                    o for o in outputs.get(form[side], ()) if _overlap(o.variants, terms.variants)
                ]
                always = [o.text for o in given if o.variants <= terms.variants]
                if not always and not self._every_variant(given):
                    needed.add(form)
                if form[1 - side] not in always and any(o.text != form[1 - side] for o in given):
                    rivals[form] = given
        unwanted = rivals.keys() - needed
        settled = None
        if unwanted:
            settled = self._without(entry, unwanted, 0) if needed else self._silenced(entry)
        for form, given in sorted(rivals.items()):
            self.conflicts.append(
                Conflict(
                    form[side],
                    "/".join(sorted({output.text for output in given})),
                    given[0].copy,
                    form[1 - side],
                    copy,
                    entry.element.node.line,
                    settled is not None and form in unwanted,
                )
            )
        return settled or entry

    def _outputs_under(self, heads: frozenset[str]) -> dict[str, list[_Output]]:
        side = self._side
        outputs: dict[str, list[_Output]] = {}
        for copy, entry in dict.fromkeys(e for head in sorted(heads) for e in self._by_head[head]):
            for terms, forms in entry.forms().items():
                for form in forms if terms.reads(side) else ():
                    output = _Output(form[1 - side], terms.variants, copy)
                    outputs.setdefault(form[side], []).append(output)
        return outputs

    def _every_variant(self, given: list[_Output]) -> bool:
        plain = [output.variants for output in given if len(output.variants) == 1]
        return bool(self._variants) and self._variants <= set().union(*map(_named, plain))

    def _silenced(self, entry: EntryForms) -> EntryForms:
        """The entry taken out of this direction: by r= if it was in both, or else by i="yes"."""
        element = entry.element.copy()
        if entry.terms.lr and entry.terms.rl:
            element.set("r", "LR" if self._side == RIGHT else "RL")
            terms = entry.terms._replace(lr=self._side == RIGHT, rl=self._side != RIGHT)
        else:
            element.set("i", "yes")
            terms = entry.terms._replace(lr=False, rl=False)
        return EntryForms(element, terms, entry.parts)

    def _without(self, entry: EntryForms, unwanted: set[Sides], depth: int) -> EntryForms | None:
        """The entry less exactly `unwanted`, or None if restricting one paradigm cannot give it."""
        readings = set(entry.readings(self._side))
        if not readings & unwanted:
            return entry
        if readings <= unwanted:
            return self._silenced(entry)
        choices = [part.pairs if isinstance(part, Paradigm) else {part} for part in entry.parts]
        for index, part in enumerate(entry.parts):
            if not isinstance(part, Paradigm) or depth > _MAX_DEPTH:
                continue
            before, after = _product(choices[:index]), _product(choices[index + 1 :])
            through = {own: _product([before, {own}, after]) & readings for own in part.pairs}
            culprits = {own for own, forms in through.items() if forms and forms <= unwanted}
            if any(through[own] & unwanted for own in part.pairs - culprits):
                continue
            inner = {each: self._without(each, culprits, depth + 1) for each in part.entries}
            changed = {old: new for old, new in inner.items() if new is not None}
            if len(changed) == len(inner):
                parts = (
                    *entry.parts[:index],
                    self._derive(part, changed),
                    *entry.parts[index + 1 :],
                )
                restricted = EntryForms(entry.element.copy(), entry.terms, parts)
                write_references(restricted)
                return restricted
        return None


def _product(choices: Iterable[set[Sides]]) -> set[Sides]:
    """The forms that take one of each in turn."""
    return reduce(lambda starts, ends: set(joined(starts, ends)), choices, {("", "")})


def _named(variants: Variants) -> set[str]:
    """The values of `v` among `variants`."""
    return {name for key, names in variants if key == "v" for name in names.split()}


def _overlap(first: Variants, second: Variants) -> bool:
    """Whether forms with these two sets of marks can be compiled into the same variant."""
    return not first or all(
        set(values.split()) & set(others.split())
        for key, values in first
        for other_key, others in second
        if key == other_key
    )
