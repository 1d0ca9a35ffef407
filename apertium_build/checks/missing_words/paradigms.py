"""A dictionary's paradigms, each as the endings that it gives and the stems that use it."""

from __future__ import annotations

from collections import defaultdict
from html import escape
from pathlib import Path
from typing import NamedTuple

from apertium_build.sources import dix
from apertium_build.sources.dix.parse import parse
from apertium_build.sources.stream import Form


class Paradigm(NamedTuple):
    name: str
    endings: frozenset[str]
    # What follows the stem in the lemma.
    lemma_ending: str
    stems: list[str]

    def entry(self, stem: str) -> str:
        """The line to add to the dictionary."""
        lemma, name = escape(stem + self.lemma_ending), escape(self.name)
        spelt = escape(stem, quote=False).replace(" ", "<b/>")
        return f'<e lm="{lemma}"><i>{spelt}</i><par n="{name}"/></e>'


def read_paradigms(path: Path) -> list[Paradigm]:
    """Those that some entry uses in the plainest way: a stem, and then the paradigm."""
    if path.suffix != ".dix":
        return []
    stems = defaultdict(list)
    for entry in dix.read_entries(path):
        is_used = not (entry.ignored or entry.regex or entry.restriction == "RL")
        if is_used and len(entry.paradigms) == 1 and entry.left and entry.left == entry.right:
            stems[entry.paradigms[0]].append(entry.left)
    expander, paradigms = dix.Expander(parse(path)), []
    for name, users in stems.items():
        forms = [
            (ending, Form.of_entry(analysis))
            for terms, found in expander.paradigm(name).items()
            for ending, analysis in found
            # The first part of a compound is no word by itself.
            if terms.lr and "compound-only-L" not in analysis
        ]
        if forms := [(ending, form) for ending, form in forms if form.tags]:
            endings = frozenset(ending for ending, _ in forms)
            paradigms.append(Paradigm(name, endings, forms[0][1].lemma, users))
    return paradigms
