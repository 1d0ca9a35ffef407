"""Asking a transducer what it holds.

Analyses are in stream form, ready to stand between ^ and $: reserved characters are escaped, and
the hidden compound tags are gone, unless `hidden` asks for them as <compound-only-L> and
<compound-R>. Surface forms and lemmas are plain text.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from apertium_build.fst import core
from apertium_build.fst.core import Transducer

_BATCH = 4096


def lookup(transducer: Transducer, surface: str) -> list[str]:
    """The analyses of exactly this form, letter case included."""
    return core.lookup(transducer, surface.encode(errors="replace").decode())


def count_paths(transducer: Transducer, *, thin: bool = False) -> dict[str, int | None]:
    """How many paths each section has, or None where a loop makes them endless.

    With `thin`, the number that `paths(thin=True)` lists, which is always finite.
    """
    counts = {name: core.count_paths(transducer, name, thin) for name in transducer.sections}
    return {name: None if count is None else int(count) for name, count in counts.items()}


def paths(
    transducer: Transducer, section: str | None = None, *, hidden: bool = False, thin: bool = False
) -> Iterator[tuple[str, str]]:
    """Each surface form with its analysis, in constant memory. No path goes round a loop.

    With `thin`, one character stands for each class of ten or more, such as [0-9].
    """
    for name in transducer.sections if section is None else [section]:
        lister = core.PathLister(transducer, name, hidden, thin)
        while batch := lister.take(_BATCH):
            yield from batch


def sample(
    transducer: Transducer,
    count: int,
    seed: int = 0,
    section: str | None = None,
    *,
    hidden: bool = False,
) -> list[tuple[str, str]]:
    """Up to `count` distinct paths from seeded random walks, which do go round loops."""
    sizes = {
        name: size for name, (size, _) in transducer.sections.items() if section in (None, name)
    }
    found: set[tuple[str, str]] = set()
    # Smallest first, so that the largest section makes up for any that has too few paths.
    for name in sorted(sizes, key=sizes.__getitem__):
        left = max(0, count - len(found))
        share = max(left * sizes[name] // sum(sizes.values()), left // (10 * len(sizes)))
        found.update(core.sample(transducer, name, share, seed % 2**64, hidden))
        del sizes[name]
    return sorted(found)


def lemmas(transducer: Transducer) -> list[tuple[str, str]]:
    """The distinct first lemmas with their first tags, such as ("take# out", "vblex"), sorted.

    What only a regular expression gives is left out.
    """
    return core.lemmas(transducer)


def tags(transducer: Transducer) -> set[str]:
    """The tags that some analysis has, without their brackets."""
    return set(core.tags_in_use(transducer))


def changed_paths(transducer: Transducer, other: Transducer) -> Transducer:
    """The paths that `other` lacks, or aligns in another way. It has no section if none do."""
    return core.difference(transducer, other, False)


def missing_analyses(transducer: Transducer, other: Transducer) -> Transducer:
    """The paths whose analysis `other` lacks. It is quick if `transducer` is small."""
    return core.difference(transducer, other, True)


def starting_with(transducer: Transducer, prefixes: Iterable[str]) -> Transducer:
    """The paths whose analysis starts with one of `prefixes`, in which <ANY_TAG> is any tag."""
    return core.starting_with(transducer, list(prefixes))[0]


def known_prefixes(transducer: Transducer, prefixes: Iterable[str]) -> set[str]:
    """Those of `prefixes` that some analysis starts with."""
    listed = list(prefixes)
    found = core.starting_with(transducer, listed)[1]
    return {prefix for prefix, is_found in zip(listed, found, strict=True) if is_found}
