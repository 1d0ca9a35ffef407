"""The options that a checkout remembers from one build to the next."""

from __future__ import annotations

import json
from pathlib import Path

from apertium_build import _atomic
from apertium_build._errors import BuildError
from apertium_build._text import read_text

FILE_NAME = ".apertium-build-options.json"
_FORMAT = 1


def read_language_folders(root: Path) -> dict[str, str]:
    """The folder given for each language, by package name; a relative one is from `root`."""
    path = root / FILE_NAME
    if not path.exists():
        return {}
    try:
        stored = json.loads(read_text(path))
        if stored["format"] > _FORMAT:
            raise BuildError(
                "a newer apertium-build wrote this file", "upgrade, or delete the file", path
            )
        return {name: str(folder) for name, folder in stored["languages"].items()}
    except (ValueError, KeyError, TypeError, AttributeError):
        raise BuildError(
            "this file is damaged", "delete it, and give your --with-lang options again", path
        ) from None


def write_language_folders(root: Path, folders: dict[str, str]) -> None:
    text = json.dumps({"format": _FORMAT, "languages": folders}, indent=2, sort_keys=True)
    _atomic.write_text(root / FILE_NAME, text + "\n")
