"""Filling in the templates. A value reaches one only through the filter for its syntax."""

from __future__ import annotations

import shlex
from pathlib import Path


def render(template: str, **values: object) -> str:
    from jinja2 import Environment, FileSystemLoader, StrictUndefined

    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent / "templates"),
        undefined=StrictUndefined,
        keep_trailing_newline=True,
        trim_blocks=True,
        lstrip_blocks=True,
        comment_start_string="{##",  # Shell scripts have ${#...} and ${name#...}.
    )
    environment.filters.update(shell=shlex.quote, control=_control, spec=_spec)
    return environment.get_template(f"{template}.jinja").render(values)


def _control(text: str) -> str:
    """dpkg-gencontrol expands `${name}`, and has no escape that every version knows."""
    return text.replace("${", "$ {")


def _spec(text: str) -> str:
    """rpm expands macros, and takes a line starting with `%` for a section or `#` for a comment."""
    escaped = text.replace("%", "%%").rstrip("\\")
    return f"- {escaped}" if text.startswith(("%", "#")) else escaped
