"""Listing a lemma's forms from a generator."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import islice

from apertium_build import fst
from apertium_build.fst import core
from apertium_build.sources import stream

MOST_TAGS = 6
# Tags that follow each other freely would give more paths than anyone can wait for.
_MOST_PATHS = 20_000


def forms_of(
    generator: core.Hfst, lemmas: Iterable[str], most_tags: int = MOST_TAGS
) -> list[tuple[str, str]]:
    """Each form with its analysis, which is one of the lemmas and then tags. Fewest tags first."""
    tags = [each for each in generator.symbols if len(each) > 2 and each[0] + each[-1] == "<>"]
    arcs, state, starts = [], most_tags + 1, list(dict.fromkeys(lemmas))
    # State 1 comes after the lemma, and each tag leads one further.
    for lemma in starts:
        stops = [0, *range(state + 1, state + len(lemma)), 1]
        arcs += [(stops[at], stops[at + 1], letter) for at, letter in enumerate(lemma)]
        state += len(lemma)
    arcs += [(at, at + 1, tag) for at in range(1, most_tags + 1) for tag in tags]
    spelt = {" ": "@_SPACE_@", "\t": "@_TAB_@"}
    lines = [f"{a}\t{b}\t{spelt.get(s, s)}\t{spelt.get(s, s)}\n" for a, b, s in arcs]
    lines += [f"{at}\n" for at in range(2, most_tags + 2)]
    wanted = core.read_att(
        "".join(lines).encode(),
        core.Split.NONE,
        _no_letters,
        inverted=False,
        greek_epsilon=False,
        whole_symbols=True,
    )
    analyser = as_analyser(core.hfst_of(wanted).composed(generator, True))
    paths = fst.paths(analyser) if analyser else ()
    found = dict.fromkeys(islice(paths, _MOST_PATHS * len(starts)))
    # The ~ is for the post-generator.
    forms = [(form.replace("~", ""), stream.unescape(analysis)) for form, analysis in found]

    def order(found: tuple[str, str]) -> tuple[int, bool, str]:
        form, analysis = found
        return analysis.count("<"), not analysis.startswith(form), analysis

    return sorted(forms, key=order)


def as_analyser(generator: core.Hfst) -> fst.Transducer | None:
    """None if it has no words."""
    if generator.is_empty():
        return None
    return generator.for_lttoolbox(core.Split.NONE, _no_letters, True, True)


def analyses(analyser: fst.Transducer | None, form: str) -> list[str]:
    """Unescaped."""
    return list(map(stream.unescape, fst.lookup(analyser, form))) if analyser else []


def _no_letters(code_point: int) -> tuple[bool, list[int]]:
    return False, []
