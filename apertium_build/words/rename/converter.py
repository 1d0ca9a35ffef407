"""The stage of a mode that gives tags the target language's names, just before transfer.

A bidix passes most inflection tags on unchanged. Once the two languages name such a tag
differently, only a stage that sees every word can keep all translations as they were. It is sed,
so that it needs no build rule, in Autotools pairs too.
"""

from __future__ import annotations

import re
from collections.abc import Collection
from pathlib import Path

from apertium_build.sources import xml_edits
from apertium_build.sources.xml_nodes import Node, read_nodes
from apertium_build.support.document import Document
from apertium_build.support.spans import Edit, Span
from apertium_build.words.rename.pieces import put_before, take_out

_PROGRAM = "sed -uz"
_SUBSTITUTION = r"s/<([^<>/]+)>/<([^<>/]+)>/g"
_TRANSFER = r"(apertium-transfer|rtx-proc)\b"
_BIDIX_FILE = r"<file\b[^<>]*autobil\.bin[^<>]*/>"


class Converter:
    """That of one direction of a pair. `names` leads from the source's name to the target's."""

    def __init__(self, modes_file: Path, modes: Collection[str]) -> None:
        self.document = Document.open(modes_file)
        self._transfers = [
            transfer
            for mode in read_nodes(self.document).find("mode")
            if mode.get("name") in modes and (transfer := _first_transfer(mode))
        ]
        stages = filter(None, map(_converter_before, self._transfers))
        self.names = {
            source: target
            for stage in stages
            for source, target in re.findall(_SUBSTITUTION, stage.get("name"))
        }

    @property
    def line(self) -> int | None:
        return self._transfers[0].line if self._transfers else None

    def edits(self, names: dict[str, str]) -> list[Edit]:
        """Add, change or remove the stage in each mode, so that it converts just these."""
        script = ";".join(f"s/<{old}>/<{new}>/g" for old, new in names.items() if old != new)
        command = f"{_PROGRAM} '{script}'"
        edits = []
        for transfer in self._transfers:
            stage = _converter_before(transfer)
            if stage and script:
                edits.append(xml_edits.set_attribute(stage, "name", command))
            elif stage:
                edits += [take_out(stage), *_joined(stage, transfer)]
            elif script:
                element = f'<program name="{xml_edits.escaped_value(command)}" debug-suff="tags"/>'
                edits += [*_parted(transfer), put_before(transfer, element)]
        return edits


def _first_transfer(mode: Node) -> Node | None:
    programs = mode.find("program")
    return next((each for each in programs if re.match(_TRANSFER, each.get("name"))), None)


def _before(program: Node) -> Node | None:
    return next((each for each in program.neighbours(1) if each.span < program.span), None)


def _converter_before(transfer: Node) -> Node | None:
    stage = _before(transfer)
    pattern = rf"{_PROGRAM} '(?:{_SUBSTITUTION};?)+'"
    return stage if stage and re.fullmatch(pattern, stage.get("name")) else None


def _parted(transfer: Node) -> list[Edit]:
    """Old modes give the bidix to transfer. It becomes a stage, as when `apertium` runs them."""
    files, command = transfer.find("file"), transfer.get("name")
    if len(files) != 3 or not command.startswith("apertium-transfer"):
        return []
    bidix = files[2].written
    return [
        put_before(transfer, f'<program name="lt-proc -b">{bidix}</program>'),
        xml_edits.set_attribute(transfer, "name", f"{command} -b"),
        transfer.document.edit(files[2].span, f"<!--{bidix}-->"),
    ]


def _joined(stage: Node, transfer: Node) -> list[Edit]:
    """Undo `_parted`."""
    lookup, command = _before(stage), transfer.get("name")
    comments = re.compile(f"<!--({_BIDIX_FILE})-->".encode())
    found = comments.search(transfer.document.data, *transfer.inner)
    if not found or not lookup or not command.endswith(" -b"):
        return []
    if lookup.written != f'<program name="lt-proc -b">{found[1].decode()}</program>':
        return []
    return [
        take_out(lookup),
        xml_edits.set_attribute(transfer, "name", command.removesuffix(" -b")),
        transfer.document.edit(Span(*found.span()), found[1].decode()),
    ]
