"""The protocol: it takes the editor's messages in order, and says when files are checked."""

from __future__ import annotations

import asyncio
import logging
import os
from collections.abc import Callable, Coroutine, Generator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.lsp.server import LanguageServer
from pygls.protocol import LanguageServerProtocol, lsp_method

from apertium_build import __version__
from apertium_build.editor import actions, completion, hover, jumps, renaming
from apertium_build.editor.builds import Builder
from apertium_build.editor.client import Client, name_of
from apertium_build.editor.cursor import Cursor
from apertium_build.editor.session import Session
from apertium_build.locate.search import sconstruct_in
from apertium_build.support.errors import BuildError, Problem, counted

T = TypeVar("T")

# After a key, a request for completions has this long to go ahead of the check.
_PAUSE_SECONDS = 0.01
# How often to look whether a file that the findings rest on has changed. Not all editors tell.
_LOOK_SECONDS = 1.5
_MOST_REMARKS = 5
_START = types.Position(0, 0)

_log = logging.getLogger(__name__)


class _Protocol(LanguageServerProtocol):
    """pygls keeps no copy of the texts: it would end lines at a form feed or U+2028."""

    _server: Server

    @lsp_method(types.INITIALIZE)
    def lsp_initialize(
        self, params: types.InitializeParams
    ) -> Generator[Any, Any, types.InitializeResult]:
        if name_of(params) == "eglot" and params.capabilities.general:
            # Whatever was agreed, it counts in UTF-16 in a file that is not open.
            params.capabilities.general.position_encodings = [types.PositionEncodingKind.Utf16]
        return (yield from super().lsp_initialize(params))

    @lsp_method(types.TEXT_DOCUMENT_DID_OPEN)
    def lsp_text_document__did_open(self, params: types.DidOpenTextDocumentParams) -> None:
        item = params.text_document
        self._server.edited(item.uri, partial(self._server.session.buffers.open, item))

    @lsp_method(types.TEXT_DOCUMENT_DID_CHANGE)
    def lsp_text_document__did_change(self, params: types.DidChangeTextDocumentParams) -> None:
        change = partial(self._server.session.buffers.change, params)
        self._server.edited(params.text_document.uri, change)

    @lsp_method(types.TEXT_DOCUMENT_DID_CLOSE)
    def lsp_text_document__did_close(self, params: types.DidCloseTextDocumentParams) -> None:
        self._server.closed(params.text_document.uri)


class Server(LanguageServer):
    """Its own fields belong to the event loop, and the session to the worker."""

    def __init__(self, trusted: Sequence[Path]) -> None:
        super().__init__("apertium-build", __version__, protocol_cls=_Protocol)
        self.session = Session(Client(), trusted)
        self.was_shut_down = False
        self._trusted = trusted
        self._worker, self._building = ThreadPoolExecutor(1), ThreadPoolExecutor(1)
        self._builder = Builder()
        # For each open file, how many changes have come.
        self._changes: dict[str, int] = {}
        self._due: set[Path] = set()
        self._build_lock = asyncio.Lock()
        self._told: dict[Path, str] = {}
        self._tasks: set[asyncio.Task[None]] = set()

    def begin(self, params: types.InitializeParams) -> None:
        encoding = types.PositionEncodingKind(self.workspace.position_encoding or "utf-16")
        self.session = Session(Client.of(params, encoding.value), self._trusted)
        self._start(self._keep_looking())

    def end(self) -> None:
        self._builder.stop()
        for executor in (self._worker, self._building):
            executor.shutdown(cancel_futures=True)

    def edited(self, uri: str, change: Callable[[], None]) -> None:
        self._changes[uri] = self._changes.get(uri, 0) + 1
        self._start(self._check_after(self._work(change), uri, self._changes[uri]))

    def closed(self, uri: str) -> None:
        self._changes.pop(uri, None)
        self._work(self.session.close, uri)
        self.text_document_publish_diagnostics(types.PublishDiagnosticsParams(uri, []))

    def saved(self, params: types.DidSaveTextDocumentParams) -> None:
        self._start(self._build(params.text_document.uri))

    async def ask(
        self,
        question: Callable[[Cursor], T],
        uri: str,
        position: types.Position = _START,
        *,
        edits: bool = False,
    ) -> T | None:
        try:
            return await self._work(partial(self.session.ask, question, uri, position, edits=edits))
        except (BuildError, OSError) as error:
            if not edits:
                return None  # The findings say why the file cannot be read.
            known = BuildError.from_os(error) if isinstance(error, OSError) else error
            raise JsonRpcException(str(known), types.LSPErrorCodes.RequestFailed.value) from None

    def tell(self, problems: Sequence[Problem], level: types.MessageType) -> None:
        """The first few in a message, and all of them in the editor's log."""
        lines = list(map(str, problems))
        if len(lines) > _MOST_REMARKS:
            self.window_log_message(types.LogMessageParams(level, "\n".join(lines)))
            more = counted(len(lines) - _MOST_REMARKS, "more place")
            lines[_MOST_REMARKS:] = [f"and {more}, which the log lists"]
        if lines:
            self.window_show_message(types.ShowMessageParams(level, "\n".join(lines)))

    def _work(self, job: Callable[..., T], *arguments: object) -> asyncio.Future[T]:
        return asyncio.wrap_future(self._worker.submit(job, *arguments))

    def _start(self, work: Coroutine[None, None, None]) -> None:
        task = asyncio.create_task(work)
        self._tasks.add(task)  # The loop alone would let it be collected.
        task.add_done_callback(self._tasks.discard)

    async def _check_after(self, change: asyncio.Future[None], uri: str, count: int) -> None:
        await asyncio.gather(change, asyncio.sleep(_PAUSE_SECONDS))
        if self._changes.get(uri) == count:  # Or else a later change has its own check.
            await self._check(uri)
        if self._changes.get(uri) == count:
            await self._work(self.session.remember, uri)

    async def _check(self, uri: str) -> None:
        try:
            found = await self._work(self.session.check, uri)
        except Exception:
            _log.exception("%s could not be checked", uri)
            return
        if found and uri in self._changes:
            self.text_document_publish_diagnostics(found)

    async def _check_all(self) -> None:
        for uri in list(self._changes):
            await self._check(uri)

    async def _keep_looking(self) -> None:
        while True:
            before = dict(self._changes)
            await asyncio.sleep(_LOOK_SECONDS)
            # Typing goes first, and a build is followed by checks of its own.
            if before == self._changes and not self._build_lock.locked():
                await self._check_all()

    async def _build(self, uri: str) -> None:
        root, untrusted = await self._work(self._package_to_build, uri)
        if root and untrusted:
            message = "this folder is not trusted, so saving a file builds nothing"
            hint = "trust it in the editor, or start the server with --trust and its name"
            note = Problem(message, hint, untrusted[0], severity="note")
            self._tell_once(root, [note], types.MessageType.Info)
        elif root and root not in self._due:
            self._due.add(root)
            async with self._build_lock:
                self._due.discard(root)
                building = self._building.submit(self._builder.errors_of_build, root)
                errors = await asyncio.wrap_future(building)
            await self._check_all()
            unseen = await self._work(self._in_closed_files, errors)
            self._tell_once(root, unseen, types.MessageType.Error)

    def _package_to_build(self, uri: str) -> tuple[Path | None, list[Path]]:
        home = self.session.home_of(uri)
        if not home or not home.is_package or not sconstruct_in(home.project.root):
            return None, []
        return home.project.root, home.untrusted

    def _in_closed_files(self, problems: list[Problem]) -> list[Problem]:
        return [each for each in problems if not (each.path and self.session.buffers.of(each.path))]

    def _tell_once(self, root: Path, problems: list[Problem], level: types.MessageType) -> None:
        if self._told.get(root) != repr(problems):
            self._told[root] = repr(problems)
            self.tell(problems, level)


def _with_features(server: Server) -> Server:
    def at_cursor(
        method: str, question: Callable[[Cursor], object], options: Any = None, edits: bool = False
    ) -> None:
        @server.feature(method, options)
        async def answer(params: Any) -> object:
            position = getattr(params, "position", _START)
            return await server.ask(question, params.text_document.uri, position, edits=edits)

    triggers = types.CompletionOptions(trigger_characters=completion.TRIGGERS)
    at_cursor(types.TEXT_DOCUMENT_HOVER, hover.hover)
    at_cursor(types.TEXT_DOCUMENT_DEFINITION, jumps.definitions)
    at_cursor(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL, jumps.outline)
    at_cursor(types.TEXT_DOCUMENT_COMPLETION, completion.completions, triggers)
    at_cursor(types.TEXT_DOCUMENT_PREPARE_RENAME, renaming.prepare, edits=True)

    @server.feature(types.INITIALIZE)
    def initialize(params: types.InitializeParams) -> None:
        server.begin(params)

    @server.feature(types.SHUTDOWN)
    def shutdown(params: None = None) -> None:
        server.was_shut_down = True

    @server.feature(types.TEXT_DOCUMENT_DID_SAVE)
    def saved(params: types.DidSaveTextDocumentParams) -> None:
        server.saved(params)

    @server.feature(types.TEXT_DOCUMENT_REFERENCES)
    async def references(params: types.ReferenceParams) -> list[types.Location] | None:
        question = partial(jumps.references, with_definitions=params.context.include_declaration)
        return await server.ask(question, params.text_document.uri, params.position)

    @server.feature(types.TEXT_DOCUMENT_CODE_ACTION)
    async def code_actions(params: types.CodeActionParams) -> list[types.CodeAction] | None:
        question = partial(actions.actions, asked=params.range)
        return await server.ask(question, params.text_document.uri, params.range.start, edits=True)

    @server.feature(types.TEXT_DOCUMENT_RENAME)
    async def rename(params: types.RenameParams) -> types.WorkspaceEdit | None:
        question = partial(renaming.rename, new=params.new_name)
        renamed = await server.ask(question, params.text_document.uri, params.position, edits=True)
        if not renamed:
            return None
        server.tell(renamed.remarks, types.MessageType.Warning)
        return renamed.edit

    return server


def serve(trusted: Sequence[Path]) -> int:
    """Until the editor ends it. Only in `trusted` folders is anything run."""
    # No stray print, and no program that we start, can get at the editor's two streams.
    messages, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    logging.basicConfig(level=logging.ERROR)
    # A refused rename is an answer, but pygls would log it as a crash.
    logging.getLogger("pygls.protocol.json_rpc").addFilter(_is_no_refusal)
    server = _with_features(Server(trusted))
    try:
        server.start_io(messages, answers)
    finally:
        server.end()
    return 0 if server.was_shut_down else 1


def _is_no_refusal(record: logging.LogRecord) -> bool:
    return not (record.exc_info and record.exc_info[0] is JsonRpcException)
