"""The files whose change calls for a new build or new tests, and how they stand now."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from apertium_build.locate.search import sconstruct_in
from apertium_build.package.model import Package
from apertium_build.plan.outcome import Footprint
from apertium_build.release.source_archive import files_named_in
from apertium_build.support.errors import BuildError
from apertium_build.support.stamps import stamp_of
from apertium_build.testing.regtest_files import read_corpora

# Hidden files, editors' backups (vim tries a folder with "4913"), logs and caches.
_NOISE = re.compile(r"[.#].*|4913|__pycache__|autom4te\.cache|.*(~|\.(sw.|bak|tmp|log|pyc))")
_LISTED = "listed"

# A stamp for each file that exists. Of a name in a folder, it says only that it is there.
Snapshot = dict[str, object]


def is_noise(path: str) -> bool:
    """Whether a file that no build has asked for is sure to be of no interest."""
    return bool(_NOISE.fullmatch(os.path.basename(path)))


def with_checks(
    footprint: Footprint, root: Path, packages: Sequence[Package], corpora: Iterable[Path]
) -> Footprint:
    """Add what the tests and diffs read, and the SConstruct, which may have failed to run."""
    files = [sconstruct_in(root) or root / "SConstruct", *corpora]
    for package in packages:
        for stage in (stage for mode in package.modes for stage in mode.stages):
            files += files_named_in(" ".join(stage.words), package.root)
        with suppress(BuildError, OSError):
            for corpus in read_corpora(package.root):
                files += filter(None, [corpus.input_file])
                files += files_named_in(corpus.settings.get("command") or "", package.root)
    return footprint._replace(
        files=footprint.files | (set(map(os.path.normpath, files)) - footprint.built),
        folders=footprint.folders | {str(root)},
        trees=footprint.trees | {str(each.root / "test") for each in packages},
    )


def snapshot(footprint: Footprint) -> Snapshot:
    found: Snapshot = {}
    for folder in footprint.folders:
        found |= {entry.path: _LISTED for entry in _entries(folder)}
    for tree in footprint.trees:
        for entry in _below(tree):
            found[entry.path] = _LISTED if entry.is_dir() else stamp_of(entry.path)
    for path in footprint.files | footprint.built:
        if stamp := stamp_of(path):
            found[path] = _LISTED if os.path.isdir(path) else stamp
    return found


def differences(old: Snapshot, new: Snapshot) -> set[str]:
    return {path for path in old.keys() | new.keys() if old.get(path) != new.get(path)}


def folders_to_hear(footprint: Footprint) -> set[str]:
    """The folders whose events tell of every change. A missing one is heard from above."""
    folders = {*footprint.folders, *footprint.trees}
    folders |= {entry.path for tree in footprint.trees for entry in _below(tree) if entry.is_dir()}
    for path in footprint.files | footprint.built:
        folders.add(os.path.dirname(path))
        if os.path.islink(path):
            folders.add(os.path.dirname(os.path.realpath(path)))
    return set(map(_nearest_folder, folders))


def _nearest_folder(path: str) -> str:
    while not os.path.isdir(path):
        path = os.path.dirname(path)
    return path


def _entries(folder: str) -> list[os.DirEntry[str]]:
    try:
        with os.scandir(folder) as entries:
            return [entry for entry in entries if not is_noise(entry.name)]
    except OSError:
        return []


def _below(folder: str) -> Iterator[os.DirEntry[str]]:
    for entry in _entries(folder):
        yield entry
        if entry.is_dir(follow_symlinks=False):
            yield from _below(entry.path)
