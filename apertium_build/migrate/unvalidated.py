"""Sources that make hands to a tool as they are, and that our builder would refuse."""

from __future__ import annotations

import re
from pathlib import Path

from apertium_build.engine.tool_input import check_runtime_can_read
from apertium_build.migrate import scratch_copy
from apertium_build.migrate.makefile import Recipe
from apertium_build.sources.rules.transfer import KINDS
from apertium_build.support import shell
from apertium_build.support.errors import BuildError
from apertium_build.support.text import read_text
from apertium_build.support.xml import read_xml


def reads_refused_source(recipe: Recipe, root: Path) -> bool:
    """Whether the recipe has to stay a command for the package to go on building."""
    calls = (call for line in recipe.lines for each in shell.pipelines(line) or [] for call in each)
    return any(
        (program == "apertium-preprocess-transfer" and _are_refused_rules(root, arguments[0]))
        or (program == "apertium-tagger" and not _is_plain_corpus(root / arguments[-1]))
        for (program, *arguments), _, _ in calls
        if arguments
    )


def _is_plain_corpus(path: Path) -> bool:
    """Whether it is nothing but words with one reading each."""
    try:
        text = read_text(path) if path.is_file() else "absent"
    except BuildError:
        return False
    return not re.sub(r"\^[^/^$*\\]+/[^/^$*\\]+\$", "", text).strip()


def _are_refused_rules(root: Path, name: str) -> bool:
    if not (root / name).is_file():
        return False
    try:
        rules = read_xml(root / name)
        check_runtime_can_read(root / name)
    except BuildError:
        return True
    if rules.tag not in KINDS or rules.find("section-rules/rule[@v]") is not None:
        return True
    return not scratch_copy.run([f"apertium-validate-{rules.tag!s}", name], root)[0]
