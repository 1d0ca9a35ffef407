"""A set of files to be installed or packed, with nothing of the machine that made them."""

from __future__ import annotations

import gzip
import io
import os
import tarfile
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from apertium_build.support import atomic
from apertium_build.support.errors import BuildError

# Without SOURCE_DATE_EPOCH every file is dated 2024-01-01. Debian rejects dates near 1970.
_FIXED_TIME = 1704067200


class TreeFile(NamedTuple):
    """A file's bytes, or the file to read them from when they are wanted."""

    content: bytes | Path
    executable: bool = False

    @classmethod
    def of_file(cls, path: Path) -> TreeFile:
        """Some file systems mark everything executable, so only scripts keep the mark."""
        with path.open("rb") as file:
            is_script = file.read(2) == b"#!" or path.suffix == ".sh"
        return cls(path, is_script and bool(path.stat().st_mode & 0o100))

    @classmethod
    def of_text(cls, text: str, executable: bool = False) -> TreeFile:
        return cls(text.encode("utf-8", "surrogateescape"), executable)

    @property
    def permissions(self) -> int:
        return 0o755 if self.executable else 0o644

    def read(self) -> bytes:
        return self.content if isinstance(self.content, bytes) else self.content.read_bytes()


# By relative name, with `/` between folders.
Tree = dict[str, TreeFile]


def release_time() -> int:
    """The date of everything in an archive or package, in seconds since 1970."""
    text = os.environ.get("SOURCE_DATE_EPOCH", "").strip()
    if not text:
        return _FIXED_TIME
    # gzip and rpm keep a date in 32 bits.
    if not (text.isascii() and text.isdigit() and len(text) < 11 and int(text) < 2**32):
        raise BuildError(
            f'SOURCE_DATE_EPOCH is "{text}", which is not a number of seconds since 1970',
            "unset it, or set it like this: SOURCE_DATE_EPOCH=$(git log -1 --format=%ct)",
        )
    return int(text)


def below(folder: str, tree: Tree) -> Tree:
    return {f"{folder}/{name}": entry for name, entry in tree.items()}


def folders_of(tree: Tree) -> list[str]:
    """Every folder that holds a file of the tree, each after its parent."""
    return sorted({str(parent) for name in tree for parent in PurePosixPath(name).parents[:-1]})


def write_tree(tree: Tree, root: Path, time: int | None = None) -> None:
    """Write the files in the tree's order, each atomically and readable by all, whatever umask."""
    for name, entry in tree.items():
        _make_folder((root / name).parent)
        with atomic.replacing(root / name) as partial:
            partial.write_bytes(entry.read())
            partial.chmod(entry.permissions)
            if time is not None:
                os.utime(partial, (time, time))


def write_staging_tree(tree: Tree, root: Path) -> None:
    """Write the tree into a new folder for a packing tool, which records folders' dates too."""
    time = release_time()
    write_tree(tree, root, time)
    for folder in (".", *folders_of(tree)):
        (root / folder).chmod(0o755)
        os.utime(root / folder, (time, time))


def write_archive(tree: Tree, top: str, target: Path) -> None:
    """Write a .tar.gz with the tree in one `top` folder. Its bytes depend on the tree alone."""
    tree, time = below(top, tree), release_time()
    with (
        atomic.replacing(target) as partial,
        partial.open("wb") as file,
        gzip.GzipFile("", "wb", 9, file, mtime=0) as packed,
        tarfile.open(fileobj=packed, mode="w", format=tarfile.PAX_FORMAT, encoding="utf-8") as tar,
    ):
        for name in sorted([*folders_of(tree), *tree], key=lambda name: name.split("/")):
            member = tarfile.TarInfo(name)
            member.mtime, member.uname, member.gname = time, "root", "root"
            if name in tree:
                data = tree[name].read()
                member.size, member.mode = len(data), tree[name].permissions
                tar.addfile(member, io.BytesIO(data))
            else:
                member.type, member.mode = tarfile.DIRTYPE, 0o755
                tar.addfile(member)


def _make_folder(folder: Path) -> None:
    if not folder.is_dir():
        _make_folder(folder.parent)
        folder.mkdir(exist_ok=True)
        folder.chmod(folder.stat().st_mode & 0o7777 | 0o755)
