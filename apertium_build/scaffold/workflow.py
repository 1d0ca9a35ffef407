"""The GitHub workflow of a package: its tests, and for a language also `impact`."""

from __future__ import annotations

import json
from collections.abc import Iterable
from contextlib import suppress
from importlib import metadata
from urllib.parse import urlsplit

from apertium_build.scaffold.filling import TEMPLATES, filled

FILE_NAME = ".github/workflows/apertium-build.yml"
_DISTRIBUTION = "apertium-build"


def workflow_for(code: str, languages: Iterable[str]) -> dict[str, str]:
    """The text of each file, by its name from the package's folder."""
    text = filled(
        TEMPLATES / "workflow/workflow.yml",
        is_pair="-" in code,
        languages=list(languages),
        installed_from=_installed_from(),
    )
    return {FILE_NAME: text}


def _installed_from() -> str:
    """The public repository that this copy came from, if pip recorded one.

    Never our bare name: whoever holds it in a registry would run code in the user's CI.
    """
    with suppress(metadata.PackageNotFoundError, KeyError, TypeError, ValueError):
        origin = json.loads(metadata.distribution(_DISTRIBUTION).read_text("direct_url.json") or "")
        address = urlsplit(origin["url"])
        if (
            origin["vcs_info"]["vcs"] == "git"
            and address.scheme == "https"
            and not address.username
        ):
            return f"git+{origin['url']}"
    return "${{ vars.APERTIUM_BUILD }}"
