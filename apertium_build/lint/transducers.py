"""Compiled dictionaries, read once for all the checks of a build."""

from __future__ import annotations

import re
import threading
from functools import lru_cache
from pathlib import Path

from apertium_build import fst
from apertium_build.fst import core

_HEAD_BYTES = 1 << 18
_loading = threading.Lock()


def is_cheap(path: Path) -> bool:
    """Whether it is in lttoolbox's format. Any other takes too long to read for a mere check."""
    return path.suffix == ".bin"


def loaded(path: Path) -> fst.Transducer:
    status = path.stat()
    with _loading:
        return _version(path, status.st_mtime_ns, status.st_size)


@lru_cache(maxsize=8)
def _version(path: Path, *version: int) -> fst.Transducer:
    return fst.load(path)


def declared_tags(path: Path) -> set[str]:
    """HFST's files list their symbols at the start."""
    if path.suffix not in (".hfst", ".hfstol"):
        return set(core.tags_of(loaded(path)))
    with open(path, "rb") as file:
        head = file.read(_HEAD_BYTES)
    return {tag.decode(errors="replace") for tag in re.findall(rb"<([^<>\0]+)>", head)}
