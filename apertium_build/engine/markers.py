"""Expanding a command such as `$CGCOMPCOM`, so that no file name can become shell syntax.

The construction variables are expanded first, leaving a marker wherever a file or an option goes.
That text is the same in every checkout, so it is what a step's key is made of. The
markers are filled in last, quoted to suit the place where each stands.
"""

from __future__ import annotations

import os
import re
import shlex
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from apertium_build.support import shell

_MARKER = re.compile("\x01([^\x02]*)\x02")

# SCons's attributes of a file, as in ${SOURCE.filebase}.
ATTRIBUTES: dict[str, Callable[[str], str]] = {
    "abspath": str,
    "path": str,
    "posix": str,
    "relpath": str,
    "srcpath": str,
    "base": lambda path: os.path.splitext(path)[0],
    "dir": lambda path: os.path.dirname(path) or ".",
    "srcdir": lambda path: os.path.dirname(path) or ".",
    "file": os.path.basename,
    "name": os.path.basename,
    "filebase": lambda path: Path(path).stem,
    "suffix": lambda path: Path(path).suffix,
}


class _Marker(str):
    """Stands for `name`, or `name/index`, followed by any `.attribute`s."""

    def __getattr__(self, attribute: str) -> _Marker:
        if attribute not in ATTRIBUTES:
            raise AttributeError(attribute)
        return _Marker(f"{self[:-1]}.{attribute}\x02")


class _Markers(list[_Marker]):
    def __getattr__(self, attribute: str) -> _Markers:
        if attribute not in ATTRIBUTES:
            raise AttributeError(attribute)
        return _Markers(getattr(marker, attribute) for marker in self)


def standing_for(values: Mapping[str, Any]) -> dict[str, Any]:
    """A marker, or a list of them, for each of `values`, which hold SOURCES and TARGETS."""
    markers: dict[str, Any] = {
        name: _Markers(_Marker(f"\x01{name}/{index}\x02") for index in range(len(value)))
        if isinstance(value, list | tuple)
        else _Marker(f"\x01{name}\x02")
        for name, value in values.items()
    }
    for many in ("SOURCES", "TARGETS"):
        markers[many[:-1]] = markers[many][0] if markers[many] else ""
        # A step is never part of a batch, so when it runs, all of its files count as changed.
        markers[f"CHANGED_{many}"], markers[f"UNCHANGED_{many}"] = markers[many], ""
    return markers


def literal(text: str) -> str:
    """A marker that is filled with `text` itself."""
    return f"\x01={text}\x02"


def fill(
    marked: str, resolve: Callable[[str, int | None, list[str]], str], *, quote: bool = True
) -> str:
    """`marked` with each marker replaced by `resolve(name, index, attributes)`."""
    pieces = _MARKER.split(marked)
    open_quote = ""
    for at, piece in enumerate(pieces):
        if at % 2 == 0:
            open_quote = _quote_after(piece, open_quote)
            continue
        if piece.startswith("="):
            text = piece[1:]
        else:
            slot, *attributes = piece.split(".")
            name, _, index = slot.partition("/")
            text = resolve(name, int(index) if index else None, attributes)
            for attribute in attributes:
                text = ATTRIBUTES[attribute](text)
        pieces[at] = _quoted(text, open_quote) if quote else text
    return "".join(pieces)


def programs(marked: str) -> list[str]:
    """The first word of each command in a line of shell."""
    return shell.programs(_MARKER.sub("\x01", marked).lstrip("@-"))


def may_fail(marked: str) -> bool:
    """Whether a line of a recipe starts with -, as in a Makefile."""
    return marked.lstrip("@").startswith("-")


def _quote_after(text: str, open_quote: str) -> str:
    escaped = False
    for letter in text:
        if escaped:
            escaped = False
        elif letter == "\\" and open_quote != "'":
            escaped = True
        elif letter in "'\"" and open_quote in ("", letter):
            open_quote = "" if open_quote else letter
    return open_quote


def _quoted(text: str, open_quote: str) -> str:
    if open_quote == "'":
        return text.replace("'", "'\\''")
    if open_quote == '"':
        return re.sub(r'([\\"$`])', r"\\\1", text)
    return shlex.quote(text) if text else ""


def names_whole_file(attributes: list[str]) -> bool:
    """Whether a marker stands for the file itself, and not for a part of its name."""
    return all(ATTRIBUTES[attribute] is str for attribute in attributes)


def names_target(marked: str, index: int) -> bool:
    """Whether the command is told where to write that target."""
    slots = (marker.split(".") for marker in _MARKER.findall(marked))
    return any(slot == f"TARGETS/{index}" and names_whole_file(rest) for slot, *rest in slots)


def names_absolute_path(marked: str) -> bool:
    """Whether the command is told where a file lies on this machine."""
    return any(marker.endswith(".abspath") for marker in _MARKER.findall(marked))
