"""The whole merge, worked out and checked, with nothing of the user's written yet."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from apertium_build.locate import search
from apertium_build.locate.tools import require_programs
from apertium_build.merge.differences import Disagreement, find_differences
from apertium_build.merge.language import MergedLanguage, check_destination, merge_language
from apertium_build.merge.pair import Pair, find_pair
from apertium_build.merge.pair_comparison import PairComparison, Say, SwitchEffects
from apertium_build.migrate import scratch_copy
from apertium_build.package.variants import language_of
from apertium_build.package.versions import Requirement
from apertium_build.plan.description import describe
from apertium_build.scaffold import new_package
from apertium_build.support import atomic
from apertium_build.support.errors import BuildError, Problem


@dataclass
class Plan:
    """The merged language, and what it would do to each pair."""

    language: MergedLanguage
    pairs: list[Pair]
    effects: list[SwitchEffects]
    differences: list[Disagreement]
    warnings: list[Problem]

    @property
    def faults(self) -> list[str]:
        return [fault for effect in self.effects for fault in effect.faults]


def plan_merge(code: str, folders: Sequence[Path], into: Path, say: Say) -> Plan:
    """Merge the copies of the language `code`, and try each pair on the result."""
    if len(new_package.languages_of(code)) != 1:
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
    with scratch_copy.temporary_folder("apertium-merge-") as scratch:
        comparisons = [PairComparison(pair, code, scratch) for pair in pairs]
        variants = {
            name: marks
            for comparison in reversed(comparisons)
            for name, marks in comparison.package.variants.items()
            if language_of(name, comparison.package.languages) == code
        }
        for comparison in comparisons:
            say(f"Building {comparison.pair.name} as it is now")
            comparison.build_before()
        say(f"Merging the copies of {code}")
        language = merge_language(code, root, pairs, variants)
        differences = find_differences(language.monodix.copies)
        requirement = _lay_out(language, scratch / "languages" / language.name)
        effects = []
        for comparison in comparisons:
            say(f"Building {comparison.pair.name} with {language.name}")
            effects.append(comparison.switch(language, requirement, say))
    warnings = [
        *language.warnings,
        *(each for comparison in comparisons for each in comparison.warnings),
    ]
    return Plan(language, pairs, effects, differences, warnings)


def _lay_out(language: MergedLanguage, copy: Path) -> str:
    """Write the language into a temporary folder, and return how a pair requires it."""
    if language.root.exists():
        scratch_copy.copy_package(language.root, copy)
    for name, data in language.files.items():
        atomic.write_bytes(copy / name, data)
    found = search.inspect(Requirement(language.name, ""), copy)
    version = found.version if found else None
    if found and found.kind == "scons":
        version = describe(copy).packages[0].version
    release = re.match(r"\d+(\.\d+)*", version or "")
    return language.name + (f">={release[0]}" if release else "")
