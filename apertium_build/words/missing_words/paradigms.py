"""A dictionary's paradigms, each as the endings that it gives and the stems that use it."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Mapping
from html import escape
from pathlib import Path
from typing import NamedTuple

from apertium_build.project.dictionaries import Source
from apertium_build.sources import dix, lexc, stream
from apertium_build.sources.dix.parse import parse
from apertium_build.sources.stream import Form


class Paradigm(NamedTuple):
    name: str
    endings: frozenset[str]
    # What follows the stem in the lemma.
    lemma_ending: str
    stems: list[str]
    is_lexc: bool = False

    def entry(self, stem: str) -> str:
        """The line to add to the dictionary."""
        if self.is_lexc:
            spelt = re.sub(r"[^\w-]|0", r"%\g<0>", stem)
            return f"{spelt}:{spelt} {self.name} ;"
        lemma, name = escape(stem + self.lemma_ending), escape(self.name)
        spelt = escape(stem, quote=False).replace(" ", "<b/>")
        return f'<e lm="{lemma}"><i>{spelt}</i><par n="{name}"/></e>'


def paradigms_of(monodix: Source | None, known: Mapping[str, list[str]]) -> list[Paradigm]:
    """`known` has the readings of the corpus's other words."""
    if monodix and monodix.path.suffix == ".lexc":
        return _continuations(monodix, known)
    return read_paradigms(monodix.path) if monodix and monodix.path.suffix == ".dix" else []


def _continuations(source: Source, known: Mapping[str, list[str]]) -> list[Paradigm]:
    """Two-level rules decide how a lexicon's endings are spelt, so take them from the corpus."""
    words = defaultdict(set)
    for word, readings in known.items():
        for form in map(Form.parse, readings):
            words[form.lemma].add(stream.unescape(word).lower())
    endings: dict[str, set[str]] = defaultdict(set)
    stems = defaultdict(list)
    lexicon = lexc.load(source.path, *source.more)
    for lemma, forms in words.items():
        seen = {word[len(lemma) :] for word in forms if word.startswith(lemma.lower())}
        for name in sorted({entry.continuation for entry in lexicon.entries_of(lemma)} - {"#"}):
            endings[name] |= seen
            stems[name].append(lemma)
    return [Paradigm(name, frozenset(endings[name]), "", stems[name], True) for name in stems]


def read_paradigms(path: Path) -> list[Paradigm]:
    """Those that some entry of a .dix uses in the plainest way: a stem, and then the paradigm."""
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
