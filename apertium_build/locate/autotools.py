"""A required language that is built by its own autogen.sh and make."""

from __future__ import annotations

import os
import re
import subprocess
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from pathlib import Path

from apertium_build.locate.tools import missing_programs, tool_environment
from apertium_build.package.model import STATE_FOLDER, USUAL_FOR_LANGUAGE, Dependency
from apertium_build.support.errors import BuildError, Problem, shown
from apertium_build.support.locks import exclusive
from apertium_build.support.process import run_merged


class AutotoolsCheckout:
    """A checkout built with make. We cannot judge its recipes, so make says what is stale."""

    def __init__(self, dependency: Dependency) -> None:
        self.name, self.code, self.root = dependency.name, dependency.code, dependency.root
        # Exists while make runs. If it is left over, a half-written file may look up to date.
        self._unfinished = self.root / STATE_FOLDER / "make-unfinished"

    def problems(self) -> list[Problem]:
        """What would keep it from building."""
        if self._is_configured():
            return missing_programs(["make"])
        problems = missing_programs(["make", "autoreconf", "pkg-config"])
        if unsafe := re.search(r"""[\\"#$&'`\n]""", str(self.root)):
            message = f"Autotools cannot build in a folder whose path holds {unsafe[0]}"
            hint = "move the checkout, or run `apertium-build migrate` in it"
            problems.append(Problem(message, hint, self.root))
        return problems

    def offers(self, name: str) -> bool:
        """Whether the file is there, or Makefile.am seems to make it."""
        if (self.root / name).exists():
            return True
        ending = re.escape(name.removeprefix(self.code))
        stem = (
            rf"(?:\$[({{]\w+[)}}]|\b{re.escape(self.code)})" if name.startswith(self.code) else ""
        )
        return re.search(rf"{stem}{ending}(?![\w.])", self._recipes) is not None

    def is_current(self, name: str) -> bool:
        """Whether make would leave the file as it is."""
        return name in self._current_usual_files or self._make_is_content([name])

    def build(self, name: str, say: Callable[[str], None]) -> None:
        """Bring the checkout, and so the file, up to date."""
        with exclusive(self.root) as lock:
            if self._make_is_content([name]):
                return
            if not self._is_configured():
                say(f"Configuring {shown(self.root)} with its autogen.sh")
                self._configure(lock)
            say(f"Building {shown(self.root)} with make")
            again = ["--always-make", "--old-file=Makefile"] if self._unfinished.exists() else []
            self._unfinished.parent.mkdir(parents=True, exist_ok=True)
            self._unfinished.touch()
            try:
                self._run(["make", *again], lock)
                if not (self.root / name).exists():
                    self._run(["make", "--", name], lock)
            except BuildError:
                self._unfinished.unlink(missing_ok=True)
                raise
            self._unfinished.unlink(missing_ok=True)

    @cached_property
    def _recipes(self) -> str:
        makefile = self.root / "Makefile.am"
        text = makefile.read_text("utf-8", "replace") if makefile.is_file() else ""
        return re.sub(r"(?m)^\s*#.*", "", text)

    @cached_property
    def _current_usual_files(self) -> list[str]:
        """A language's usual files, if all are up to date. It saves running make for each."""
        usual = [name.format(X=self.code) for name in USUAL_FOR_LANGUAGE]
        present = [name for name in usual if (self.root / name).exists()]
        return present if present and self._make_is_content(present) else []

    def _is_configured(self) -> bool:
        return (self.root / "Makefile").exists() and (self.root / "config.status").exists()

    def _make_is_content(self, names: list[str]) -> bool:
        if not self._is_configured():
            return False
        command = ["make", "--question", "--old-file=Makefile", "--", *names]
        try:
            asked = subprocess.run(
                command, cwd=self.root, env=_environment(), capture_output=True, check=False
            )
        except OSError:
            return False
        return asked.returncode == 0 and not self._unfinished.exists()

    def _configure(self, lock: int) -> None:
        for command in configure_commands(self.root):
            self._run(command, lock)

    def _run(self, command: list[str], lock: int) -> None:
        status, output = run_merged(command, self.root, _environment(), descriptors=[lock])
        if status:
            last_lines = output.splitlines()[-20:]
            raise BuildError(
                f"`{' '.join(command)}` failed in {self.name}",
                "\n".join([*last_lines, "fix it in that folder, then run scons again"]),
                self.root,
            )


def configure_commands(folder: Path, options: Sequence[str] = ()) -> Iterator[list[str]]:
    """The commands that give a checkout its Makefile. Run each before asking for the next."""
    autogen, status = folder / "autogen.sh", folder / "config.status"
    if autogen.is_file():
        is_for_sh = re.match(rb"#! ?/bin/sh\s", autogen.read_bytes())
        yield ["sh" if is_for_sh else "bash", "./autogen.sh", *options]
    else:
        yield ["autoreconf", "--force", "--install"]
    # Some autogen.sh stop before configure, or do not pass it their arguments.
    said = status.read_bytes() if status.exists() and (folder / "Makefile").exists() else b""
    if not said or not all(os.fsencode(option) in said for option in options):
        yield ["sh", "./configure", *options]


def _environment() -> dict[str, str]:
    # Under a packager's own make, these would pass on flags meant for that one.
    inherited = ("MAKEFLAGS", "MFLAGS", "MAKELEVEL")
    return {name: value for name, value in tool_environment().items() if name not in inherited}
