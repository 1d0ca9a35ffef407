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
    return subprocess.run(
        ["git", "-c", "core.autocrlf=false", *arguments],
        cwd=folder,
        env={"GIT_TERMINAL_PROMPT": "0", **_environment(), **variables},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        check=False,
    )


def committed_bytes(path: Path) -> bytes:
    """The file as the last commit has it. Nothing, if it has no such file or there is no git."""
    real = path.resolve()
    command = ["git", "cat-file", "blob", f"HEAD:./{real.name}"]
    try:
        done = subprocess.run(command, cwd=real.parent, env=_environment(), capture_output=True)
    except OSError:
        return b""
    return b"" if done.returncode else done.stdout


def _environment() -> dict[str, str]:
    return {key: value for key, value in os.environ.items() if not re.fullmatch(_LOCAL, key)}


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
