"""The locale that outside programs run in, whatever the user's is."""

from __future__ import annotations

import sys


def tool_locale() -> dict[str, str]:
    """The variables that give UTF-8 text, English messages and sorting by code point."""
    if sys.platform != "darwin":
        return {"LC_ALL": "C.UTF-8"}
    # Older macOS has no C.UTF-8, so it is put together. An empty LC_ALL counts as none.
    categories = ("LANG", "LC_COLLATE", "LC_MESSAGES", "LC_MONETARY", "LC_NUMERIC", "LC_TIME")
    return {"LC_ALL": "", "LC_CTYPE": "en_US.UTF-8", **dict.fromkeys(categories, "C")}
