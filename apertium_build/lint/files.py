"""The files that the checks read: each once, however many checks ask for it."""

from __future__ import annotations

import os
import re
import threading
from collections.abc import Callable, Mapping
from functools import lru_cache
from pathlib import Path
from typing import Any, TypeVar

from apertium_build import fst
from apertium_build.fst import core
from apertium_build.lint.subject import Part
from apertium_build.sources.rules.markup import Markup
from apertium_build.support.document import Document

_HEAD_BYTES = 1 << 18
_loading = threading.Lock()

T = TypeVar("T")


class Files:
    """For one thread, and for as long as no file changes."""

    def __init__(self, environment: Mapping[str, str] = os.environ, *, wants_edits: bool) -> None:
        self.environment = environment
        # A build only shows its findings, so it need not work out how to fix them.
        self.wants_edits = wants_edits
        # The outside programs that the checks have run.
        self.programs: set[str] = set()
        self._read: dict[tuple[object, ...], Any] = {}

    def once(self, reader: Callable[..., T], *arguments: object) -> T:
        key = (reader, *arguments)
        if key not in self._read:
            self._read[key] = reader(*arguments)
        value: T = self._read[key]
        return value

    def document(self, path: Path) -> Document:
        return self.once(Document.open, path)

    def markup(self, path: Path) -> Markup:
        return self.once(Markup, path)

    def transducer(self, path: Path) -> fst.Transducer:
        return self.once(_loaded, path)

    def words(self, part: Part) -> core.Lexicon:
        """The analyses of an analyser or a generator, or those that a bidix gives."""
        return self.once(core.Lexicon, self.transducer(part.path), part.role != "generator")

    def tags(self, path: Path) -> set[str]:
        """Those that a compiled dictionary declares."""
        return self.once(_declared_tags, path)


def _loaded(path: Path) -> fst.Transducer:
    status = path.stat()
    with _loading:
        return _version(path, status.st_mtime_ns, status.st_size)


@lru_cache(maxsize=12)
def _version(path: Path, *version: int) -> fst.Transducer:
    return fst.load(path)


def _declared_tags(path: Path) -> set[str]:
    """HFST's files list their symbols at the start."""
    if path.suffix not in (".hfst", ".hfstol"):
        return set(core.tags_of(_loaded(path)))
    with open(path, "rb") as file:
        head = file.read(_HEAD_BYTES)
    return {tag.decode(errors="replace") for tag in re.findall(rb"<([^<>\0]+)>", head)}
