"""Running scons after a save, while the server goes on answering."""

from __future__ import annotations

import os
import signal
import subprocess
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from apertium_build.plan.building import BuildFailed, build
from apertium_build.plan.description import scons_command
from apertium_build.support.errors import BuildError, Problem


class Builder:
    """One build at a time. Only `stop` may be called from another thread."""

    def __init__(self) -> None:
        self._scons: subprocess.Popen[bytes] | None = None
        self._is_stopped = False

    def errors_of_build(self, root: Path) -> list[Problem]:
        try:
            build(root, (), self._run)
        except BuildFailed as failure:
            return failure.errors
        except OSError as error:
            return BuildError.from_os(error).problems
        return []

    def stop(self) -> None:
        """As Ctrl-C does, so that scons tidies up."""
        self._is_stopped = True
        if self._scons and self._scons.poll() is None:
            with suppress(ProcessLookupError):
                os.killpg(self._scons.pid, signal.SIGINT)

    def _run(self, root: Path, arguments: Sequence[str], log: Path) -> int:
        with open(log, "wb") as file:
            self._scons = subprocess.Popen(
                scons_command(*arguments),
                cwd=root,
                stdout=file,
                stderr=file,
                start_new_session=True,
            )
            if self._is_stopped:
                self.stop()
            return self._scons.wait()
