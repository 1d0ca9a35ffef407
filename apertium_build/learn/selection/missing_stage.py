"""The edit to modes.xml that gives a mode a stage for lexical selection."""

from __future__ import annotations

from xml.sax.saxutils import quoteattr

from apertium_build.learn.lesson import stem_of
from apertium_build.pipeline.direction import Direction
from apertium_build.pipeline.stages import Pipeline
from apertium_build.sources import xml_edits
from apertium_build.sources.xml_nodes import Node, read_nodes
from apertium_build.support.changes import Changes
from apertium_build.support.errors import BuildError


def add_selection_stage(pipeline: Pipeline, position: int) -> Changes:
    """Put lrx-proc before the stage at `position`.

    In an older mode, transfer looks words up in the bidix itself. Selection must come between the
    two, so the look-up becomes a stage of its own, and transfer is told so with -b.
    """
    changes, bidix = Changes(), Direction.of(pipeline).bidix
    document = changes.document(pipeline.root / "modes.xml")
    programs = [
        program
        for mode in read_nodes(document).find("mode", name=pipeline.mode)
        for program in mode.find("program")
    ]
    holders = [
        (at, file)
        for at, program in enumerate(programs)
        for file in program.find("file")
        if file.get("name").rpartition("/")[2] == bidix.file.name
    ]
    if not holders:
        message = f'the stage of "{pipeline.mode}" that reads {bidix.file.name} was not found'
        raise BuildError(message, "run scons, or name a mode that is written here", document.path)
    at, file = holders[0]
    selection = _program("lrx-proc -m", f"{stem_of(bidix)}.lrx.bin")
    if not _is_transfer(holder := programs[at]):
        last = programs[at + position - 1 - pipeline.stages.index(bidix)]
        changes.add([xml_edits.insert_after(last, selection)], document)
        return changes
    edits = [
        xml_edits.insert_before(holder, _program("lt-proc -b", file.get("name"))),
        xml_edits.insert_before(holder, selection),
        xml_edits.set_attribute(holder, "name", f"{holder.get('name')} -b"),
        xml_edits.remove(file),
    ]
    changes.add(edits, document)
    return changes


def _is_transfer(program: Node) -> bool:
    return "apertium-transfer" in program.get("name")


def _program(command: str, file: str) -> str:
    return f"<program name={quoteattr(command)}><file name={quoteattr(file)}/></program>"
