"""The only part of a merge that touches the user's folders."""

from __future__ import annotations

import os
import shutil
from collections.abc import Sequence
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import NamedTuple

from apertium_build.locate import remembered, search
from apertium_build.merge.language import MergedLanguage
from apertium_build.merge.plan import Plan
from apertium_build.package.versions import Requirement
from apertium_build.support import atomic
from apertium_build.support.errors import BuildError


class Change(NamedTuple):
    """A file to write, or to delete if `data` is None. `backup` is for what it held."""

    path: Path
    data: bytes | None
    backup: Path | None = None


def list_changes(plan: Plan, *, remove_copies: bool) -> list[Change]:
    """The changes, ordered so that every pair still builds if writing is interrupted."""
    language = plan.language
    changes = [_writing(language.root / name, data) for name, data in language.files.items()]
    for pair, effect in zip(plan.pairs, plan.effects, strict=True):
        changes += [_writing(pair.root / n, text.encode()) for n, text in effect.files.items()]
    if remove_copies:
        changes += [Change(path, None) for pair in plan.pairs for path in pair.copies]
    return changes


def free_name(path: Path) -> Path:
    """`path` if nothing has that name, or else `path` with the first free number."""
    numbered = (path.with_stem(f"{path.stem}-{n}") if n > 1 else path for n in count(1))
    return next(each for each in numbered if not os.path.lexists(each))


def check_writable(folders: Sequence[Path]) -> None:
    """Fail early if a place is not writable, rather than with half of the files written."""
    for folder in folders:
        nearest = next(each for each in (folder, *folder.absolute().parents) if each.exists())
        if not os.access(nearest, os.W_OK):
            hint = "work in a copy that you can write to, or add --dry-run"
            raise BuildError("you cannot write to this folder", hint, nearest)


def apply(plan: Plan, changes: Sequence[Change]) -> None:
    """Make the changes, and see to it that each pair finds the language."""
    switches = {pair.sconstruct for pair in plan.pairs}
    for path, data, backup in changes:
        if path in switches:
            _point_at(plan.language, path.parent)
        if data is None:
            path.unlink()
            continue
        if backup:
            atomic.write_bytes(backup, path.read_bytes())
        with atomic.replacing(path.resolve()) as partial:
            partial.write_bytes(data)
            if backup:
                shutil.copymode(path, partial)


def _writing(path: Path, data: bytes) -> Change:
    backup = free_name(path.with_name(f"{path.name}.before-merge")) if path.exists() else None
    return Change(path, data, backup)


def _point_at(language: MergedLanguage, root: Path) -> None:
    """Store what --with-langN would, unless the pair in `root` finds the language by itself."""
    folders = remembered.read_language_folders(root)
    with suppress(BuildError):
        found = search.search(Requirement(language.name, ""), root)
        if found.root == language.root and language.name not in folders:
            return
    folders[language.name] = os.path.relpath(language.root, root)
    remembered.write_language_folders(root, folders)
