"""The session, for code that is not yet handed it."""

from __future__ import annotations

from functools import cache

from apertium_build.scons.package_build import Session


@cache
def session() -> Session:
    return Session()
