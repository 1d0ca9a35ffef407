"""JSON on disk: files that users keep, which say their format, and notes that only save work."""

from __future__ import annotations

import json
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from apertium_build.support import atomic
from apertium_build.support.errors import BuildError


@contextmanager
def stored_json(text: str | bytes, newest: int, path: Path, damaged: BuildError) -> Iterator[Any]:
    """Yield the parsed text. If it, or the block that reads it, finds no sense, raise `damaged`."""
    try:
        stored = json.loads(text)
        if stored["format"] > newest:
            raise BuildError(
                f"a newer apertium-build wrote this, in format {stored['format']}; "
                f"this one reads format {newest}",
                "upgrade apertium-build",
                path,
            )
        yield stored
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise damaged from None


def write_stored_json(path: Path, version: int, **fields: Any) -> None:
    """Write a file that users keep, laid out to be read and compared."""
    text = json.dumps({"format": version, **fields}, indent=2)
    atomic.write_text(path, text + "\n")


def read_notes(path: Path) -> dict[str, Any]:
    """The object in a file that only saves work. A missing or damaged file holds an empty one."""
    try:
        notes = json.loads(path.read_bytes())
    except (OSError, ValueError, RecursionError):
        return {}
    return notes if isinstance(notes, dict) else {}


def write_notes(path: Path, notes: dict[str, Any]) -> None:
    """A failure costs only time, so it is not reported."""
    with suppress(OSError):
        atomic.write_text(path, json.dumps(notes))
