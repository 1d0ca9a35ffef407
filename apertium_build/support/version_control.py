"""What git knows of a file, as evidence of whether a person or a build wrote it."""

from __future__ import annotations

import subprocess
from pathlib import Path


def is_committed(path: Path) -> bool:
    """Whether git tracks the file."""
    return _git_agrees(["ls-files", "--error-unmatch"], path)


def is_ignored(path: Path) -> bool:
    """Whether git is told to ignore the file, and does not track it."""
    return _git_agrees(["check-ignore", "--quiet"], path)


def _git_agrees(question: list[str], path: Path) -> bool:
    if not path.exists() or not any((folder / ".git").exists() for folder in path.parents):
        return False
    try:
        command = ["git", *question, "--", path.name]
        return subprocess.run(command, cwd=path.parent, capture_output=True).returncode == 0
    except FileNotFoundError:
        return False
