"""What the editor at the other end can do, and how it counts."""

from __future__ import annotations

from functools import reduce
from typing import Any, NamedTuple

from lsprotocol import types


class Client(NamedTuple):
    # The unit of a column: "utf-8", "utf-16" or "utf-32".
    encoding: str = "utf-16"
    # The protocol says that a CR by itself ends a line, but several editors show it as a letter.
    ends_lines_at_cr: bool = True
    # Whether it turns the LF of an edit into the file's own line end.
    converts_line_ends: bool = False
    reads_markdown: bool = False
    nests_symbols: bool = False
    checks_versions: bool = False

    @classmethod
    def of(cls, params: types.InitializeParams, encoding: str) -> Client:
        def can(names: str) -> Any:
            start: Any = params.capabilities
            return reduce(lambda part, name: getattr(part, name, None), names.split("."), start)

        name = name_of(params)
        return cls(
            encoding,
            name not in ("neovim", "eglot", "helix"),
            name in ("neovim", "eglot"),
            "markdown" in (can("text_document.hover.content_format") or ()),
            bool(can("text_document.document_symbol.hierarchical_document_symbol_support")),
            bool(can("workspace.workspace_edit.document_changes")),
        )

    def width(self, text: str) -> int:
        if self.encoding == "utf-32" or text.isascii():
            return len(text)
        return len(text.encode(self._codec, "surrogatepass")) // self._unit

    def start_of(self, text: str, width: int) -> str:
        """The whole letters of `text` that fit in so many columns."""
        start = text[:width]
        while (excess := self.width(start) - width) > 0:
            start = start[: -max(1, excess // 4)]
        return start

    @property
    def _codec(self) -> str:
        return "utf-8" if self.encoding == "utf-8" else "utf-16-le"

    @property
    def _unit(self) -> int:
        return 1 if self.encoding == "utf-8" else 2


def name_of(params: types.InitializeParams) -> str:
    if params.client_info:
        return params.client_info.name.lower()
    # Debian 12's eglot gives no name, but always has this field.
    return "eglot" if params.capabilities.experimental is not None else ""
