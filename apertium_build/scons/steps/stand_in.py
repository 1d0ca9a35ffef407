"""Giving a tool an edited copy of a source."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from apertium_build.scons.job import Job


def stand_in(job: Job, source: Path, data: bytes) -> Path:
    """A file that holds `data`. The tools' messages about it name `source`."""
    copy = job.scratch / f"in{len(job._readable)}" / source.name
    copy.parent.mkdir(parents=True, exist_ok=True)
    copy.write_bytes(data)
    job._readable[source] = copy
    return copy
