"""What a pair's modes and declaration say about how its analyser is trimmed."""

from __future__ import annotations

from itertools import takewhile

from apertium_build.package.model import Package, Rule
from apertium_build.package.modes import Stage
from apertium_build.plan.convention import Fields, Planning


def refine(rule: Rule, planner: Planning, fields: Fields) -> Rule:
    """Add the lemmas to keep, the meaning of `~`, and the multiword dictionaries."""
    package = planner.package
    options = {**rule.options, "keep": list(package.keep)}
    if package.trim != "exact":
        return rule._replace(options=options)
    stages = _before_bidix(package, rule.targets[0].name)
    pretransfer = next((s for s in stages if s.program == "apertium-pretransfer"), None)
    options["tilde_joins"] = bool(pretransfer and pretransfer.has_flag("e", "compounds"))
    names = [name for stage in stages if stage.program == "lsx-proc" for name in stage.files]
    separable = [planner.need(name) for name in dict.fromkeys(names) if planner.can_have(name)]
    return rule._replace(sources=(*rule.sources, *separable), options=options)


def _before_bidix(package: Package, analyser: str) -> list[Stage]:
    """The stages ahead of the bidix in the modes that use `analyser`, installed modes first."""
    found: list[Stage] = []
    for mode in sorted(package.modes, key=lambda mode: not mode.install):
        if analyser in mode.files and any(map(_is_bidix, mode.stages)):
            found += takewhile(lambda stage: not _is_bidix(stage), mode.stages)
    return found


def _is_bidix(stage: Stage) -> bool:
    """Older modes have apertium-transfer do the look-up, so the file's name counts too."""
    looks_up = stage.program == "lt-proc" and stage.has_flag("b", "bilingual")
    return looks_up or any(".autobil." in name for name in stage.files)
