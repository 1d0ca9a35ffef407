"""Filling in the templates."""

from __future__ import annotations

from pathlib import Path

from jinja2 import StrictUndefined, Template

from apertium_build.support.text import read_text

TEMPLATES = Path(__file__).parent / "templates"


def filled(path: Path, **values: object) -> str:
    template = Template(
        read_text(path), undefined=StrictUndefined, trim_blocks=True, keep_trailing_newline=True
    )
    return str(template.render(values))
