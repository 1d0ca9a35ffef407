"""Builds, trims, tests and packages Apertium data with SCons.

`Environment`, and the methods of what it returns, are the whole public Python interface.
"""

from __future__ import annotations

import gc
from typing import Any

__all__ = ["Environment", "__version__"]
__version__ = "0.1.0"


def Environment(**variables: Any) -> Any:
    """An SCons environment with this tool alone loaded, and any construction `variables` set."""
    # A build makes many objects that last, and little garbage. Searching them is time lost.
    gc.set_threshold(50_000)
    # Imported here so that the `apertium-build` command does not pay for loading SCons.
    from apertium_build.scons.tool import new_environment

    return new_environment(variables)
