"""SCons's signature database, made to survive a full disk."""

from __future__ import annotations

from types import SimpleNamespace
from typing import Any

import SCons.dblite
import SCons.SConsign

from apertium_build._errors import warning
from apertium_build.scons import console


def tolerate_failed_saves() -> None:
    """The receipts hold all that matters, so a failure to save is no cause for a traceback."""
    if SCons.SConsign.DB_Module is SCons.dblite:
        SCons.SConsign.DB_Module = SimpleNamespace(open=_open)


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
