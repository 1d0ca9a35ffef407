"""What the `{fields}` of the conventions stand for in one package."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product

from apertium_build.package.model import Package
from apertium_build.package.variants import language_of
from apertium_build.plan.convention import Fields

_TRANSFER_PROGRAMS = ("apertium-transfer", "apertium-interchunk", "apertium-postchunk")


def field_sets(package: Package) -> list[Fields]:
    """Every way to fill in the fields, with each plain code ahead of its variants."""
    sets: list[Fields] = []
    for code in package.languages:
        for name in _forms(package, code):
            mark = _mark(package, name)
            marks = {
                "own_marks": " ".join(package.variants.get(name, ())),
                "read_marks": " ".join(_read_marks(package, name)),
            }
            sets.append({"X": name, "x": code, "mark": mark, "source_mark": mark, **marks})
    if package.is_pair:
        sets += _directions(package)
    sets += [
        {"RULES": stage.files[0], "COMPILED": stage.files[1]}
        for mode in package.modes
        for stage in mode.stages
        if stage.command.startswith(_TRANSFER_PROGRAMS) and len(stage.files) > 1
        # If a mode has the two files swapped, compiling would overwrite the rules.
        if stage.files[1].endswith(".bin")
    ]
    distinct = {tuple(fields.items()): fields for fields in sets}
    return [{"P": package.name, **fields} for fields in distinct.values()]


def _directions(package: Package) -> Iterator[Fields]:
    a, b = package.languages
    for s, t, direction in ((a, b, "lr"), (b, a, "rl")):
        for source, target in product(_forms(package, s), _forms(package, t)):
            mark = _mark(package, target)
            written = package.variants.get(target, ())
            yield {
                **{"A": a, "B": b, "S": source, "s": s, "T": target, "t": t, "D": direction},
                "mark": mark,
                "source_mark": _mark(package, source),
                "either_mark": mark or _mark(package, source),
                # lt-comp takes only the flag for the side that it writes.
                "left_mark": mark if direction == "rl" else "",
                "right_mark": mark if direction == "lr" else "",
                "marks": " ".join([*package.variants.get(source, ()), *written]),
                "read_marks": " ".join([*_read_marks(package, source), *written]),
            }


def _forms(package: Package, code: str) -> list[str]:
    variants = [name for name in package.variants if language_of(name, package.languages) == code]
    return list(dict.fromkeys([code, *variants]))


def _read_marks(package: Package, name: str) -> list[str]:
    """A variant reads its own entries; the plain language reads those of all its variants."""
    forms = _forms(package, name) if name in package.languages else [name]
    return [mark for form in forms for mark in package.variants.get(form, ())]


def _mark(package: Package, name: str) -> str:
    return package.variants.get(name, ("",))[0]
