"""Putting new entries beside one of a .dix, in the file that a person edits."""

from __future__ import annotations

import re
from collections.abc import Sequence

from apertium_build.project.dictionaries import Source
from apertium_build.sources import dix, xml_edits
from apertium_build.sources.xml_nodes import Node
from apertium_build.support.changes import Changes
from apertium_build.support.errors import BuildError
from apertium_build.words.dictionaries.patterns import Line


def insert_entries(
    changes: Changes,
    source: Source,
    lines: Sequence[Line],
    neighbour: dix.Entry,
    *,
    is_after: bool,
    lemma: str = "",
    like: Sequence[dix.Entry] = (),
) -> None:
    """Each of the `lines` gets the layout of its entry in `like`, or else the neighbour's."""
    file, node = _as_typed(source, neighbour)
    models = [_as_typed(source, each)[1] for each in like] or [node] * len(lines)
    text = "\n".join(
        dix.entry_text(line.pieces, {"lm": lemma, "r": line.restriction}, model)
        for line, model in zip(lines, models, strict=False)
    )
    if file.path != source.path:
        _require_typed_paradigms(source, lines)
    insert = xml_edits.insert_after if is_after else xml_edits.insert_before
    texts = (t for line in lines for p in line.pieces if not isinstance(p, str) for t in p)
    defined = set(dix.read(source.path).parsed.tags)
    lacking = [tag for each in texts for tag in re.findall(r"<([^<>]+)>", each)]
    # An earlier word of the same table may have brought the tag already.
    pending = "".join(edit.new for edit in changes.edits if "<sdef " in edit.new)
    lacking = [tag for tag in lacking if tag not in defined and f'"{tag}"' not in pending]
    definitions = dix.define_tags(file, lacking) if lacking else []
    changes.add([*definitions, insert(node, text)], file.document)


def _as_typed(source: Source, entry: dix.Entry) -> tuple[dix.DixFile, Node]:
    path, line = source.editable_origin(source.path, entry.line)
    file = dix.read(path)
    if path == source.path:
        return file, file.node(entry)
    entries = [each for section in file.sections.values() for each in section.children]
    if not entries:
        raise BuildError("this file has no entries to put a new one beside", "write one", path)
    return file, min(entries, key=lambda each: abs(each.line - line))


def _require_typed_paradigms(source: Source, lines: Sequence[Line]) -> None:
    typed = {name for path in source.typed for name in dix.read(path).paradigms}
    for name in (piece for line in lines for piece in line.pieces if isinstance(piece, str)):
        if name not in typed:
            message = f'the paradigm "{name}" is made by the build, from one with a parameter'
            hint = "write this entry yourself; this command can then add it to the bidix"
            raise BuildError(message, hint, source.typed[0])
