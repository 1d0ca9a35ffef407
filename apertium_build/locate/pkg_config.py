"""Asking pkg-config about installed packages."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
from pathlib import Path


def is_available() -> bool:
    return shutil.which(_program()) is not None


def version(name: str) -> str | None:
    """The version of the installed package, or None if there is none."""
    return _ask("--modversion", name)


def folder(name: str, variable: str) -> Path | None:
    """The existing folder that a variable of the package names."""
    value = _ask(f"--variable={variable}", name)
    if not value:
        return None
    # A .pc file may escape spaces and quotes, and pkg-config prints the escapes too.
    spellings = (value, re.sub(r"\\(.)", r"\1", value))
    return next((Path(each) for each in spellings if os.path.isdir(each)), None)


def version_in(pc_file: Path) -> str | None:
    """The version in a .pc file that pkg-config would not find by itself."""
    if not pc_file.is_file():
        return None
    found = re.search(rb"(?m)^Version:\s*(\d\S*)", pc_file.read_bytes())
    return os.fsdecode(found[1]) if found else None


def _program() -> str:
    return os.environ.get("PKG_CONFIG", "pkg-config")


def _ask(question: str, name: str) -> str | None:
    try:
        result = subprocess.run([_program(), question, name], capture_output=True, check=False)
    except OSError:
        return None
    return None if result.returncode else os.fsdecode(result.stdout).strip()
