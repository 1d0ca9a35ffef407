"""Pieces of a file, and replacements for them, as plain values."""

from __future__ import annotations

import os
from typing import NamedTuple


class Span(NamedTuple):
    """Byte offsets into a file's clean text, which is what every reader parses.

    `Document` turns them into lines and columns, or into offsets in the file as it is saved.
    """

    start: int
    end: int


class Edit(NamedTuple):
    """Put `new` where `old` stands. Both have LF for their line ends."""

    path: str | os.PathLike[str]
    span: Span
    old: str
    new: str
