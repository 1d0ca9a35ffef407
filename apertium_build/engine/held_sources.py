"""Noticing that a step's sources did not stay as its key describes them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from pathlib import Path

from apertium_build.support.stamps import Stamp, stamp_of

# A recipe that runs one of these on its source moves the stamp, but leaves the text alone.
_MOVE_CHANGE_TIME = frozenset({"chmod", "chown", "chgrp", "ln"})


class HeldSources:
    """Make it before the key is taken. Digests would miss a file that is changed and put back."""

    def __init__(self, files: Sequence[Path]) -> None:
        self._before = {path: stamp_of(path) for path in files}
        self._trusts_change_time = True

    def allow_for(self, programs: Iterable[str]) -> None:
        """Tell it what the step has run."""
        self._trusts_change_time = _MOVE_CHANGE_TIME.isdisjoint(programs)

    def changed(self) -> list[Path]:
        return [
            path
            for path, before in self._before.items()
            if self._telling(stamp_of(path)) != self._telling(before)
        ]

    def _telling(self, stamp: Stamp | None) -> Stamp | None:
        return stamp._replace(changed_ns=0) if stamp and not self._trusts_change_time else stamp
