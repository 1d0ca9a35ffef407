"""Running an outside program to its end."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from apertium_build.support.errors import StrPath


def run_merged(
    command: Sequence[str],
    folder: StrPath | None,
    environment: Mapping[str, str],
    *,
    descriptors: Sequence[int] = (),
    timeout: float | None = None,
) -> tuple[int, str]:
    """Its exit status, and all that it printed, in order. It gets no input.

    It inherits the open `descriptors`, such as a lock that must be held for as long as it runs.
    """
    import subprocess  # Compiling a dictionary seldom needs it, and must start quickly.

    result = subprocess.run(
        command,
        cwd=folder,
        env=environment,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        pass_fds=descriptors,
        timeout=timeout,
        check=False,
    )
    return result.returncode, result.stdout.decode(errors="replace")
