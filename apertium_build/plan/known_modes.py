"""A package's modes, remembered so that a build with nothing to do need not load an XML parser."""

from __future__ import annotations

from contextlib import suppress
from pathlib import Path
from typing import Any

from apertium_build.engine.digests import content_digest
from apertium_build.engine.key import python_digest
from apertium_build.package.model import STATE_FOLDER
from apertium_build.package.modes import Argument, Mode, Stage, read_modes
from apertium_build.support.stored_json import read_notes, write_notes


def modes_of(modes_xml: Path, *, may_write: bool) -> list[Mode]:
    """As `read_modes`."""
    memory = modes_xml.parent / STATE_FOLDER / "modes.json"
    notes, key = read_notes(memory), content_digest(modes_xml) + python_digest("package")
    with suppress(KeyError, TypeError, ValueError):
        return [
            Mode(name, tuple(_stage(*each) for each in stages), install, tuple(prefs), line)
            for name, stages, install, prefs, line in notes[key]
        ]
    modes = read_modes(modes_xml)
    if may_write and key.startswith(content_digest(modes_xml)):
        write_notes(memory, {key: modes})
    return modes


def _stage(command: str, arguments: list[Any], *rest: Any) -> Stage:
    return Stage(command, tuple(Argument(*each) for each in arguments), *rest)
