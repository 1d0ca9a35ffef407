"""Edits for the editor to make. The server itself writes nobody's file."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from lsprotocol import types

from apertium_build.editor.buffers import Buffers
from apertium_build.support.document import changed_since_read
from apertium_build.support.spans import Edit


def workspace_edit(buffers: Buffers, edits: Iterable[Edit]) -> types.WorkspaceEdit:
    """It refuses edits that were made from another text than the editor has."""
    by_path: dict[Path, list[Edit]] = {}
    for edit in edits:
        by_path.setdefault(Path(edit.path), []).append(edit)
    changes = {path: _text_edits(buffers, path, some) for path, some in by_path.items()}
    if not buffers.client.checks_versions:
        return types.WorkspaceEdit({buffers.uri_of(path): some for path, some in changes.items()})
    return types.WorkspaceEdit(
        document_changes=[
            types.TextDocumentEdit(_identifier(buffers, path), some)
            for path, some in changes.items()
        ]
    )


def _identifier(buffers: Buffers, path: Path) -> types.OptionalVersionedTextDocumentIdentifier:
    buffer = buffers.of(path)
    version = buffer.version if buffer else None
    return types.OptionalVersionedTextDocumentIdentifier(uri=buffers.uri_of(path), version=version)


def _text_edits(buffers: Buffers, path: Path, edits: list[Edit]) -> list[types.TextEdit]:
    positions = buffers.positions(path)
    data, text = positions.document.data, positions.shown.text
    has_crlf = text[: text.find("\n") + 1].endswith("\r\n")
    line_end = "\r\n" if has_crlf and not buffers.client.converts_line_ends else "\n"
    lacks_last_end = bool(text) and not text.endswith(("\n", "\r"))
    made = []
    for _, span, old, new in sorted(edits, key=lambda each: each.span):
        if data[span.start : span.end] != old.encode():
            raise changed_since_read(path)
        if lacks_last_end and span.start == len(data):
            new, lacks_last_end = f"\n{new}", False
        made.append(types.TextEdit(positions.range(span), new.replace("\n", line_end)))
    return made
