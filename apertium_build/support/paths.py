"""Working with absolute, normalised paths where every build does it for every file."""

from __future__ import annotations

import os
from pathlib import Path


def relative_to(folder: Path, path: Path) -> str:
    """As `os.path.relpath`, but quick for a path inside the folder."""
    text, start = str(path), f"{folder}{os.sep}"
    return text[len(start) :] if text.startswith(start) else os.path.relpath(text, folder)
