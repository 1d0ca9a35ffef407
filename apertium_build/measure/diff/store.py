"""The folders in which diff and impact remember their work. Any of them can be deleted."""

from __future__ import annotations

import hashlib
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from apertium_build.package.model import STATE_FOLDER
from apertium_build.support.locks import exclusive

# The store of a language in which its pairs are built.
FOR_PAIRS = "pairs"


@contextmanager
def opened(root: Path, name: str = "diff") -> Iterator[Path]:
    """The store of the package at `root`, for one comparison at a time."""
    store = root / STATE_FOLDER / name
    store.mkdir(parents=True, exist_ok=True)
    with exclusive(store):
        # Copies of the sources must not be committed, even where .deps/ is not ignored.
        (store / ".gitignore").write_text("*\n")
        yield store


def claim(shelf: Path, key: object, most: int) -> Path:
    """The folder for `key`. Only the `most` that were claimed last are kept."""
    folder = shelf / digest(key)
    folder.mkdir(parents=True, exist_ok=True)
    os.utime(folder)
    others = (each for each in shelf.iterdir() if each != folder)
    for stale in sorted(others, key=lambda each: -each.stat().st_mtime_ns)[most - 1 :]:
        shutil.rmtree(stale, ignore_errors=True)
    return folder


def digest(key: object) -> str:
    return hashlib.sha256(repr(key).encode()).hexdigest()[:16]
