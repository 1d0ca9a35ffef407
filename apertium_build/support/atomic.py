"""Writing a file so that a reader, or a crash, sees all of the old one or all of the new."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from apertium_build.support.errors import StrPath


@contextmanager
def replacing(target: StrPath) -> Iterator[Path]:
    """Yield a path beside `target`, which becomes `target` if the block succeeds."""
    with beside(target) as partial:
        yield partial
        os.replace(partial, target)


@contextmanager
def beside(target: StrPath) -> Iterator[Path]:
    """Yield a path beside `target`, which is gone after the block. Errors name `target`."""
    final = Path(target)
    final.parent.mkdir(parents=True, exist_ok=True)
    partial = final.with_name(f".{final.name}.{os.urandom(4).hex()}.partial")
    try:
        yield partial
    except OSError as error:
        if error.filename is None or os.fspath(error.filename) == os.fspath(partial):
            error.filename = os.fspath(final)
        raise
    finally:
        partial.unlink(missing_ok=True)


def write_bytes(target: StrPath, data: bytes) -> None:
    """Replace `target` with `data`. A device or a pipe, such as /dev/stdout, is written to."""
    path = Path(target)
    if path.is_char_device() or path.is_fifo():
        path.write_bytes(data)
        return
    with replacing(path) as partial:
        partial.write_bytes(data)


def write_text(target: StrPath, text: str) -> None:
    """Replace `target` with `text` in UTF-8, whatever the locale."""
    write_bytes(target, text.encode("utf-8", "surrogateescape"))
