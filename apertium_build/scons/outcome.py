"""Writing down what this run read, made and ran into, for `watch` and other commands."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import SCons.Script

import apertium_build
from apertium_build.package.model import STATE_FOLDER
from apertium_build.plan.outcome import Footprint, Outcome, write_outcome
from apertium_build.scons import console, internals
from apertium_build.scons.at_exit import at_exit
from apertium_build.scons.failures import ALREADY_REPORTED
from apertium_build.scons.package_build import Session
from apertium_build.scons.step_nodes import step_of


def write_at_exit(session: Session, path: Path) -> None:
    reads = _ScriptReads(session)
    at_exit(lambda: _write(path, session, reads))


class _ScriptReads:
    """The files and folders that Python opens while the SConstructs run."""

    def __init__(self, session: Session) -> None:
        self.files: set[str] = set()
        self.folders: set[str] = set()
        self.written: set[str] = set()
        self._engine = session.engine
        sys.addaudithook(self._hear)

    def _hear(self, event: str, arguments: tuple[Any, ...]) -> None:
        if event not in ("open", "os.listdir", "os.scandir") or self._engine.has_begun:
            return
        if isinstance(arguments[0], str | os.PathLike):
            with suppress(OSError):
                path = os.fsdecode(os.path.abspath(arguments[0]))
                if event != "open":
                    self.folders.add(path)
                elif arguments[2] & (os.O_WRONLY | os.O_RDWR):
                    self.written.add(path)
                else:
                    self.files.add(path)


def _write(path: Path, session: Session, reads: _ScriptReads) -> None:
    failures = SCons.Script.GetBuildFailures()
    plain = {str(each.node): each.errstr for each in failures if each.errstr != ALREADY_REPORTED}
    outcome = Outcome(_footprint(session, reads), console.reported("error"), plain)
    with suppress(OSError):  # On a full disk, the command has only what was printed.
        write_outcome(path, outcome)


def _footprint(session: Session, reads: _ScriptReads) -> Footprint:
    """The planner asks SCons of each file that it looks for, so all of those have nodes."""
    files, built, present = set[str](), set[str](), set[str]()
    for node in internals.file_nodes():
        (built if node.has_builder() or node.side_effect else files).add(node.abspath)
        step = step_of(node)
        if step and node is step.targets[0] and internals.is_current(node):
            present |= set(map(str, step.invocation.sources))
            if not step.invocation.step.is_recipe:  # A recipe need not write anything.
                made = {*map(str, step.invocation.targets), *step.side_files()}
                built |= made
                present |= made
    recipes = (step for build in session.builds.values() for step in build.steps)
    for step in (each for each in recipes if each.invocation.step.is_recipe):
        present -= set(map(str, step.invocation.targets))
    files |= set(filter(_is_users, (reads.files - reads.written) | set(_modules())))
    files |= {str(root / "modes.xml") for root in session.builds}
    files |= set(map(str, session.locator.files_looked_for()))
    languages = (each for build in session.builds.values() for each in build.dependencies)
    roots = {*session.builds, *(each.root for each in languages)}
    folders = {*map(str, roots), *filter(_is_users, set(reads.folders))}
    trees = set(map(str, (*session.locator.checkouts, *session.locator.originals.values())))
    # Nobody edits the build's own records, clones and copies.
    kept = [
        frozenset(path for path in paths if f"/{STATE_FOLDER}/" not in f"{path}/")
        for paths in (files - built, folders, trees, built, present)
    ]
    return Footprint(*kept)


def _modules() -> Iterator[str]:
    for module in list(sys.modules.values()):
        if isinstance(name := getattr(module, "__file__", None), str):
            yield os.path.abspath(name)


_INSTALLED = (os.path.dirname(os.__file__), *apertium_build.__path__, "/proc", "/sys", "/dev")


def _is_users(path: str) -> bool:
    is_installed = any(f"{path}/".startswith(f"{folder}/") for folder in _INSTALLED)
    marks = ("/site-packages", "/dist-packages", "/__pycache__", "/.sconsign")
    return not is_installed and not any(mark in path for mark in marks)
