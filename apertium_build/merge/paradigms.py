"""The merged dictionary's paradigms: one for each set of forms, each under a name of its own."""

from __future__ import annotations

from itertools import count
from typing import NamedTuple

from apertium_build.merge import layout
from apertium_build.merge.draft import Element
from apertium_build.merge.entries import MAX_FORMS, EntryForms, Paradigm, error_at, read_entry
from apertium_build.sources.dix import entry_text

# Spanish needs about half a million.
MAX_FORMS_IN_ALL = 10_000_000


class Renaming(NamedTuple):
    """A copy's paradigm that has another name in the merged dictionary."""

    copy: str
    old: str
    new: str
    unified: bool


class Paradigms:
    """Takes in each copy's `<pardefs>` in turn."""

    def __init__(self, reserved: set[str]) -> None:
        """`reserved` holds every copy's names, which no invented name may take."""
        self.renamings: list[Renaming] = []
        self.unified = 0
        self._reserved = reserved
        self._by_name: dict[str, Paradigm] = {}
        self._by_forms: dict[frozenset[object], Paradigm] = {}
        self._forms = 0

    def add_copy(self, pardefs: list[Element], copy: str, *, fixed: bool) -> dict[str, Paradigm]:
        """Unify and rename the paradigms, unless `fixed`; return them by old name."""
        own: dict[str, Paradigm] = {}
        for element in pardefs:
            name = element.get("n")
            entries = [read_entry(entry, own) for entry in element.children("e")]
            if name in own:
                # lt-comp adds a second definition to the first.
                inherited = Element.of(entry_text([name]))
                entries.append(read_entry(inherited, own))
                if not fixed:
                    element.add(inherited, "\n      ")
                elif self._by_forms.get(own[name].form_set) is own[name]:
                    del self._by_forms[own[name].form_set]
            paradigm = Paradigm(element, entries)
            self._count(paradigm)
            if fixed:
                self._by_forms.setdefault(paradigm.form_set, paradigm)
                own[name] = self._by_name[name] = paradigm
                continue
            twin = self._by_forms.get(paradigm.form_set)
            if twin is None:
                self._define(paradigm, f"{name}__{copy}" if name in self._by_name else None)
            else:
                _absorb(twin, paradigm)
                self.unified += 1
            own[name] = twin or paradigm
            if own[name].name != name:
                self.renamings.append(Renaming(copy, name, own[name].name, twin is not None))
        return own

    def derive(
        self, original: Paradigm, changed: dict[EntryForms, EntryForms], home: Element
    ) -> Paradigm:
        """`original` with some entries replaced. If that is new, it is written into `home`."""
        entries = [changed.get(entry, entry) for entry in original.entries]
        element = Element.of("<pardef>\n    </pardef>")
        element.set("n", original.name)
        paradigm = Paradigm(element, entries)
        if twin := self._by_forms.get(paradigm.form_set):
            return twin
        paradigm.entries = [EntryForms(e.element.copy(), e.terms, e.parts) for e in entries]
        for entry in paradigm.entries:
            element.add(entry.element, "\n      ")
        element.set("c", f"{original.name}, restricted where another entry gives another form")
        self._define(paradigm, f"{original.name}__restricted")
        home.add(element, "\n\n    ")
        return paradigm

    def _define(self, paradigm: Paradigm, new_name: str | None) -> None:
        if new_name is not None:
            names = (f"{new_name}{number}" if number > 1 else new_name for number in count(1))
            paradigm.element.set("n", next(name for name in names if name not in self._reserved))
            self._reserved.add(paradigm.name)
        for entry in paradigm.entries:
            write_references(entry)
        self._by_name[paradigm.name] = self._by_forms[paradigm.form_set] = paradigm

    def _count(self, paradigm: Paradigm) -> None:
        self._forms += paradigm.size if paradigm.size <= MAX_FORMS else 0
        if self._forms > MAX_FORMS_IN_ALL:
            raise error_at(
                paradigm.element.node,
                f'with "{paradigm.name}", the paradigms pass the limit of '
                f"{MAX_FORMS_IN_ALL:,} forms in all",
                "look for paradigms that multiply one another by mistake",
            )


def write_references(entry: EntryForms) -> None:
    """Make the entry's `<par>` elements name its paradigms as they are now called."""
    for element, paradigm in zip(entry.element.children("par"), entry.paradigms, strict=True):
        element.set("n", paradigm.name)


def _absorb(twin: Paradigm, duplicate: Paradigm) -> None:
    same = {entry.signature: entry.element for entry in twin.entries}
    for entry in duplicate.entries:
        if entry.signature in same:
            layout.absorb(same[entry.signature], entry.element)
        else:
            # No entry of `twin` matches, so the author and comment go in the <pardef>'s c=.
            author = entry.element.get("a")
            for note in (author and f"by {author}", entry.element.get("c")):
                layout.add_to_attribute(twin.element, "c", note, "; ")
    layout.absorb(twin.element, duplicate.element)
