"""Why the tagger's tools refuse a tagset (.tsx)."""

from __future__ import annotations

import re
from collections.abc import Iterable
from pathlib import Path

from apertium_build.sources.rules.dtd import breaches, dtd_of
from apertium_build.sources.rules.markup import Markup
from apertium_build.sources.rules.tool_messages import located
from apertium_build.support.errors import Problem


def refusal(said: Iterable[str], path: Path, search_path: str | None) -> list[Problem]:
    """Nothing if no line can be blamed."""
    markup, dtd = Markup(path), dtd_of("apertium-validate-tagger", search_path)
    if dtd and (found := breaches(markup, dtd, are_refused=True)):
        return found
    errors = (each for each in located(said, path)[0] if each.severity == "error")
    return [_at_its_name(problem, markup) for problem in errors]


def _at_its_name(problem: Problem, markup: Markup) -> Problem:
    """The tools give the line that they have read up to, which is some way further on."""
    names = re.findall(r'"([^"]+)"', problem.message)
    defining, using = (
        [each for each in markup.root.iter() if each.get(attribute) in names]
        for attribute in ("name", "label")
    )
    blamed = defining[-1:] or using
    return problem._replace(line=markup.line(blamed[0])) if blamed else problem
