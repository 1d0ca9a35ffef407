"""How often `cross` agrees with a real third bidix, beside a plain join.

usage: cross_quality.py A-C FIRST SECOND THIRD, each a pair's folder or its bidix

An entry is right if the third bidix has the same two lemmas and parts of speech, so a good entry
that it lacks counts as wrong. The plain join pairs all words that share a pivot lemma and part of
speech. The words are not checked against their languages. Real pairs were often begun by crossing,
which flatters both methods.
"""

from __future__ import annotations

import sys
import tempfile
from collections import defaultdict
from pathlib import Path

from measure import APERTIUM_BUILD, measure, print_table

from apertium_build.learn.cross.bidixes import Word, face_the_pivot, read_bidix


def word_pairs(place: Path, left: str) -> set[tuple[Word, Word]]:
    """The lemmas and parts of speech of its enabled entries, with the language `left` first."""
    bidix = read_bidix(place)
    right_side = int(bidix.languages[0][:2] == left[:2])
    return {(link.word, link.pivot) for link in bidix.links(right_side)}


def plain_join(languages: tuple[str, str], pairs: list[Path]) -> set[tuple[Word, Word]]:
    (first, side), (second, other_side) = face_the_pivot(languages, *map(read_bidix, pairs))
    beyond = defaultdict(list)
    for link in second.links(other_side):
        beyond[link.pivot].append(link.word)
    return {(link.word, word) for link in first.links(side) for word in beyond[link.pivot]}


def main(code: str, first: str, second: str, third: str) -> None:
    left, right = code.split("-")
    with tempfile.TemporaryDirectory() as scratch:
        draft = Path(scratch, f"apertium-{code}.{code}.dix")
        measure(*APERTIUM_BUILD, "cross", code, first, second, "-o", draft, "--unchecked")
        crossed = word_pairs(draft, left)
    joined = plain_join((left, right), [Path(first), Path(second)])
    real = word_pairs(Path(third), left)
    rows = [
        [name, len(made), len(made & real), f"{len(made & real) / len(made):.1%}"]
        for name, made in (("plain join", joined), ("cross, enabled", crossed))
    ]
    print_table(["Method", "Pairs of words", "In the real bidix", "Share"], rows)
    print(
        f"\ncross keeps {len(crossed & joined & real) / len(joined & real):.1%} of the right ones"
    )


if __name__ == "__main__":
    if len(sys.argv) != 5:
        sys.exit(__doc__)
    main(*sys.argv[1:])
