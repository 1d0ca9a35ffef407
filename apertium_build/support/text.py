"""Reading text as people save it: the one place that deals with encodings and line ends."""

from __future__ import annotations

import codecs
import os
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from apertium_build.support.errors import BuildError, StrPath

MAX_FILE_BYTES = 512 * 2**20

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (b"<\0?\0", "utf-16-le"),
    (b"\0<\0?", "utf-16-be"),
)
_XML_ENCODING = rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.:-]+)["']"""
_COMMENT_ENCODING = rb"(?:.*\n)?[ \t]*[!#].*?-\*-.*?coding:[ \t]*([\w.-]+)"
_CONFLICT = rb"(?m)^<{7}(?: .*)?\n(?:.*\n)*?={7}$"
_SAVE_AS_UTF8 = "save the file as UTF-8"


_unsaved: ContextVar[Mapping[str, bytes] | None] = ContextVar("unsaved", default=None)


@contextmanager
def unsaved(files: Mapping[Path, bytes]) -> Iterator[None]:
    """In this block and this thread, our readers see these contents in place of the disk's."""
    given = {os.path.realpath(path): data for path, data in files.items()}
    token = _unsaved.set({**(_unsaved.get() or {}), **given})
    try:
        yield
    finally:
        _unsaved.reset(token)


def unsaved_text(path: StrPath) -> bytes | None:
    """What `unsaved` has put in place of the file. A cache of readings must ask this."""
    return files.get(os.path.realpath(path)) if (files := _unsaved.get()) else None


def read_clean(path: StrPath, *, may_be_empty: bool = False) -> bytes:
    """The file as UTF-8, with no byte-order mark and with every line ending in LF."""
    return clean(read_saved(path), path, may_be_empty=may_be_empty)


def read_saved(path: StrPath) -> bytes:
    """The file's own bytes."""
    if (data := unsaved_text(path)) is not None:
        return data
    try:
        with open(path, "rb") as file:
            if os.fstat(file.fileno()).st_size > MAX_FILE_BYTES:
                raise BuildError(
                    f"the file is larger than the limit of {MAX_FILE_BYTES >> 20} MiB",
                    "check that it is the right file, or split it",
                    path,
                )
            return file.read()
    except OSError as error:
        raise BuildError.from_os(error) from None


def read_text(path: StrPath, *, may_be_empty: bool = False) -> str:
    """As `read_clean`, decoded."""
    return read_clean(path, may_be_empty=may_be_empty).decode()


def read_lines(path: StrPath, *, may_be_empty: bool = False) -> list[str]:
    """The file's lines. Unlike `splitlines`, a form feed or U+2028 ends no line."""
    return read_text(path, may_be_empty=may_be_empty).split("\n")[:-1]


def clean(data: bytes, path: StrPath, *, may_be_empty: bool = False) -> bytes:
    """As `read_clean`, for `data` that came from `path`. Line numbers do not change."""
    data = _to_utf8(data, path)
    if b"\r" in data:
        lone = b"\n" if ends_lines_at_cr(data.decode(), path) else b" "
        data = data.replace(b"\r\n", b"\n").replace(b"\r", lone)
    if not data or data.isspace():
        if may_be_empty:
            return data if data.endswith(b"\n") else b""
        raise BuildError(
            "the file is empty", "restore it from version control, or remove it", path, 1
        )
    if (at := data.find(b"\0")) >= 0:
        raise BuildError(
            "this is not text: it is a binary file, or UTF-16 with no byte-order mark",
            _SAVE_AS_UTF8,
            path,
            _line_at(data, at),
        )
    if b"<<<<<<<" in data and (conflict := re.search(_CONFLICT, data)):
        raise BuildError(
            "an unfinished merge left conflict markers here",
            "keep one of the two versions, and delete the <<<<<<<, ======= and >>>>>>> lines",
            path,
            _line_at(data, conflict.start()),
        )
    return data if data.endswith(b"\n") else data + b"\n"


def ends_lines_at_cr(text: str, path: StrPath) -> bool:
    """To git and the compilers a stray CR ends no line. It does in old Mac files and in tests."""
    is_old_mac = text.count("\r") - text.count("\r\n") >= text.count("\n")
    return is_old_mac or os.fspath(path).lower().endswith((".tsv", ".txt"))


def encoding_of(data: bytes, path: StrPath) -> str:
    """The encoding that the byte-order mark or the first lines name, else UTF-8."""
    if marked := next((name for mark, name in _MARKS if data.startswith(mark)), None):
        return marked
    head = data[:512]
    declared = re.match(_XML_ENCODING, head) or re.match(_COMMENT_ENCODING, head)
    encoding = declared[1].decode() if declared else "utf-8"
    try:
        encoding = codecs.lookup(encoding).name
        "".encode(encoding)  # Some codecs, such as base64, are not for text.
    except LookupError:
        raise BuildError(f'the encoding "{encoding}" is unknown', _SAVE_AS_UTF8, path, 1) from None
    # A declaration of UTF-16 that was legible as ASCII is out of date.
    return "utf-8" if encoding.startswith(("utf-16", "utf-32")) else encoding


def _to_utf8(data: bytes, path: StrPath) -> bytes:
    encoding = encoding_of(data, path)
    try:
        if encoding != "utf-8":
            data = data.decode(encoding).encode()
        elif not data.isascii():
            data.decode()
    except UnicodeDecodeError as error:
        raise BuildError(
            f"byte 0x{data[error.start]:02X} is not valid {encoding.upper()}; "
            "the file may be in Latin-1 or another older encoding",
            _SAVE_AS_UTF8,
            path,
            _line_at(data, error.start),
        ) from None
    while data.startswith(codecs.BOM_UTF8):
        data = data[3:]
    return _with_true_declaration(data)


def _with_true_declaration(data: bytes) -> bytes:
    """Make an XML declaration say UTF-8, and move it ahead of any blank lines."""
    declared = re.match(_XML_ENCODING, data[:512])
    if declared and declared[1].lower() != b"utf-8":
        data = data[: declared.start(1)] + b"UTF-8" + data[declared.end(1) :]
    if late := re.match(rb"(\s+)(<\?xml\s[^>]*\?>)", data[:512]):
        data = late[2] + late[1] + data[late.end() :]
    return data


def _line_at(data: bytes, offset: int) -> int:
    return data.count(b"\n", 0, offset) + 1
