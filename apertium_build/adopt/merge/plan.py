"""The whole merge, worked out and checked, with nothing of the user's written yet."""

from __future__ import annotations

import re
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from apertium_build import _atomic
from apertium_build._errors import BuildError, Problem
from apertium_build.adopt import scaffold
from apertium_build.adopt.merge.differences import Difference, find_differences
from apertium_build.adopt.merge.language import Language, check_destination, merge_language
from apertium_build.adopt.merge.pair import Pair, find_pair
from apertium_build.adopt.merge.trial import Say, Trial, Verdict
from apertium_build.adopt.migrate import workbench
from apertium_build.project import locate
from apertium_build.project.description import describe
from apertium_build.project.tools import require_programs
from apertium_build.project.variants import language_of
from apertium_build.project.versions import Requirement


@dataclass
class Plan:
    """The merged language, and what it would do to each pair."""

    language: Language
    pairs: list[Pair]
    verdicts: list[Verdict]
    differences: list[Difference]
    warnings: list[Problem]

    @property
    def faults(self) -> list[str]:
        return [fault for verdict in self.verdicts for fault in verdict.faults]


def plan_merge(code: str, folders: Sequence[Path], into: Path, say: Say) -> Plan:
    """Merge the copies of the language `code`, and try each pair on the result."""
    if len(scaffold.languages_of(code)) != 1:
        raise BuildError(
            f'"{code}" names a pair, but merge takes the code of one language',
            f"name the language that the pairs share, as in: merge {code.split('-')[0]} ...",
        )
    pairs = [find_pair(folder, code) for folder in folders]
    for index, pair in enumerate(pairs):
        if pair.code in (other.code for other in pairs[:index]):
            raise BuildError(f"{pair.name} is named twice", "name each pair once", folders[index])
    root = into.resolve()
    check_destination(code, root, pairs)
    require_programs(["lt-proc", "apertium-pretransfer"])
    with tempfile.TemporaryDirectory(prefix="apertium-merge-") as folder:
        scratch = Path(folder).resolve()
        trials = [Trial(pair, code, scratch) for pair in pairs]
        variants = {
            name: marks
            for trial in reversed(trials)
            for name, marks in trial.package.variants.items()
            if language_of(name, trial.package.languages) == code
        }
        for trial in trials:
            say(f"Building {trial.pair.name} as it is now")
            trial.build_before()
        say(f"Merging the copies of {code}")
        language = merge_language(code, root, pairs, variants)
        differences = find_differences(language.monodix.copies)
        requirement = _lay_out(language, scratch / "languages" / language.name)
        verdicts = []
        for trial in trials:
            say(f"Building {trial.pair.name} with {language.name}")
            verdicts.append(trial.switch(language, requirement, say))
    warnings = [*language.warnings, *(each for trial in trials for each in trial.warnings)]
    return Plan(language, pairs, verdicts, differences, warnings)


def _lay_out(language: Language, copy: Path) -> str:
    """Write the language into a temporary folder, and return how a pair requires it."""
    if language.root.exists():
        workbench.copy_package(language.root, copy)
    for name, data in language.files.items():
        _atomic.write_bytes(copy / name, data)
    found = locate.inspect(Requirement(language.name, ""), copy)
    version = found.version if found else None
    if found and found.kind == "scons":
        version = describe(copy).packages[0].version
    release = re.match(r"\d+(\.\d+)*", version or "")
    return language.name + (f">={release[0]}" if release else "")
