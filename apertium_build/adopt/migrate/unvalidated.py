"""Transfer rules that make compiles as they are, and that our builder would refuse."""

from __future__ import annotations

from pathlib import Path

from apertium_build.adopt import scratch_copy
from apertium_build.adopt.migrate.makefile import Recipe
from apertium_build.engine.tool_input import check_runtime_can_read
from apertium_build.sources.rules.transfer import KINDS
from apertium_build.support import shell
from apertium_build.support.errors import BuildError
from apertium_build.support.xml import read_xml


def compiles_refused_rules(recipe: Recipe, root: Path) -> bool:
    """Whether the recipe has to stay a command for the package to go on building."""
    calls = (call for line in recipe.lines for each in shell.pipelines(line) or [] for call in each)
    compiled = [
        call.words[1:2] for call in calls if call.words[0] == "apertium-preprocess-transfer"
    ]
    return any(_is_refused(root, name) for names in compiled for name in names)


def _is_refused(root: Path, name: str) -> bool:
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
