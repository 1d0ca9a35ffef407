"""Work that is done as scons ends, which Ctrl-C may cut short without a traceback."""

from __future__ import annotations

import atexit
import signal
from collections.abc import Callable


def at_exit(work: Callable[[], object]) -> None:
    """What is asked for last is done first. `work` must be safe to stop at any point."""
    atexit.register(work)
    atexit.register(_let_ctrl_c_kill)


def _let_ctrl_c_kill() -> None:
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
