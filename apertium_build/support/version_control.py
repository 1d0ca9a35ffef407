"""Running git, and what it knows of whether a person or a build wrote a file."""

from __future__ import annotations

import os
import re
import subprocess
from pathlib import Path

# Inside a git hook, these would turn every command on the user's own repository.
_LOCAL = r"GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|OBJECT_DIRECTORY|NAMESPACE|PREFIX)"


def git(folder: Path, *arguments: str, **variables: str) -> subprocess.CompletedProcess[str]:
    """Run git in `folder`, with further environment `variables`."""
    environment = {key: value for key, value in os.environ.items() if not re.fullmatch(_LOCAL, key)}
    return subprocess.run(
        ["git", "-c", "core.autocrlf=false", *arguments],
        cwd=folder,
        env={"GIT_TERMINAL_PROMPT": "0", **environment, **variables},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        check=False,
    )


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
