"""SCons's signature database, made to survive a full disk and to skip unchanged large files."""

from __future__ import annotations

import atexit
from functools import cache
from types import SimpleNamespace
from typing import Any

import SCons.dblite
import SCons.Node.FS
import SCons.SConsign
import SCons.Script
import SCons.Util

from apertium_build.engine.digests import digests
from apertium_build.package.model import STATE_FOLDER
from apertium_build.scons import console, options
from apertium_build.scons.session import session
from apertium_build.support.errors import warning


def tolerate_failed_saves() -> None:
    """The receipts hold all that matters, so a failure to save is no cause for a traceback."""
    if SCons.SConsign.DB_Module is SCons.dblite:
        SCons.SConsign.DB_Module = SimpleNamespace(open=_open)


@cache
def remember_digests() -> None:
    """SCons reads every file less than two days old on each run: 100 MB for a large pair."""
    memory = session().top / STATE_FOLDER / "digests.json"
    digests.load(memory)
    if not options.is_dry_run() and not SCons.Script.GetOption("clean"):
        atexit.register(digests.save, memory)
    # In KiB. SCons hashes files below this size without calling `get_content_hash`.
    SCons.Script.SetOption("hash_chunksize", 64)
    read_hash = SCons.Node.FS.File.get_content_hash

    def get_content_hash(node: Any) -> str:
        return digests.of(
            node.abspath, f"scons-{SCons.Util.get_hash_format()}", lambda: read_hash(node)
        )

    SCons.Node.FS.File.get_content_hash = get_content_hash


def _open(*arguments: Any) -> Any:
    database = SCons.dblite.open(*arguments)
    save = database.sync

    def try_to_save() -> None:
        try:
            save()
        except OSError as error:
            message = f"SCons could not save its notes: {error.strerror}"
            console.report([warning(message, "the next build will check each file again")])
            database._needs_sync = False

    database.sync = try_to_save
    return database
