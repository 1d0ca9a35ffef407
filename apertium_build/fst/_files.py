"""Loading and saving transducers."""

from __future__ import annotations

from pathlib import Path

from apertium_build._atomic import write_bytes
from apertium_build._errors import StrPath
from apertium_build.fst import _core


def load(path: StrPath) -> _core.Transducer:
    """Read an lttoolbox binary."""
    return _core.read_binary(Path(path).read_bytes())


def save(transducer: _core.Transducer, path: StrPath) -> None:
    """Write an lttoolbox binary."""
    write_bytes(path, _core.write_binary(transducer))
