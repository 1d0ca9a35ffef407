"""Giving tools the clean UTF-8 that they expect, without touching the user's file."""

from __future__ import annotations

import os
import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from apertium_build.support.errors import BuildError
from apertium_build.support.text import read_clean

Includes = Callable[[Path], list[Path]]

_BINARY_SUFFIXES = (".bin", ".gz", ".hfst", ".hfstol", ".ohfst", ".prob", ".zhfst", ".foma", ".fst")
# A recipe may call a file anything, such as x.hfst.tmp: HFST, OpenFst, lttoolbox, CG-3 and gzip.
_BINARY_STARTS = (b"HFST\0", b"\xd6\xfd\xb2\x7e", b"LTTB\0", b"CG3B\0", b"\x1f\x8b")


def readable(source: Path, folder: Path, includes: Includes | None = None) -> dict[Path, Path]:
    """For `source` and all that it includes, the path to read: itself, or a copy in `folder`."""
    if source.suffix in _BINARY_SUFFIXES or source.is_dir() or _starts_as_binary(source):
        return {source: source}
    files = [source]
    for file in files:
        found = [Path(os.path.normpath(each)) for each in includes(file)] if includes else []
        files += [each for each in dict.fromkeys(found) if each not in files and each.is_file()]
    cleaned = {file: _cleaned(file) for file in files}
    if all(data == file.read_bytes() for file, data in cleaned.items()):
        return {file: file for file in files}
    # The copies keep their places relative to each other, so that includes still resolve.
    base = os.path.commonpath([file.parent for file in files])
    copies = {file: folder / file.relative_to(base) for file in files}
    for file, copy in copies.items():
        copy.parent.mkdir(parents=True, exist_ok=True)
        copy.write_bytes(cleaned[file])
    return copies


def _starts_as_binary(path: Path) -> bool:
    with suppress(OSError), open(path, "rb") as file:
        return file.read(8).startswith(_BINARY_STARTS)
    return False


def _cleaned(path: Path) -> bytes:
    data = read_clean(path)
    if b"<!DOCTYPE" not in data:
        return data

    from apertium_build.support.xml import parse_xml, without_external_dtd

    # A tool's parser would fetch an outside DTD, and may have no bound on entities.
    parse_xml(data, path)
    return without_external_dtd(data)


def check_runtime_can_read(xml_file: Path) -> None:
    """A mode gives the runtime the user's own file, and that parser forgives less than we do."""
    if re.match(
        r"\s+<\?xml\s", xml_file.read_bytes()[:512].decode("ascii", "ignore").replace("\0", "")
    ):
        raise BuildError(
            "the translator cannot read a file that has blank space before <?xml",
            "delete what stands before it",
            xml_file,
            1,
        )
