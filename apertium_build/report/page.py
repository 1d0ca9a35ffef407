"""Filling in the report's template."""

from __future__ import annotations

import base64
import hashlib
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

import jinja2

from apertium_build.pipeline.traces import first_mark
from apertium_build.report import THEME
from apertium_build.report.facts import CorpusFacts, DirectionFacts
from apertium_build.support.errors import Problem, shown
from apertium_build.testing.results import Result
from apertium_build.testing.testvoc.wording import MEANINGS

_FOLDER = Path(__file__).parent


def render(
    title: str,
    directions: Sequence[DirectionFacts],
    results: Sequence[Result],
    findings: Sequence[Problem] = (),
    language: CorpusFacts | None = None,
) -> str:
    """`language` is for a package with no `directions`."""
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
    kinds = defaultdict(list)
    for problem in findings:
        kinds[problem.kind].append(problem)
    return environment.from_string(template).render(
        title=title,
        directions=directions,
        results=results,
        suites=suites,
        findings=findings,
        # The rarest first, since a mistake made thousands of times is seldom the urgent one.
        kinds=sorted(kinds.items(), key=lambda each: len(each[1])),
        language=language,
        meanings=MEANINGS,
        shown=shown,
        first_mark=first_mark,
        style=THEME.read_text("utf-8") + style,
        script=script,
        # The page's policy lets this script run, and no other.
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )
