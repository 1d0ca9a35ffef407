"""From two pairs to the draft of a third pair's bidix."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from apertium_build.learn.cross import dix_text, vocabulary
from apertium_build.learn.cross.bidixes import Bidix, face_the_pivot, read_bidix
from apertium_build.learn.cross.copies import Copy, copy_beside
from apertium_build.learn.cross.joining import join
from apertium_build.learn.cross.ranking import Verdict, rank
from apertium_build.learn.xml_comment import comment
from apertium_build.support.errors import BuildError, Problem, shown, warning


class Counts(NamedTuple):
    """What became of the pairs of words that the pivot links."""

    enabled: int
    alternatives: int
    doubtful: int
    left_out: int


class Draft(NamedTuple):
    """A crossed bidix. `checked` has the folders of the languages that it was held against."""

    text: str
    pivot: str
    counts: Counts
    checked: dict[str, Path]
    enabled: list[Verdict]
    warnings: list[Problem]
    # For each language that has no package, its dictionaries in one of the two pairs.
    copies: dict[str, Copy]


def cross(languages: tuple[str, str], pairs: Sequence[Path], homes: Sequence[Path]) -> Draft:
    """Cross the two `pairs`. If there are `homes`, where the new pair may be, the words are held
    against the languages that it would find from there."""
    (first, first_side), (second, second_side) = face_the_pivot(languages, *map(read_bidix, pairs))
    pivot = first.languages[first_side]
    candidates = join(first.links(first_side), second.links(second_side))
    if not (linked := len(candidates)):
        raise BuildError(
            f"no word of {pivot} leads from {shown(first.path)} to {shown(second.path)}",
            "check that the files' names give their languages from left to right,\n"
            "and that both pairs use the same lemmas and the same tags for parts of speech",
        )
    checked, copies, warnings = {}, {}, []
    beside = [each.path.absolute().parent for each in (first, second)]
    for side, code in enumerate(languages) if homes else ():
        if not (folder := vocabulary.find_folder(code, [*homes, *beside])):
            hint = f"put apertium-{code} beside the pairs to leave out the words that it lacks"
            parent, pivot_side = ((first, first_side), (second, second_side))[side]
            if copy := copy_beside(parent.path, parent.languages[1 - pivot_side]):
                copies[code] = copy
                hint = (
                    f"{shown(copy.pair)} has its own copy of {code}; to make that a package:\n"
                    f"apertium-build merge {copy.code} {shown(copy.pair)} --into apertium-{code}"
                )
            warnings.append(warning(f"the words of {code} were not checked", hint))
            continue
        known = vocabulary.keep_known(candidates, side, vocabulary.load_vocabulary(code, folder))
        if not known:
            hint = "add the words to it first, or add --unchecked to keep them all"
            raise BuildError(f"it has none of the {len(candidates)} crossed words", hint, folder)
        candidates, checked[code] = known, folder
    enabled, alternatives, doubtful = groups = _grouped(rank(candidates))
    lines = []
    for title, group in zip(_TITLES, groups, strict=True):
        if group:
            lines += ["", comment(title)]
            lines += [line for verdict in group for line in dix_text.entries(verdict)]
        if group is enabled:
            lines += _shared_patterns(first, second)
    heading = (
        f"l is {languages[0]} and r is {languages[1]}. A draft, crossed through {pivot} from\n"
        f"     {first.path.name} and {second.path.name},\n"
        "     whose authors and licences it shares."
    )
    counts = Counts(len(enabled), len(alternatives), len(doubtful), linked - len(candidates))
    text = dix_text.dictionary(lines, heading)
    return Draft(text, pivot, counts, checked, enabled, warnings, copies)


_TITLES = (
    "Each word's default translation, the best attested first.",
    'Other translations. To use one, remove its i="yes" and write a lexical selection rule.',
    'Doubtful. If one is right, remove its i="yes".',
)


def _grouped(verdicts: list[Verdict]) -> tuple[list[Verdict], list[Verdict], list[Verdict]]:
    """The enabled, the alternatives and the doubtful; within each, by evidence and then by name."""
    groups: tuple[list[Verdict], list[Verdict], list[Verdict]] = [], [], []
    verdicts.sort(key=lambda each: (-len(each.candidate.pivots), each.candidate.words[0][::-1]))
    for verdict in verdicts:
        groups[2 if verdict.candidate.doubt else 0 if any(verdict.defaults) else 1].append(verdict)
    return groups


def _shared_patterns(first: Bidix, second: Bidix) -> list[str]:
    """Numbers and punctuation, which have no lemma to match: those of a kind that both have."""
    kinds = {tags for _, tags in second.patterns}
    return [dix_text.pattern_entry(*each) for each in first.patterns if each[1] in kinds]
