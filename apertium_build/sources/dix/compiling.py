"""Compiling a file of either kind that lt-comp takes: dictionary XML or AT&T text."""

from __future__ import annotations

import os
from collections.abc import Callable
from typing import TYPE_CHECKING

from apertium_build import fst
from apertium_build.sources.dix.settings import Compiled, Settings
from apertium_build.support.errors import BuildError, StrPath

if TYPE_CHECKING:
    from apertium_build.sources.dix.dictionary import Dictionary


def is_att(path: StrPath) -> bool:
    """Whether the file is gzipped or, in any encoding, starts with a number as AT&T text does."""
    if not os.path.isfile(path):
        return False  # A pipe can be read only once.
    try:
        with open(path, "rb") as file:
            start = file.read(4096)
    except OSError as error:
        raise BuildError.from_os(error) from None
    first = start.lstrip(b"\0\xef\xbb\xbf\xfe\xff \t\r\n")[:1]
    return first.isdigit() or start.startswith(b"\x1f\x8b")


def compile_file(
    path: StrPath, settings: Settings, load: Callable[[StrPath], Dictionary]
) -> Compiled:
    """What lt-comp makes of the file. A dictionary comes from `load`, which may keep it."""
    settings.check()
    if not is_att(path):
        return load(path).compile(settings)
    direction = "rl" if settings.direction == "rl" else "lr"
    transducer = fst.load_att(
        path, direction, hfst_symbols=settings.hfst, split=not settings.no_split
    )
    return Compiled(fst.write_binary(transducer), transducer.sections, [])
