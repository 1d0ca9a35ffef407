"""Keeping the last good file of a recipe that writes its target in place."""

from __future__ import annotations

import os
import shutil
import subprocess
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from apertium_build.engine.receipts import Receipts
from apertium_build.package.model import STATE_FOLDER

# Its input ends with no line only if the build and all that the recipe started have died.
_GUARD = 'read done || while [ $# -gt 0 ]; do mv -f -- "$1" "$2"; shift 2; done'


@contextmanager
def set_aside(targets: Sequence[Path], root: Path, lock: int, *, keep: bool) -> Iterator[list[int]]:
    """Save the targets, and put them back unless the block ends well.

    With `keep`, they also stay where they are. Give the recipe the yielded descriptors. After
    `kill -9`, a guard in a session of its own puts the files back; failing that, `recover` does.
    """
    saved = {target: _place(target, root) for target in targets if target.is_file()}
    if not saved:
        yield []
        return
    reader, writer = os.pipe()
    guard = subprocess.Popen(
        ["/bin/sh", "-c", _GUARD, "sh", *(f for target in saved for f in (saved[target], target))],
        stdin=reader,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        pass_fds=[lock],
        start_new_session=True,
    )
    os.close(reader)
    try:
        for target, place in saved.items():
            place.parent.mkdir(parents=True, exist_ok=True)
            shutil.move(target, place)
            if keep:
                shutil.copy2(place, target)
        yield [writer]
        for place in saved.values():
            place.unlink()
    finally:
        recover(targets, root)
        os.write(writer, b"done\n")
        os.close(writer)
        guard.wait()


def recover(targets: Sequence[Path], root: Path) -> None:
    """Put back what is still set aside."""
    for target in targets:
        if (place := _place(target, root)).is_file():
            shutil.move(place, target)


def _place(target: Path, root: Path) -> Path:
    return root / STATE_FOLDER / "saved" / Receipts(root).name(target)
