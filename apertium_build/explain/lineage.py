"""Which word of a stream gave which of the next, up to the words of the translation.

No tool says so. Word-bound blanks could, but real transfer rules and lt-proc 3.7 garble them.
So neighbouring streams are aligned by their lemmas.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

from apertium_build.pipeline.stages import Pipeline
from apertium_build.pipeline.traces import Step
from apertium_build.sources import stream
from apertium_build.sources.stream import Form

Unit = list[str]
_TOKEN = re.compile(r"[*@#]*[^\W_]+|\S")
# No rule moves a word further than this.
_FARTHEST = 15


class Piece(NamedTuple):
    """The characters of a text that stand for these units."""

    start: int
    end: int
    units: set[int]


class Lineage:
    """The units after each step, and those of the first step that each comes from."""

    def __init__(self, steps: Sequence[Step]) -> None:
        self.units = [stream.units(step.output) for step in steps]
        self._roots = [[{at} for at in range(len(self.units[0]))]]
        last = 0
        for at, step in enumerate(steps[1:], 1):
            parents = _parents(self.units[last], self.units[at], step.role == "bidix")
            roots = self._roots[last]
            self._roots.append([{root for one in some for root in roots[one]} for some in parents])
            last = at if self.units[at] else last  # Constraint Grammar has a format of its own.

    def roots(self, step: int, positions: set[int]) -> set[int]:
        return {root for at in positions for root in self._roots[step][at]}

    def descendants(self, step: int, roots: set[int]) -> list[int]:
        return [at for at, own in enumerate(self._roots[step]) if own & roots]


def pieces_of_text(text: str, surfaces: Sequence[str]) -> Iterator[Piece]:
    """Where each of an analyser's escaped surface forms stands in the text that it read."""
    start = 0
    for at, surface in enumerate(surfaces):
        pattern = r"\s+".join(map(re.escape, stream.unescape(surface).split()))
        if pattern and (found := re.compile(pattern).search(text, start)):
            start = found.end()
            yield Piece(found.start(), start, {at})


def pieces_of_output(pipeline: Pipeline, units: Sequence[Unit], output: str) -> Iterator[Piece]:
    """Where the generator's `units` stand in the output, though a post-generator changed it."""
    generator = next(stage for stage in pipeline.stages if stage.role == "generator")
    forms = pipeline.run_batch(generator, [f"^{'/'.join(unit)}$" for unit in units])
    made = [
        (token.casefold(), at)
        for at, form in enumerate(forms)
        for token in _TOKEN.findall(stream.unescape(form).replace("~", ""))
    ]
    shown = list(_TOKEN.finditer(output))
    matcher = SequenceMatcher(
        None, [token for token, _ in made], [each[0].casefold() for each in shown], autojunk=False
    )
    for _, first, end, start, stop in matcher.get_opcodes():
        for step, token in enumerate(shown[start:stop]):
            owners = [made[first + step]] if end - first == stop - start else made[first:end]
            # A word that the post-generator split off belongs to the one before it.
            yield Piece(*token.span(), {at for _, at in owners or made[:first][-1:]})


def units_at(pieces: Iterator[Piece], position: int) -> set[int]:
    """Those of the piece that holds the position, or else of the next piece."""
    return next((piece.units for piece in pieces if position < piece.end), set())


def _parents(before: Sequence[Unit], after: Sequence[Unit], is_lookup: bool) -> list[set[int]]:
    """For each unit of `after`, the positions in `before` that it was made from."""
    readings = [unit[min(1, len(unit) - 1) :] for unit in before]
    if len(before) == len(after) and (is_lookup or any(len(each) > 1 for each in readings)):
        pairs = zip(readings, after, strict=True)
        # The stage only chose among readings, or added translations.
        if is_lookup or all(_lemmas(a[-1])[0] in {_lemmas(r)[0] for r in b} for b, a in pairs):
            return [{at} for at in range(len(after))]
    old = [(lemma, at) for at, each in enumerate(readings) for lemma in _lemmas(each[0])]
    new = [
        (lemma, at)
        for at, unit in enumerate(after)
        for lemma in _lemmas(unit[0 if is_lookup else min(1, len(unit) - 1)])
    ]
    parents: list[set[int]] = [set() for _ in after]
    for source, target in _aligned([each[0] for each in old], [each[0] for each in new]):
        parents[new[target][1]].add(old[source][1])
    return parents


def _aligned(old: list[str], new: list[str]) -> Iterator[tuple[int, int]]:
    """First what stayed in order, then what was moved, then what was put in another's place."""
    changes = []
    for kind, first, end, start, stop in SequenceMatcher(None, old, new, False).get_opcodes():
        if kind == "equal":
            yield from zip(range(first, end), range(start, stop), strict=True)
        else:
            changes.append((range(first, end), range(start, stop)))
    free = {at for gone, _ in changes for at in gone}
    strays: list[list[int]] = []
    for gone, come in changes:
        strays.append([])
        for target in come:
            near = [(abs(at - gone.start), at) for at in free if old[at] == new[target]]
            if near and min(near)[0] <= _FARTHEST:
                free.remove(min(near)[1])
                yield min(near)[1], target
            else:
                strays[-1].append(target)
    for (gone, _), targets in zip(changes, strays, strict=True):
        sources = [at for at in gone if at in free]
        if len(sources) == len(targets):
            yield from zip(sources, targets, strict=True)
        else:
            yield from ((source, target) for source in sources for target in targets)


def _lemmas(reading: str) -> list[str]:
    return [Form.parse(part).head.lstrip("*@").casefold() for part in parts_of(reading)]


def parts_of(reading: str) -> list[str]:
    """The units of a join or a compound."""
    return re.split(r"(?<=>)\+", reading)
