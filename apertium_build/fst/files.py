"""Loading and saving transducers: lttoolbox binaries, AT&T text and HFST's formats."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from io import BufferedIOBase

from apertium_build.fst import core, hfst
from apertium_build.fst.core import Split, Transducer
from apertium_build.support.atomic import write_bytes
from apertium_build.support.errors import BuildError, StrPath
from apertium_build.support.text import MAX_FILE_BYTES, clean

_GZIP_MAGIC = b"\x1f\x8b"
# Text that spells the empty symbol as HFST does can only mean the letter by ε.
_HFST_EPSILON = b"\t@0@"
_PIECE_BYTES = 2**20


def load(path: StrPath, direction: str = "lr", *, for_hfst: bool = False) -> Transducer:
    """Read a transducer in any format, going by its contents. "rl" swaps its sides.

    With `for_hfst`, what only HFST can hold is kept, and the result is fit only for `save_hfst`.
    """
    with blaming(path):
        data = _read(path)
        split = Split.NONE if for_hfst else Split.BY_FIRST_CHARACTER
        if data.startswith(hfst.MAGIC):
            whole = hfst.read_united(data)
            return whole.for_lttoolbox(split, _classify, direction == "rl", for_hfst)
        if not _is_text(data):
            binary = core.read_binary(data)
            return core.invert(binary) if direction == "rl" else binary
        text = clean(data, path)
        return core.read_att(
            text,
            split,
            _classify,
            inverted=direction == "rl",
            greek_epsilon=_HFST_EPSILON in text,
            whole_symbols=for_hfst,
        )


def load_att(
    path: StrPath, direction: str = "lr", *, hfst_symbols: bool = False, split: bool = True
) -> Transducer:
    """Read AT&T text, plain or gzipped, as lt-comp does. The options are its -H and -S."""
    with blaming(path):
        sections = Split.AS_LT_COMP if split else Split.NONE
        if hfst_symbols and (printed := hfst.just_printed(path)):
            return printed.for_lttoolbox(sections, _classify, direction == "rl", False)
        text = clean(_read(path), path)
        return core.read_att(
            text,
            sections,
            _classify,
            inverted=direction == "rl",
            greek_epsilon=hfst_symbols,
            whole_symbols=False,
        )


def has_hfst_symbols(path: StrPath) -> bool:
    """Whether the AT&T text needs lt-comp's -H."""
    with blaming(path):
        return _HFST_EPSILON in _read(path)


def save(transducer: Transducer, path: StrPath) -> None:
    """Write an lttoolbox binary."""
    write_bytes(path, core.write_binary(transducer))


def save_att(transducer: Transducer, path: StrPath) -> None:
    """Write what `lt-print -H` prints; gzipped, with no name or date, if `path` ends in .gz."""
    text = core.write_att(transducer, united=False)
    if os.fspath(path).endswith(".gz"):
        import zlib

        # Higher levels take several times as long to save a few per cent.
        packer = zlib.compressobj(level=4, wbits=16 + zlib.MAX_WBITS)
        text = packer.compress(text) + packer.flush()
    write_bytes(path, text)


def save_hfst(transducer: Transducer, path: StrPath) -> None:
    """Write the weighted optimised-lookup format that hfst-proc runs."""
    with blaming(path):
        data = core.write_hfst(core.hfst_of(transducer), core.HfstFormat.WEIGHTED_LOOKUP)
    write_bytes(path, data)


@contextmanager
def blaming(path: StrPath) -> Iterator[None]:
    """The core knows no file names, so put this one in its errors."""
    try:
        yield
    except BuildError as error:
        error.problems = [problem._replace(path=problem.path or path) for problem in error.problems]
        raise
    except OSError as error:
        raise BuildError.from_os(error) from None


def _read(path: StrPath) -> bytes:
    """The file's contents, unpacked if they are gzipped."""
    with open(path, "rb") as file:
        if not file.peek(2).startswith(_GZIP_MAGIC):
            return _read_within_limit(file)
        import gzip
        import zlib

        try:
            return _read_within_limit(gzip.GzipFile(fileobj=file))
        except (EOFError, gzip.BadGzipFile, zlib.error):
            raise BuildError(
                "this gzip file is truncated or damaged",
                "delete it, then build or install it again",
            ) from None


def _read_within_limit(file: BufferedIOBase) -> bytes:
    pieces: list[bytes] = []
    while piece := file.read(_PIECE_BYTES):
        if len(pieces) * _PIECE_BYTES >= MAX_FILE_BYTES:
            raise BuildError(
                f"the transducer is larger than the limit of {MAX_FILE_BYTES >> 20} MiB",
                "check that it is the right file",
            )
        pieces.append(piece)
    return b"".join(pieces)


def _is_text(data: bytes) -> bool:
    """Whether it starts as AT&T text does, in any encoding. Old binaries have no magic number."""
    start = data[:256].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xfe\xff")
    return re.match(rb"\s*(<{7} |\d+[\t ]+\d+\s)", start) is not None


def _classify(code_point: int) -> tuple[bool, list[int]]:
    """Whether a character is punctuation, and the letters that lt-comp adds for it: both cases."""
    from unicodedata import category

    character = chr(code_point)
    kind = category(character)
    if kind.startswith("P") or character.isspace():
        return kind.startswith("P"), []
    others = {"Ll": (character.upper(), character.title()), "Lu": (character.lower()[0],)}
    single = [ord(other) for other in others.get(kind, ()) if len(other) == 1]
    return False, [_as_stored(letter) for letter in (code_point, *single[:1])]


def _as_stored(letter: int) -> int:
    """lt-comp stores the low 16 bits of a letter. So do we, unless that makes a space a letter."""
    from unicodedata import category

    stored = letter & 0xFFFF
    kind = category(chr(stored))
    return letter if kind[0] in "PZ" or kind in ("Cc", "Cs") else stored
