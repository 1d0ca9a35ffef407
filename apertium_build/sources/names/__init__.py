"""Every definition and use of a name in a source file of any kind."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from pathlib import Path

from apertium_build.sources.kinds import Role, kind_of
from apertium_build.sources.names import grammar, lexd, recursive, transfer, twol, xml_rules
from apertium_build.sources.names.dix import DixNames
from apertium_build.sources.names.lexc import LexcNames
from apertium_build.sources.names.listing import FileNames
from apertium_build.sources.names.name import Name, NameKind, Side
from apertium_build.support.document import Document
from apertium_build.support.text import read_saved

__all__ = ["FileNames", "Name", "NameKind", "Side", "has_names", "read_names"]

_DICTIONARIES = ("dix", "metadix", "lsx")
_LISTERS: dict[str, Callable[[Document], Iterable[Name]]] = {
    "lexd": lexd.lexd_names,
    "twol": twol.twol_names,
    "spellrelax": twol.expression_names,
    "cg": grammar.grammar_names,
    "tsx": xml_rules.tagset_names,
    "mtx": xml_rules.feature_names,
    "lrx": xml_rules.selection_names,
    "metalrx": xml_rules.selection_names,
    "crx": xml_rules.selection_names,
    "arx": xml_rules.anaphora_names,
    "transfer": transfer.transfer_names,
    "rtx": recursive.recursive_names,
    "modes": xml_rules.mode_names,
}
# Only the latest reading of each file is kept, so memory does not grow with the number of edits.
_latest: dict[tuple[Path, Role | None], FileNames] = {}


def has_names(path: Path) -> bool:
    kind = kind_of(path)
    return kind is not None and kind.name in (*_DICTIONARIES, "lexc", *_LISTERS)


def read_names(path: Path, role: Role | None = None) -> FileNames:
    """`role` tells a bidix from other dictionaries. A file that cannot be read raises its error."""
    saved, known = read_saved(path), _latest.get((path, role))
    if known is None or known.document.saved != saved:
        known = _latest[path, role] = _read(path, saved, role)
    return known


def _read(path: Path, saved: bytes, role: Role | None) -> FileNames:
    kind = kind_of(path)
    if kind and kind.name in _DICTIONARIES:
        return DixNames(path, kind.role if kind.name == "lsx" else role or kind.role)
    if kind and kind.name == "lexc":
        return LexcNames(path)
    document = Document(path, saved)
    names = list(_LISTERS[kind.name](document)) if kind and kind.name in _LISTERS else []
    return FileNames(document, names.copy)
