"""Filling in the report's template."""

from __future__ import annotations

import base64
import hashlib
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

import jinja2

from apertium_build.checks.report.facts import DirectionFacts
from apertium_build.checks.results import Result, tally
from apertium_build.pipeline.traces import first_mark

_FOLDER = Path(__file__).parent


def render(title: str, directions: Sequence[DirectionFacts], results: Sequence[Result]) -> str:
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.policies["json.dumps_kwargs"] = {"ensure_ascii": False, "separators": (",", ":")}
    environment.filters["number"] = "{:,}".format
    template, style, script = (
        (_FOLDER / f"page.{kind}").read_text("utf-8") for kind in ("html", "css", "js")
    )
    suites = defaultdict(list)
    for result in results:
        suites[result.suite].append(result)
    return environment.from_string(template).render(
        title=title,
        directions=directions,
        results=results,
        suites=suites,
        tally=tally,
        first_mark=first_mark,
        style=style,
        script=script,
        # The page's policy lets this script run, and no other.
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )
