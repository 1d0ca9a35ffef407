"""Opening the JSON files that users keep, each of which says what format it is in."""

from __future__ import annotations

import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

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
