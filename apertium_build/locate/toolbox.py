"""The versions of the programs on this machine, remembered so that a build need not ask again."""

from __future__ import annotations

import hashlib
import os
import re
import shutil
import subprocess
from collections.abc import Callable
from pathlib import Path

from apertium_build.locate import pkg_config
from apertium_build.locate.tools import (
    debian_package,
    how_to_install,
    tool_environment,
    tool_named,
    tool_of,
)
from apertium_build.package.versions import Requirement, satisfies
from apertium_build.support.errors import Problem, warning
from apertium_build.support.process import run_merged
from apertium_build.support.stored_json import read_notes, write_notes


class Toolbox:
    """The programs on one search path. An answer is kept until its program's file changes."""

    def __init__(self, search_path: str, memory: Path) -> None:
        self.search_path = search_path
        self._memory = memory
        self._answers = read_notes(memory)
        self._identities: dict[str, str] = {}
        self._versions: dict[str, str | None] = {}
        self._learnt = False

    def find(self, program: str) -> str | None:
        return shutil.which(program, path=self.search_path)

    def identity(self, program: str) -> str:
        """Text that changes when the program or its libraries do, but not with the machine."""
        if program not in self._identities:
            path, tool = self.find(program), tool_of(program)
            identity = "missing"
            if path:
                digest = self.recall("digest", path, lambda: _digest(path))
                identity = f"{self.version(tool.name) if tool else ''} {digest}"
            self._identities[program] = identity
        return self._identities[program]

    def version(self, name: str) -> str | None:
        """The version of a tool: "" if it does not say, None if it is not installed."""
        if name not in self._versions:
            self._versions[name] = self._find_version(name)
        return self._versions[name]

    def check(self, requirement: Requirement) -> list[Problem]:
        """The problems if a tool in `requires` is missing or has the wrong version."""
        name, tool = requirement.name, tool_named(requirement.name)
        found = self.version(name)
        packages = list(tool.programs.values()) if tool else [debian_package(name) or name]
        if found is None:
            hint = f"looked in PATH and asked pkg-config\n{how_to_install(packages)}"
            return [Problem(f"{requirement} is needed but not installed", hint)]
        if not found and requirement.specifier:
            return [warning(f"{requirement} is needed, but {name} does not tell its version")]
        if not satisfies(found, requirement.specifier):
            hint = f"get a version that fits\n{how_to_install(packages)}"
            return [Problem(f"{requirement} is needed, but {found} is installed", hint)]
        return []

    def save(self) -> None:
        if self._learnt:
            write_notes(self._memory, self._answers)
            self._learnt = False

    def _find_version(self, name: str) -> str | None:
        tool = tool_named(name)
        program, *flags = (tool.probe if tool and tool.probe else name).split()
        path = self.find(program)
        if path and flags:
            said = self.recall("version", path, lambda: _probe([path, *flags]))
        else:
            said = ""
        said = said or pkg_config.version(tool.name if tool else name) or ""
        if not said and path and not tool:
            said = self.recall("version", path, lambda: _probe([path, "--version"]))
        return said or ("" if path else None)

    def recall(self, question: str, path: str, ask: Callable[[], str]) -> str:
        """What `ask` says of the file at `path`, remembered until that file changes."""
        status = os.stat(path)
        stamp = f"{status.st_ino} {status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}"
        key = f"{question} {path}"
        known = self._answers.get(key)
        if isinstance(known, list) and known[:1] == [stamp] and len(known) == 2:
            return str(known[1])
        answer = ask()
        # A wrapper script stays the same when the program behind it is upgraded.
        if question != "version" or not _is_wrapper(path):
            self._answers[key] = [stamp, answer]
            self._learnt = True
        return answer


def _digest(path: str) -> str:
    return hashlib.sha256(Path(path).read_bytes()).hexdigest()


def _is_wrapper(path: str) -> bool:
    with open(path, "rb") as file:
        return file.read(2) == b"#!" and os.path.getsize(path) < 4096


def _probe(command: list[str]) -> str:
    try:
        _, said = run_merged(command, None, tool_environment(), timeout=30)
    except (OSError, subprocess.TimeoutExpired):
        return ""
    # HFST's programs give their own version first, and the project's in brackets.
    found = re.search(r"\(hfst (\d[\d.]*)", said) or re.search(r"[\sv](\d+(?:\.\d+)+)", said)
    return found[1] if found else ""
