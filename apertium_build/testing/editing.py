"""Changing part of a test file, and keeping the rest of it byte for byte."""

from __future__ import annotations

import codecs
import os
import re
import shutil
from dataclasses import dataclass
from pathlib import Path

from apertium_build.support import atomic
from apertium_build.support.errors import BuildError
from apertium_build.support.text import encoding_of


@dataclass
class EditedFile:
    """A file's text with its own line ends. A byte-order mark is kept apart, in `mark`."""

    path: Path
    text: str = ""
    mark: str = ""
    encoding: str = "utf-8"

    @classmethod
    def open(cls, path: Path) -> EditedFile:
        """A missing file is empty. Any other has already passed a reader of support/text.py."""
        data = path.read_bytes() if path.exists() else b""
        encoding = encoding_of(data, path)
        if encoding in ("utf-16", "utf-32"):
            encoding += "-le" if data.startswith(codecs.BOM_UTF16_LE) else "-be"
        whole = data.decode(encoding)
        text = whole.lstrip("\ufeff")
        return cls(path, text, whole[: len(whole) - len(text)], encoding)

    @property
    def line_end(self) -> str:
        return found[0] if (found := re.search(r"\r\n|\r|\n", self.text)) else "\n"

    def append(self, lines: str) -> None:
        """Add whole lines at the end."""
        if self.text and not self.text.endswith(("\r", "\n")):
            self.text += self.line_end
        self.text += lines.replace("\n", self.line_end)

    def check_holds(self, text: str, line: int | None = None) -> None:
        """Refuse text that the file's encoding has no letters for."""
        try:
            text.encode(self.encoding)
        except UnicodeEncodeError as error:
            message = f'"{text[error.start]}" cannot be written in {self.encoding}'
            raise BuildError(message, "save the file as UTF-8", self.path, line) from None

    def save(self) -> None:
        """Replace the file in one step. A link to it stays a link, and its permissions stay."""
        real = self.path.resolve()
        if real.exists() and not (os.access(real, os.W_OK) and real.stat().st_mode & 0o222):
            raise BuildError("this file is read-only", "allow writing to it: chmod u+w", self.path)
        with atomic.replacing(real) as partial:
            partial.write_bytes((self.mark + self.text).encode(self.encoding))
            if real.exists():
                shutil.copymode(real, partial)
