"""An editor, as far as the language server can tell: pygls's own client, one call at a time."""

import asyncio
import re
import sys
from pathlib import Path
from urllib.parse import unquote, urlsplit

from lsprotocol import types
from pygls.lsp.client import LanguageClient

PATIENCE = 120
# What stands in a piece of text for the cursor.
CURSOR = "‸"
_CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}


def path_of(uri):
    return Path(unquote(urlsplit(uri).path))


class Editor:
    """It counts lines and columns as the protocol says, with none of the server's code."""

    def __init__(self, *arguments, encoding="utf-16", markdown=False):
        self.texts, self.versions, self.published, self.messages = {}, {}, {}, []
        self._codec, self._unit = _CODECS[encoding]
        self._loop = asyncio.new_event_loop()
        self.client = client = LanguageClient("test", "1")
        self._news = asyncio.Event()

        @client.feature(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
        def published(params):
            self.published[path_of(params.uri)] = params
            self._news.set()

        @client.feature(types.WINDOW_SHOW_MESSAGE)
        def shown(params):
            self.messages.append(params.message)
            self._news.set()

        self.run(client.start_io(sys.executable, "-m", "apertium_build", "lsp", *arguments))
        self.process = client._server
        self._errors = self._loop.create_task(self.process.stderr.read())
        formats = [types.MarkupKind.Markdown] if markdown else []
        capabilities = types.ClientCapabilities(
            general=types.GeneralClientCapabilities(position_encodings=[encoding]),
            text_document=types.TextDocumentClientCapabilities(
                hover=types.HoverClientCapabilities(content_format=formats)
            ),
        )
        self.request(types.INITIALIZE, types.InitializeParams(capabilities))
        self.notify(types.INITIALIZED, types.InitializedParams())

    def __enter__(self):
        return self

    def __exit__(self, kind, *_):
        """The server must end well, and have had no fault to log."""
        try:
            self.request(types.SHUTDOWN, None)
            self.notify(types.EXIT, None)
            self.run(self.client.stop())
            errors = self.run(self._errors).decode()
            assert (self.process.returncode, errors) == (0, ""), errors
        finally:
            if self.process.returncode is None:
                self.process.kill()
                self.run(self.process.wait())
            self._loop.close()

    def run(self, work):
        return self._loop.run_until_complete(asyncio.wait_for(work, PATIENCE))

    def request(self, method, params):
        async def answer():
            return await self.client.protocol.send_request_async(method, params)

        return self.run(answer())

    def notify(self, method, params):
        self.client.protocol.notify(method, params)

    def wait_until(self, condition):
        async def waiting():
            while not condition():
                self._news.clear()
                await self._news.wait()

        self.run(waiting())

    def open(self, path, text=None):
        self.texts[path] = path.read_bytes().decode() if text is None else text
        self.versions[path] = self.versions.get(path, 0) + 1
        item = types.TextDocumentItem(path.as_uri(), "", self.versions[path], self.texts[path])
        self.notify(types.TEXT_DOCUMENT_DID_OPEN, types.DidOpenTextDocumentParams(item))
        return path

    def close_all(self):
        for path in self.texts:
            params = types.DidCloseTextDocumentParams(self.identifier(path))
            self.notify(types.TEXT_DOCUMENT_DID_CLOSE, params)
        self.texts.clear()
        self.messages.clear()

    def splice(self, path, start, end, new):
        text = self.texts[path]
        place = types.Range(self.position(text, start), self.position(text, end))
        self.texts[path] = text[:start] + new + text[end:]
        self.versions[path] += 1
        params = types.DidChangeTextDocumentParams(
            types.VersionedTextDocumentIdentifier(self.versions[path], path.as_uri()),
            [types.TextDocumentContentChangePartial(place, new)],
        )
        self.notify(types.TEXT_DOCUMENT_DID_CHANGE, params)

    def type(self, path, old, new):
        start = self.texts[path].index(old)
        self.splice(path, start, start + len(old), new)

    def save(self, path):
        path.write_bytes(self.texts[path].encode())
        params = types.DidSaveTextDocumentParams(self.identifier(path))
        self.notify(types.TEXT_DOCUMENT_DID_SAVE, params)

    def findings(self, path, until=lambda found: True):
        """Those of the text as it is now."""

        def have_come():
            last = self.published.get(path)
            return last and last.version == self.versions[path] and until(last.diagnostics)

        self.wait_until(have_come)
        return list(self.published[path].diagnostics)

    def ask(self, method, path, place, **more):
        """`place` is an index, or a piece of the text with the cursor in it."""
        if path not in self.texts:
            self.open(path)
        text = self.texts[path]
        if isinstance(place, str):
            place = text.index(place.replace(CURSOR, "")) + place.index(CURSOR)
        position = self.position(text, place)
        if method == types.TEXT_DOCUMENT_CODE_ACTION:
            more = {
                "range": types.Range(position, position),
                "context": types.CodeActionContext([]),
            }
        elif method != types.TEXT_DOCUMENT_DOCUMENT_SYMBOL:
            more["position"] = position
        params = types.METHOD_TO_TYPES[method][2](text_document=self.identifier(path), **more)
        return self.request(method, params)

    def hover(self, path, place):
        answer = self.ask(types.TEXT_DOCUMENT_HOVER, path, place)
        return answer.contents.value if answer else ""

    def definitions(self, path, place):
        return self.ask(types.TEXT_DOCUMENT_DEFINITION, path, place) or []

    def references(self, path, place):
        context = types.ReferenceContext(include_declaration=False)
        return self.ask(types.TEXT_DOCUMENT_REFERENCES, path, place, context=context) or []

    def completions(self, path, place):
        answer = self.ask(types.TEXT_DOCUMENT_COMPLETION, path, place)
        return list(answer.items) if answer else []

    def actions(self, path, place):
        return list(self.ask(types.TEXT_DOCUMENT_CODE_ACTION, path, place) or [])

    def outline(self, path):
        return list(self.ask(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL, path, 0) or [])

    def rename(self, path, place, new):
        return self.ask(types.TEXT_DOCUMENT_RENAME, path, place, new_name=new)

    def apply(self, edit):
        """Open and change each file, and save none."""
        for uri, edits in edit.changes.items():
            path = path_of(uri)
            self.apply_to(path if path in self.texts else self.open(path), edits)

    def apply_to(self, path, edits):
        text = self.texts[path]
        placed = [(self.indexes(text, each.range), at) for at, each in enumerate(edits)]
        for (start, end), at in sorted(placed, reverse=True):
            self.splice(path, start, end, edits[at].new_text)

    def text_in(self, path, place):
        text = self.texts[path] if path in self.texts else path.read_bytes().decode()
        return text[slice(*self.indexes(text, place))]

    def quoted(self, locations):
        """The file's name and the marked text, for each."""
        return [(path_of(e.uri).name, self.text_in(path_of(e.uri), e.range)) for e in locations]

    def identifier(self, path):
        return types.TextDocumentIdentifier(path.as_uri())

    def position(self, text, index):
        start = max(text.rfind("\n", 0, index), text.rfind("\r", 0, index)) + 1
        line = text.count("\n", 0, start)
        if text.find("\r", 0, start) >= 0:
            line += text.count("\r", 0, start) - text.count("\r\n", 0, start)
        return types.Position(line, len(text[start:index].encode(self._codec)) // self._unit)

    def indexes(self, text, place):
        starts = [0, *(found.end() for found in re.finditer(r"\r\n|\r|\n", text))]

        def index(at):
            rest = text[starts[at.line] : starts[at.line] + at.character].encode(self._codec)
            return starts[at.line] + len(rest[: at.character * self._unit].decode(self._codec))

        return index(place.start), index(place.end)
