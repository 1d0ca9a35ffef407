"""The last good reading of each file, for use while a person is half-way through an edit."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from apertium_build.sources.kinds import kind_of
from apertium_build.support.document import Document
from apertium_build.support.errors import BuildError, Problem
from apertium_build.support.text import unsaved

Reader = Callable[[Path], Any]


class Reading(NamedTuple):
    """With `problems`, the value is from earlier text, or is None if there was none."""

    value: Any
    problems: list[Problem]


class Readings:
    def __init__(self) -> None:
        self._last_good: dict[tuple[Path, Reader], Any] = {}

    def read(self, path: Path, reader: Reader | None) -> Reading:
        key = path, reader or read_by_kind
        try:
            self._last_good[key] = key[1](path)
        except BuildError as error:
            if key not in self._last_good:
                # Unsaved text may have been broken from the start, while the saved file is good.
                with suppress(BuildError, OSError), unsaved({path: path.read_bytes()}):
                    self._last_good[key] = key[1](path)
            return Reading(self._last_good.get(key), error.problems)
        return Reading(self._last_good[key], [])


def read_by_kind(path: Path) -> Any:
    """A `DixFile`, a `Lexicon`, the root `Node` of other XML, or else a `Document`."""
    from apertium_build.sources import dix, lexc
    from apertium_build.sources.xml_nodes import read_nodes

    kind = kind_of(path)
    if kind and kind.name == "lexc":
        return lexc.load(path)
    if kind and kind.is_xml:
        return dix.read(path) if kind.is_dictionary else read_nodes(Document.open(path))
    return Document.open(path)
