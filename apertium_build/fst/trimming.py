"""Trimming an analyser, with a summary and warnings."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from apertium_build.fst import core
from apertium_build.fst.core import Transducer
from apertium_build.fst.files import blaming, load, save, save_att, save_hfst
from apertium_build.fst.queries import sample
from apertium_build.support.errors import BuildError, Problem, StrPath, did_you_mean, shown, warning

_EXAMPLES, _WIDEST = 4, 60
_SLOW_TO_LOAD = 1_000_000  # Arcs.


class Trimmed(NamedTuple):
    """A trimmed analyser, with one line on how much was kept."""

    transducer: Transducer
    summary: str
    warnings: list[Problem]


def trim(
    analyser: Transducer,
    bidix: Transducer,
    *,
    tilde_joins: bool = False,
    match_sections: Iterable[str] = (),
    keep: Iterable[str] = (),
    separable: Iterable[Transducer] = (),
    bidix_name: str = "the bidix",
) -> Trimmed:
    """Keep the analyses whose every unit is in `bidix`, in `keep`, or part of a multiword.

    `separable` holds the lsx dictionaries that run before the bidix, in order.
    """
    matched = set(match_sections)
    result = core.trim(analyser, bidix, tilde_joins, matched, list(keep), list(separable))
    if not result.transducer.sections:
        raise BuildError(
            f"none of its analyses is in {bidix_name}, so trimming would leave no words",
            _side_by_side(analyser, bidix)
            + "\ncheck the direction of the bidix, and that both use the same tags",
        )
    warnings = [
        warning(
            f'section "{name}" is not in both this analyser and {bidix_name}, '
            "so there is nothing to match it with",
            did_you_mean(name, analyser.sections.keys() & bidix.sections.keys())
            or "name it as ID@TYPE, such as regex@standard",
            kind="unmatched-section",
        )
        for name in sorted(matched - (analyser.sections.keys() & bidix.sections.keys()))
    ]
    warnings += _section_warnings(analyser, result.transducer)
    summary = f"kept {_share(result, analyser)} against {bidix_name}"
    return Trimmed(result.transducer, summary, warnings)


def trim_file(
    analyser: StrPath,
    bidix: StrPath,
    output: StrPath,
    *,
    tilde_joins: bool = False,
    match_sections: Iterable[str] = (),
    keep: Iterable[str] = (),
    separable: Iterable[StrPath] = (),
) -> Trimmed:
    """As `trim`, on files. The output is a binary, unless it ends in .hfst, .att or .att.gz."""
    name = shown(output)
    for_hfst = name.endswith((".hfst", ".hfstol"))
    with blaming(analyser):
        result = trim(
            load(analyser, for_hfst=for_hfst),
            load(bidix),
            tilde_joins=tilde_joins,
            match_sections=match_sections,
            keep=keep,
            separable=[load(path) for path in separable],
            bidix_name=shown(bidix),
        )
    write = save_hfst if for_hfst else save_att if name.endswith((".att", ".att.gz")) else save
    write(result.transducer, output)
    return result._replace(warnings=[each._replace(path=analyser) for each in result.warnings])


def _section_warnings(analyser: Transducer, trimmed: Transducer) -> Iterator[Problem]:
    left = trimmed.sections
    for name, (_, arcs) in analyser.sections.items():
        # A section that had no words before trimming needs no warning.
        if name not in left and (lost := sample(analyser, 1, section=name)):
            yield warning(
                f'trimming leaves nothing of section "{name}"',
                f"to keep its words, add them to the bilingual dictionary; one is {lost[0][1]}",
                kind="emptied-section",
            )
        elif name in left and left[name][1] > max(10 * arcs, _SLOW_TO_LOAD):
            yield warning(
                f'section "{name}" grows from {arcs:,} to {left[name][1]:,} arcs, '
                "so lt-proc will be slow to start",
                "its regular expressions now spell out the bidix entries that they overlap;\n"
                f"give the bidix the same expressions, or trim with --match-section {name}",
                kind="grown-section",
            )


def _share(result: core.Trimmed, analyser: Transducer) -> str:
    if result.kept_paths == 0 or result.paths >= 2**53:
        # Every path loops, or there are too many to count, so size is the only measure left.
        before, after = (
            sum(states for states, _ in transducer.sections.values())
            for transducer in (analyser, result.transducer)
        )
        return f"{after:,} states, where there were {before:,},"
    aside = ", not counting loops and regular expressions" if result.uncounted else ""
    fraction = result.kept_paths / result.paths
    return f"{result.kept_paths:,.0f} of {result.paths:,.0f} analyses ({fraction:.1%}{aside})"


def _side_by_side(analyser: Transducer, bidix: Transducer) -> str:
    """A few analyses beside a few bidix entries, to show up a swapped side or another tagset."""
    left, right = (
        [heading, *([text[:_WIDEST] for _, text in sample(side, _EXAMPLES)] or ["(none)"])]
        for heading, side in (("analyses", analyser), ("bidix entries", core.invert(bidix)))
    )
    width = max(map(len, left)) + 4
    rows = max(len(left), len(right))
    left, right = (column + [""] * (rows - len(column)) for column in (left, right))
    return "\n".join(f"  {a:{width}}{b}".rstrip() for a, b in zip(left, right, strict=True))
