"""Checking a bundle against its manifest. Nothing is unpacked, and nothing in it is run."""

from __future__ import annotations

import gzip
import hashlib
import os
import stat
import tarfile
import zlib
from collections.abc import Iterator
from pathlib import Path, PurePosixPath
from typing import IO, Any, NamedTuple

from apertium_build.package.modes import stays_inside
from apertium_build.support.errors import BuildError, Problem
from apertium_build.support.stored_json import stored_json
from apertium_build.support.text import clean

FILE_NAME = "manifest.json"
FORMAT = 1

MAX_FILES = 100_000
MAX_BYTES = 4 * 2**30
_MAX_MANIFEST_BYTES = 32 * 2**20
_AGAIN = "get a new copy of the bundle, or make one with `scons bundle`"


class BundleCheck(NamedTuple):
    """A bundle's manifest, and every way in which the bundle differs from it."""

    manifest: dict[str, Any]
    problems: list[Problem]


class _Member(NamedTuple):
    name: str
    # None for a link or a device, which a bundle never holds.
    stream: IO[bytes] | None
    size: int
    executable: bool


def verify(bundle: Path) -> BundleCheck:
    """Compare a bundle, packed or unpacked, with its manifest."""
    found: dict[str, tuple[str, bool]] = {}
    faults, text, total = [], None, 0
    for count, member in enumerate(_folder_members(bundle) if bundle.is_dir() else _packed(bundle)):
        total += member.size
        if count >= MAX_FILES or total > MAX_BYTES:
            limit = f"{MAX_FILES} files or {MAX_BYTES >> 30} GiB"
            raise BuildError(f"this holds more than the limit of {limit}", _AGAIN, bundle)
        if member.name in found or (member.name == FILE_NAME and text is not None):
            faults.append(f"{member.name!r} is in the archive twice")
        elif not member.stream:
            faults.append(f"{member.name!r} is a link or a device, not a file")
        elif member.name == FILE_NAME:
            text = member.stream.read(_MAX_MANIFEST_BYTES)
        else:
            found[member.name] = _digest(member.stream), member.executable
    manifest = _parse(text, bundle)
    for name, listed in manifest["files"].items():
        digest, executable = found.pop(name, ("", False))
        if not digest:
            faults.append(f"{name!r} is missing")
        elif digest != listed["sha256"]:
            faults.append(f"{name!r} has been changed")
        elif listed["executable"] and not executable:
            faults.append(f"{name!r} is no longer executable")
    faults += [f"{name!r} is not in the manifest" for name in found]
    problems = [Problem(fault, "", bundle) for fault in faults]
    return BundleCheck(
        manifest, problems[:-1] + [last._replace(hint=_AGAIN) for last in problems[-1:]]
    )


def _parse(text: bytes | None, bundle: Path) -> dict[str, Any]:
    if text is None:
        hint = "name a .bundle.tar.gz that `scons bundle` wrote, or the folder that it unpacks to"
        raise BuildError(f"this is not a bundle: it has no {FILE_NAME}", hint, bundle)
    damaged = BuildError(f"{FILE_NAME} is damaged", _AGAIN, bundle)
    with stored_json(clean(text, bundle / FILE_NAME), FORMAT, bundle, damaged) as stored:
        manifest: dict[str, Any] = stored
        files = manifest["files"].values()
        strings = [manifest["name"], manifest["version"], *(each["sha256"] for each in files)]
        if (
            manifest["format"] == FORMAT
            and all(isinstance(each["executable"], bool) for each in files)
            and all(isinstance(each, str) for each in manifest["programs"] + strings)
        ):
            return manifest
    raise damaged


def _packed(bundle: Path) -> Iterator[_Member]:
    top = None
    with _Unzipped(bundle) as unzipped:
        try:
            with tarfile.open(fileobj=unzipped, mode="r:", encoding="utf-8") as tar:
                for member in tar:
                    parts = PurePosixPath(member.name).parts
                    if not parts and member.isdir():
                        continue
                    top = top or "".join(parts[:1])
                    if not stays_inside(member.name) or parts[0] != top:
                        message = f"{member.name!r} would be unpacked outside the bundle's folder"
                        raise BuildError(message, f"do not unpack it; {_AGAIN}", bundle)
                    if not member.isdir():
                        stream = tar.extractfile(member) if member.isreg() else None
                        name = "/".join(parts[1:]) or top
                        yield _Member(name, stream, member.size, bool(member.mode & 0o100))
                # gzip's checksum comes last, and some tars unpack what follows the end mark.
                unzipped.seek(tar.offset)
                while block := unzipped.read(1 << 20):
                    if block.strip(b"\0") or unzipped.tell() > MAX_BYTES:
                        raise tarfile.ReadError
        except tarfile.TarError:
            raise _damaged(bundle) from None


class _Unzipped(gzip.GzipFile):
    """Reports damage in the same words wherever it is met."""

    def read(self, size: int | None = -1) -> bytes:
        try:
            return super().read(size)
        except (gzip.BadGzipFile, EOFError, zlib.error):
            raise _damaged(Path(self.name)) from None

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        try:
            return super().seek(offset, whence)
        except (gzip.BadGzipFile, EOFError, zlib.error):
            raise _damaged(Path(self.name)) from None


def _damaged(bundle: Path) -> BuildError:
    return BuildError("this is not a whole .tar.gz archive", _AGAIN, bundle)


def _folder_members(folder: Path) -> Iterator[_Member]:
    if not (folder / FILE_NAME).exists():
        return
    for path in sorted(folder.rglob("*")):
        name, status = str(path.relative_to(folder)), path.lstat()
        if stat.S_ISREG(status.st_mode):
            with path.open("rb") as stream:
                yield _Member(name, stream, status.st_size, bool(status.st_mode & 0o100))
        elif not stat.S_ISDIR(status.st_mode):
            yield _Member(name, None, 0, False)


def _digest(stream: IO[bytes]) -> str:
    digest = hashlib.sha256()
    while block := stream.read(1 << 20):
        digest.update(block)
    return digest.hexdigest()
