"""What the C++ readers and compilers report."""

from __future__ import annotations

from typing import NamedTuple


class Fault(NamedTuple):
    """Each kind of source has a table that puts its codes into words."""

    code: str
    line: int
    subject: str = ""
    context: str = ""
