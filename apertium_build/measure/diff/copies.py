"""Copies of a package's sources, in which it can be built without touching its checkout."""

from __future__ import annotations

import os
import re
import shutil
import stat
from collections.abc import Iterable
from pathlib import Path

from apertium_build.engine.receipts import Receipts
from apertium_build.locate import remembered
from apertium_build.locate.search import sconstruct_in
from apertium_build.measure.diff.revisions import Revision
from apertium_build.package.model import STATE_FOLDER
from apertium_build.sources.kinds import kind_of
from apertium_build.support.stored_json import read_notes, write_notes
from apertium_build.support.version_control import git

_BUILT_FOLDERS = (".git", ".svn", ".deps", "modes", "autom4te.cache", "__pycache__")
_BUILT = re.compile(
    rf"({'|'.join(map(re.escape, _BUILT_FOLDERS))}|dist|report)/.*"
    rf"|Makefile(\.in)?|configure|config\.(status|log)|aclocal\.m4|{re.escape(remembered.FILE_NAME)}"
    r"|\.sconsign.*|.*\.(bin|z?hfst|hfstol|att\.gz|mode|pc)|(.*/)?test/.*-output\.txt"
)


def source_names(root: Path) -> list[str]:
    """The files that people wrote, as far as git and the receipts tell, named from `root`."""
    tracked = _listed(root, "--cached")
    if tracked:
        others = _listed(root, "--others", "--exclude-standard") + _ignored_sources(root)
    else:
        others = []
        for folder, subfolders, files in os.walk(root):
            subfolders[:] = set(subfolders).difference(_BUILT_FOLDERS)
            others += [os.path.relpath(f"{folder}/{name}", root) for name in files]
    receipts = Receipts(root)
    written = [n for n in others if not _BUILT.fullmatch(n) and not receipts.is_built(root / n)]
    return sorted({name for name in tracked + written if os.path.isfile(root / name)})


def _listed(root: Path, *options: str) -> list[str]:
    if not shutil.which("git"):
        return []
    return list(filter(None, git(root, "ls-files", "-z", *options).stdout.split("\0")))


def _ignored_sources(root: Path) -> list[str]:
    """Sources that git is told to ignore. Only receipts can tell them from what a build made."""
    if not sconstruct_in(root):
        return []
    ignored = _listed(root, "--others", "--ignored", "--exclude-standard", "--directory")
    return [name for name in ignored if kind_of(name) or name == "SConstruct"]


def keep_up(root: Path, copy: Path) -> dict[str, list[int]]:
    """Give `copy` the sources that `root` has now. The result changes whenever they do."""
    record = copy.with_name(f"{copy.name}.json")
    before, now = read_notes(record), stamps(root, source_names(root))
    for name in before.keys() - now.keys():
        (copy / name).unlink(missing_ok=True)
    for name, stamp in now.items():
        if before.get(name) != stamp or not (copy / name).exists():
            _copy_file(root / name, copy / name, keep_time=name not in before)
    if now != before:
        write_notes(record, now)
    return now


def export(revision: Revision, copy: Path) -> None:
    """Write the package as it was, with what a build needs and git lacks. It is done once."""
    done, root = copy.with_name(f"{copy.name}.done"), revision.folder
    if done.exists():
        return
    shutil.rmtree(copy, ignore_errors=True)
    revision.export(copy)
    receipts = Receipts(root)
    lacking = [name for name in _ignored_sources(root) if not receipts.is_built(root / name)]
    if (sconstruct := sconstruct_in(root)) and not sconstruct_in(copy):
        lacking.append(sconstruct.name)  # The revision is from before the move from Autotools.
    add_missing(root, copy, (root / name for name in lacking))
    done.touch()


def lend_results(root: Path, copy: Path) -> None:
    """Give a new copy what scons built in `root`, so that only what differs is built again."""
    folder, receipts = f"{STATE_FOLDER}/receipts", Receipts(root)
    if not (copy / folder).exists():
        built = [path for path in [*root.glob("*"), *root.glob(".deps/*")] if path.is_file()]
        add_missing(root, copy, [*filter(receipts.is_built, built), *(root / folder).glob("*")])


def add_missing(root: Path, copy: Path, paths: Iterable[Path]) -> None:
    """Copy those of the files below `root` that `copy` lacks."""
    for path in filter(Path.is_file, paths):
        target = copy / path.relative_to(root)
        # A mode's script names its folder, and a link may lead back to the user's files.
        is_inside = target.parent.resolve().is_relative_to(copy.resolve())
        if is_inside and path.suffix != ".mode" and not os.path.lexists(target):
            _copy_file(path, target, keep_time=False)


def stamps(root: Path, names: Iterable[str]) -> dict[str, list[int]]:
    """What tells, without reading them, that files have changed."""
    statuses = ((name, os.stat(root / name)) for name in names)
    return {name: [each.st_size, each.st_mtime_ns, each.st_ctime_ns] for name, each in statuses}


def _copy_file(path: Path, target: Path, *, keep_time: bool) -> None:
    """For make, a file that changed must be newer than what was built from the one before."""
    target.parent.mkdir(parents=True, exist_ok=True)
    target.unlink(missing_ok=True)
    (shutil.copy2 if keep_time else shutil.copy)(path, target)
    target.chmod(target.stat().st_mode | stat.S_IWUSR)
