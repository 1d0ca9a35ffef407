"""Apertium's naming conventions: how each file is made. The first entry that applies wins.

P is the package's name, X one of its languages, and S-T a direction of the pair A-B.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from apertium_build.project.convention import Convention, Fields
from apertium_build.project.package import Package

_LR, _RL = {"direction": "lr"}, {"direction": "rl"}


def _trims(package: Package, fields: Fields) -> bool:
    return bool(package.trim)


def _holds(language: str) -> Callable[[Package, Fields], bool]:
    """An older pair requires no package for the language, and holds a copy of its files."""
    return lambda package, fields: not package.dependency(fields[language])


def _make(target: str, builder: str, sources: str, *options: Any, **more: Any) -> Convention:
    return Convention(target, builder, tuple(sources.split()), *options, **more)


# fmt: off
CONVENTIONS = (
    _make("{X}.automorf.bin", "LtComp", "{P}.{X}.dix ?{P}.{X}.acx", _LR),
    _make("{X}.autogen.bin", "LtComp", "{P}.{X}.dix", _RL),
    _make("{X}.autopgen.bin", "LtComp", "{P}.post-{X}.dix", _LR),
    _make("{X}.rlx.bin", "CgComp", "{P}.{X}.rlx"),

    _make("{S}-{T}.autobil.bin", "LtComp", "{P}.{A}-{B}.dix", {"direction": "{D}"}),
    _make("{S}-{T}.automorf.bin", "Trim", "{S}:{S}.automorf.bin {S}-{T}.autobil.bin", when=_trims),
    _make("{S}-{T}.automorf.bin", "CopyFile", "{S}:{S}.automorf.bin"),
    _make("{S}-{T}.automorf.bin", "LtComp", "{P}.{S}.dix ?{P}.{S}.acx", _LR, when=_holds("S")),
    _make("{S}-{T}.automorf-untrimmed.bin", "CopyFile", "{S}:{S}.automorf.bin"),
    _make("{S}-{T}.automorf-untrimmed.bin", "CopyFile", "{S}-{T}.automorf.bin", when=_holds("S")),
    _make("{S}-{T}.autogen.bin", "CopyFile", "{T}:{T}.autogen.bin"),
    _make("{S}-{T}.autogen.bin", "LtComp", "{P}.{T}.dix", _RL, when=_holds("T")),
    _make("{S}-{T}.autopgen.bin", "CopyFile", "{T}:{T}.autopgen.bin"),
    _make("{S}-{T}.autopgen.bin", "LtComp", "{T}:apertium-{T}.post-{T}.dix", _LR),
    _make("{S}-{T}.autopgen.bin", "LtComp", "{P}.post-{T}.dix", _LR),
    _make("{S}-{T}.prob", "CopyFile", "{S}:{S}.prob", unless_present=True),
    _make("{S}-{T}.rlx.bin", "CgComp", "{P}.{S}-{T}.rlx"),
    _make("{S}-{T}.rlx.bin", "CopyFile", "{S}:{S}.rlx.bin"),
    _make("{S}-{T}.rlx.bin", "CgComp", "{S}:apertium-{S}.{S}.rlx"),
    _make("{S}-{T}.autolex.bin", "LrxComp", "{P}.{S}-{T}.lrx"),
    _make("{S}-{T}.lrx.bin", "LrxComp", "{P}.{S}-{T}.lrx"),
    _make("{S}-{T}.t{N}x.bin", "Transfer", "{P}.{S}-{T}.t{N}x"),
)
# fmt: on

# Built if they can be, though no mode names them.
USUAL_FOR_LANGUAGE = (
    "{X}.automorf.bin",
    "{X}.autogen.bin",
    "{X}.automorf.att.gz",
    "{X}.autogen.att.gz",
    "{X}.autopgen.bin",
    "{X}.rlx.bin",
    "{X}.prob",
)


def usual_files(package: Package) -> list[str]:
    """Files that other packages, the debug modes and the checks expect to find."""
    if not package.is_pair:
        return [name.format(X=package.code) for name in USUAL_FOR_LANGUAGE]
    named = [name for mode in package.modes for name in mode.files if ".automorf." in name]
    return [name.replace(".automorf.", ".automorf-untrimmed.") for name in named]


def field_sets(package: Package) -> list[Fields]:
    """Every way to fill in the conventions' fields for this package."""
    sets: list[Fields] = [{"P": package.name, "X": code} for code in package.languages]
    if package.is_pair:
        a, b = package.languages
        pair = {"P": package.name, "A": a, "B": b}
        sets += [{**pair, "S": a, "T": b, "D": "lr"}, {**pair, "S": b, "T": a, "D": "rl"}]
    return sets


def with_declared_options(package: Package, builder: str) -> dict[str, object]:
    """The options that a declaration sets for every use of a builder."""
    declared: dict[str, dict[str, object]] = {
        "LtComp": {"compiler": package.compiler},
        "Trim": {"trim": package.trim},
    }
    return declared.get(builder, {})
