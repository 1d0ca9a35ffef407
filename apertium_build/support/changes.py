"""Edits to users' files, made all together or not at all."""

from __future__ import annotations

import os
import shutil
import signal
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from apertium_build.support import atomic
from apertium_build.support.document import Document, changed_since_read
from apertium_build.support.errors import BuildError, shown
from apertium_build.support.spans import Edit, Span
from apertium_build.support.unified_diff import unified_diff


class Changes:
    """Every command that changes a person's file gathers its edits here."""

    def __init__(self) -> None:
        self._files: dict[Path, tuple[Document, list[Edit]]] = {}
        # What each file that is not text held, and what it will hold.
        self._binary: dict[Path, tuple[bytes, bytes]] = {}

    def __bool__(self) -> bool:
        return bool(self.paths)

    def document(self, path: Path, *, may_be_missing: bool = False) -> Document:
        """The reading of `path` that its edits refer to."""
        if (real := path.resolve()) not in self._files:
            self._files[real] = Document.open(path, may_be_missing=may_be_missing), []
        return self._files[real][0]

    def replace(self, document: Document, span: Span, new: str) -> None:
        self.add([document.edit(span, new)], document)

    def insert(self, document: Document, offset: int, new: str) -> None:
        """Insertions at one offset keep the order in which they were asked for."""
        self.add([document.insertion(offset, new)], document)

    def add(self, edits: Iterable[Edit], *documents: Document) -> None:
        """Give the `documents` that the edits were made from, so that a later save is noticed."""
        for document in documents:
            known, _ = self._files.setdefault(document.path.resolve(), (document, []))
            if known is not document and known.saved != document.saved:
                raise changed_since_read(document.path)
        lists: dict[object, list[Edit]] = {}
        for edit in (each for each in edits if each.old != each.new):
            if edit.path not in lists:
                self.document(Path(edit.path), may_be_missing=True)
                lists[edit.path] = self._files[Path(edit.path).resolve()][1]
            lists[edit.path].append(edit)

    def rewrite(self, path: Path, saved: bytes, new: bytes) -> None:
        """Replace the whole of a file that is not text, such as a tagger's model."""
        if new != saved:
            self._binary[path] = saved, new

    @property
    def edits(self) -> list[Edit]:
        return [edit for _, edits in self._edited() for edit in edits]

    @property
    def paths(self) -> list[Path]:
        return [*(document.path for document, _ in self._edited()), *self._binary]

    def results(self) -> dict[Path, bytes]:
        """What each edited file will hold."""
        texts = {document.path: document.spliced(edits) for document, edits in self._edited()}
        return texts | {path: new for path, (_, new) in self._binary.items()}

    def diff(self) -> str:
        """A unified diff, for --dry-run."""
        lines = [line for each in self._edited() for line in unified_diff(*each)]
        lines += [f"Binary file {shown(path)} changes" for path in self._binary]
        return "".join(f"{line}\n" for line in lines)

    def apply(self) -> None:
        """A link stays a link, and permissions stay. After an error, every file is as it was."""
        before = {document.path: document.saved for document, _ in self._edited()}
        before |= {path: saved for path, (saved, _) in self._binary.items()}
        results = {path.resolve(): data for path, data in self.results().items()}
        for path in before:
            _check_writable(path.resolve(), path)
        with ExitStack() as stack:
            partials = {real: stack.enter_context(atomic.beside(real)) for real in results}
            for real, partial in partials.items():
                _write_like(real, partial, results[real])
            with _uninterrupted():
                for path, saved in before.items():
                    if (path.read_bytes() if path.exists() else b"") != saved:
                        raise changed_since_read(path)
                _rename_all(partials, {path.resolve(): saved for path, saved in before.items()})

    def _edited(self) -> Iterator[tuple[Document, list[Edit]]]:
        """The same replacement asked for twice is made once."""
        for document, edits in self._files.values():
            distinct = {
                (edit.span, edit.new) if edit.old else at: edit for at, edit in enumerate(edits)
            }
            if distinct:
                yield document, list(distinct.values())


def _check_writable(real: Path, path: Path) -> None:
    if real.exists() and not (os.access(real, os.W_OK) and real.stat().st_mode & 0o222):
        raise BuildError("this file is read-only", "allow writing to it: chmod u+w", path)


def _write_like(real: Path, partial: Path, data: bytes) -> None:
    try:
        partial.write_bytes(data)
    except OSError as error:
        error.filename = os.fspath(real)
        raise
    if real.exists():
        shutil.copymode(real, partial)
        with suppress(PermissionError):
            os.chown(partial, real.stat().st_uid, real.stat().st_gid)


def _rename_all(partials: dict[Path, Path], before: dict[Path, bytes]) -> None:
    existed, done = {real for real in partials if real.exists()}, []
    try:
        for real, partial in partials.items():
            os.replace(partial, real)
            done.append(real)
    except BaseException:
        for real in done:
            if real in existed:
                with atomic.replacing(real) as partial:
                    _write_like(real, partial, before[real])
            else:
                real.unlink()
        raise


@contextmanager
def _uninterrupted() -> Iterator[None]:
    stopping = {signal.SIGINT, signal.SIGTERM, signal.SIGHUP}
    before = signal.pthread_sigmask(signal.SIG_BLOCK, stopping)
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)
