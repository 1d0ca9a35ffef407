"""The monodixes that an older pair holds itself, for a language that has no package."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple


class Copy(NamedTuple):
    """A language's files in the folder of a `pair`, which calls the language `code`."""

    pair: Path
    code: str
    monodix: Path
    post_generator: Path | None
    acx: Path | None


def copy_beside(bidix: Path, code: str) -> Copy | None:
    package = bidix.name.partition(".")[0]

    def held(*endings: str) -> Path | None:
        paths = (bidix.with_name(f"{package}.{ending}") for ending in endings)
        return next((path for path in paths if path.is_file()), None)

    # A .dix beside a .metadix was made from it.
    if not (monodix := held(f"{code}.metadix", f"{code}.dix")):
        return None
    return Copy(bidix.parent, code, monodix, held(f"post-{code}.dix"), held(f"{code}.acx"))
