"""All that the server knows. One thread works on it, in the order of the editor's messages."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeVar

from lsprotocol import types

from apertium_build.editor.buffers import Buffer, Buffers
from apertium_build.editor.client import Client
from apertium_build.editor.cursor import Cursor
from apertium_build.editor.findings import diagnostics, problems_of
from apertium_build.editor.homes import Home, Homes
from apertium_build.lint.baseline import FILE_NAME as BASELINE
from apertium_build.lint.last_build import LastBuild
from apertium_build.support.stamps import stamp_of

T = TypeVar("T")


class Session:
    def __init__(self, client: Client, trusted: Sequence[Path]) -> None:
        self.buffers, self._homes = Buffers(client), Homes(trusted)
        # For each open file, what its findings rest on, as it was at its last check.
        self._checked_with: dict[str, object] = {}

    def close(self, uri: str) -> None:
        self.buffers.close(uri)
        self._checked_with.pop(uri, None)

    def home_of(self, uri: str) -> Home | None:
        buffer = self.buffers.by_uri.get(uri)
        with self.buffers.as_typed():
            return self._homes.of(buffer.path) if buffer else None

    def ask(
        self, question: Callable[[Cursor], T], uri: str, position: types.Position, *, edits: bool
    ) -> T | None:
        """An answer with `edits` is from the text in the editor, and any other may be older."""
        if not (home := self.home_of(uri)):
            return None
        with self.buffers.as_typed() if edits else self.buffers.as_last_good():
            return question(Cursor(home, self.buffers, self.buffers.by_uri[uri], position))

    def check(self, uri: str) -> types.PublishDiagnosticsParams | None:
        """None if nothing has changed since its last check."""
        if not (home := self.home_of(uri)):
            return None
        buffer = self.buffers.by_uri[uri]
        grounds = self._grounds(home, buffer)
        if buffer.problems is not None and self._checked_with.get(uri) == grounds:
            return None
        # A check that fails is not tried again until something changes.
        buffer.problems, self._checked_with[uri] = [], grounds
        with self.buffers.as_typed():
            buffer.problems = problems_of(home, buffer)
            found = diagnostics(home, self.buffers, buffer, buffer.problems)
        return types.PublishDiagnosticsParams(uri, found, buffer.version)

    def remember(self, uri: str) -> None:
        """Keep the text if it can be read, since the next key may break it."""
        if buffer := self.buffers.by_uri.get(uri):
            _ = buffer.last_good

    def _grounds(self, home: Home, buffer: Buffer) -> object:
        project = home.project
        paths = [file.path for file in project.files]
        compiled = dict.fromkeys(use.compiled for file in project.files for use in file.uses)
        for package in project.packages:
            paths += [package.root / BASELINE, package.root / "SConstruct"]
            paths += LastBuild(package.root).paths[:1]
        others = (each for each in self.buffers.by_uri.values() if each is not buffer)
        mates = [(b.uri, b.version) for b in others if b.path.is_relative_to(project.root)]
        return mates, [stamp_of(path) for path in (*paths, *compiled)]
