"""Go to definition, find references, and the outline of a file."""

from __future__ import annotations

from pathlib import Path

from lsprotocol import types

from apertium_build.editor.cursor import Cursor
from apertium_build.project.dictionaries import Place
from apertium_build.project.names import Occurrence
from apertium_build.sources.names import NameKind
from apertium_build.sources.xml_nodes import read_nodes
from apertium_build.support.spans import Span

_OUTLINED: dict[NameKind, types.SymbolKind] = {
    "section": types.SymbolKind.Namespace,
    "paradigm": types.SymbolKind.Class,
    "lexicon": types.SymbolKind.Class,
    "rule": types.SymbolKind.Method,
    "macro": types.SymbolKind.Function,
    "set": types.SymbolKind.Array,
    "category": types.SymbolKind.Struct,
    "attribute": types.SymbolKind.Property,
    "variable": types.SymbolKind.Variable,
    "mode": types.SymbolKind.Module,
}


def definitions(cursor: Cursor) -> list[types.Location]:
    if sources := sources_named(cursor):
        return [cursor.buffers.location(path, 1) for path in sources]
    if not (origin := cursor.name):
        return []
    found = cursor.home.definitions_of(origin)
    if origin.name.kind == "lemma" and (places := _entries_meant(cursor, origin)):
        # A bidix tells the part of speech too, and an entry need not name its lemma.
        exact = {(each.path, each.line): each for each in found}
        return [
            location
            for path, line, _ in places
            for location in (
                cursor.locations([exact[path, line]])
                if (path, line) in exact
                else [cursor.buffers.location(path, line)]
            )
        ]
    return cursor.locations(found)


def references(cursor: Cursor, with_definitions: bool) -> list[types.Location]:
    if not (origin := cursor.name):
        return []
    is_shared = origin.name.kind in ("tag", "lemma")
    index = cursor.home.index_with_pairs() if is_shared else cursor.home.index
    found = index.references_to(origin)
    return cursor.locations(e for e in found if with_definitions or not e.name.is_definition)


def sources_named(cursor: Cursor) -> list[Path]:
    """In modes.xml, what people edit to change the file under the cursor."""
    if cursor.file.kind.name != "modes" or cursor.offset is None:
        return []
    node = read_nodes(cursor.document).at(cursor.offset)
    if not node or node.name != "file" or not node.get("name"):
        return []
    named = cursor.path.parent / node.get("name")
    files = cursor.project.find()
    return [e.path for e in files if named == e.path or any(u.compiled == named for u in e.uses)]


def outline(cursor: Cursor) -> list[types.DocumentSymbol] | list[types.SymbolInformation]:
    index = cursor.home.index
    found = [each for kind in _OUTLINED for each in index.names_in(cursor.path, kind)]
    found.sort(key=lambda each: each.name.span)
    spans: list[Span] = [span for e in found for span in (e.name.span, e.name.node or e.name.span)]
    ranges = cursor.buffers.ranges(found[0].document, spans) if found else []
    symbols = [
        types.DocumentSymbol(name.text, _OUTLINED[name.kind], whole or own, own, detail=name.kind)
        for (_, name, _), own, whole in zip(found, ranges[::2], ranges[1::2], strict=True)
        if own and name.text.strip()
    ]
    if cursor.buffers.client.nests_symbols:
        return symbols
    uri = cursor.buffer.uri
    return [types.SymbolInformation(types.Location(uri, e.range), e.name, e.kind) for e in symbols]


def _entries_meant(cursor: Cursor, origin: Occurrence) -> list[Place]:
    words = (each for each in cursor.bidix_words if each.language in origin.languages)
    return [place for word in words for place in word.entries or ()]
