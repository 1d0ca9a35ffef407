"""The options that a checkout remembers from one build to the next."""

from __future__ import annotations

from pathlib import Path

from apertium_build.support.errors import BuildError
from apertium_build.support.stored_json import stored_json, write_stored_json
from apertium_build.support.text import read_text

FILE_NAME = ".apertium-build-options.json"
_FORMAT = 1


def read_language_folders(root: Path) -> dict[str, str]:
    """The folder given for each language, by package name; a relative one is from `root`."""
    path = root / FILE_NAME
    if not path.exists():
        return {}
    hint = "delete it, and give your --with-lang options again"
    damaged = BuildError("this file is damaged", hint, path)
    with stored_json(read_text(path), _FORMAT, path, damaged) as stored:
        return {name: str(folder) for name, folder in stored["languages"].items()}


def write_language_folders(root: Path, folders: dict[str, str]) -> None:
    write_stored_json(root / FILE_NAME, _FORMAT, languages=dict(sorted(folders.items())))
