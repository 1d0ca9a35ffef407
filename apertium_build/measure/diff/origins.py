"""The stage in which each change began.

A stage whose files are as they were began nothing. For the others, an example of each change goes
through the new stages up to that one and the old stages after it. The change began in the first
stage that is enough to alter the old translation at that place.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher

from apertium_build.measure.diff.changes import Change
from apertium_build.measure.diff.edits import edits
from apertium_build.measure.diff.translator import Link, translate
from apertium_build.pipeline.stages import Stage, StageError


def find_origins(changes: Sequence[Change], old: Sequence[Link], new: Sequence[Link]) -> None:
    """Fill in the `stage` and `command` of each change."""
    crossings, waiting = list(_crossings(old, new)), list(changes)
    for position, (stage, chain) in enumerate(crossings, 1):
        if not waiting:
            return
        began = [True] * len(waiting) if position == len(crossings) else _altered(waiting, chain)
        for change in (each for each, here in zip(waiting, began, strict=True) if here):
            change.stage, change.command = stage.role, str(stage)
        waiting = [change for change in waiting if not change.stage]


def _altered(changes: Sequence[Change], chain: Sequence[Link]) -> list[bool]:
    examples = [change.examples[0] for change in changes]
    sources = list(dict.fromkeys(each.source for each in examples))
    try:
        made = dict(zip(sources, translate(chain, sources), strict=True))
    except StageError:  # The old stages cannot read what the new ones write.
        return [False] * len(changes)
    return [any(map(e.edit.touches, edits(e.old, made[e.source]))) for e in examples]


def _crossings(old: Sequence[Link], new: Sequence[Link]) -> Iterator[tuple[Stage, list[Link]]]:
    """Each stage that differs, came or went, and the pipeline that is new as far as there."""
    was, now = ([link.stage.role for link in chain] for chain in (old, new))
    for kind, i, i_end, j, j_end in SequenceMatcher(None, was, now).get_opcodes():
        if kind != "equal":
            yield (new[j] if j < j_end else old[i]).stage, [*new[:j_end], *old[i_end:]]
            continue
        for at, new_at in zip(range(i, i_end), range(j, j_end), strict=True):
            if old[at].identity != new[new_at].identity:
                yield new[new_at].stage, [*new[: new_at + 1], *old[at + 1 :]]
