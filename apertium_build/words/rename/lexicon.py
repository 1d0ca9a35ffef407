"""Giving the entries of a lexc or lexd file another lemma. Their word forms stay as they are."""

from __future__ import annotations

import re

from apertium_build.project.names import Occurrence
from apertium_build.sources import lexc
from apertium_build.support.spans import Span
from apertium_build.words.rename.renaming import Renaming

_LEXD_SIDE = rb"((?:\\.|[^\s\\:\[#])*)"


def rename_entry(plan: Renaming, place: Occurrence) -> None:
    document, lemma = place.document, place.name.span
    if place.file.kind.name == "lexc":
        lexicon = lexc.load(place.path)
        entry = lexicon.entries_near(place.path, lemma.start, lemma.start + 1)[-1]
        upper, lower = entry.upper_span, entry.lower_span
        # Many lexicons write word:word, and then so does an entry whose sides come to agree.
        alike = [each for each in lexicon.entries(entry.sublexicon) if each.upper == each.lower]
        is_short = sum(each.is_pair for each in alike) * 2 <= len(alike)
    else:
        sides = re.compile(b"%b(?::%b)?" % (_LEXD_SIDE, _LEXD_SIDE)).match(
            document.data, lemma.start
        )
        assert sides
        upper, lower, is_short = Span(*sides.span(1)), Span(*sides.span(sides.lastindex or 1)), True
    before, after = Span(upper.start, lemma.start), Span(lemma.end, upper.end)
    analysis = document.text(before) + plan.spelling_at(place) + document.text(after)
    if upper == lower:
        plan.add(document, document.insertion(upper.start, f"{analysis}:"))
    elif is_short and analysis == document.text(lower):
        plan.add(document, document.edit(Span(upper.start, lower.start), ""))
    else:
        plan.replace(place)
