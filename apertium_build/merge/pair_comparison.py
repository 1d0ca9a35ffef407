"""Building a pair from its own copy and from the merged language, in temporary folders."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from apertium_build.locate.languages import Pins, find_language
from apertium_build.merge import words
from apertium_build.merge.analysis import AnalysisCheck, check_analysis, lemmas_to_keep
from apertium_build.merge.generation import (
    GenerationCheck,
    check_generation,
    check_postgeneration,
)
from apertium_build.merge.language import MergedLanguage
from apertium_build.merge.pair import Pair, declaration, switched_modes
from apertium_build.merge.regression import Regression, compare_tests
from apertium_build.migrate import scratch_copy
from apertium_build.package.model import Dependency, Package
from apertium_build.package.versions import Requirement
from apertium_build.plan.description import describe, scons_command
from apertium_build.sources import sconstruct
from apertium_build.support import atomic
from apertium_build.support.errors import BuildError, Problem, warning
from apertium_build.testing.suite import run_tests

Say = Callable[[str], None]


@dataclass
class SwitchEffects:
    """What switching one pair to the merged language does to it."""

    pair: str
    # The new text of each of the pair's files that must change.
    files: dict[str, str]
    kept_lemmas: list[str]
    analysers: list[AnalysisCheck]
    generators: list[GenerationCheck]
    postgenerators: list[GenerationCheck]
    tests: Regression

    @property
    def faults(self) -> list[str]:
        """Why the pair should not be switched."""
        counts = {
            "translatable analyses are lost": sum(len(each.lost) for each in self.analysers),
            "forms can no longer be generated": sum(len(each.lost) for each in self.generators),
            "tests can no longer be run": sum(
                test.status_after == "error" != test.status_before for test in self.tests.changed
            ),
        }
        return [f"{self.pair}: {fault} ({count:,})" for fault, count in counts.items() if count]


class PairComparison:
    """One pair's two temporary copies. Every language that they use is in `scratch/languages`."""

    def __init__(self, pair: Pair, code: str, scratch: Path) -> None:
        self.pair = pair
        self.warnings: list[Problem]
        self._text, self.warnings = declaration(pair)
        self._before, self._after = (scratch / side / pair.name for side in ("before", "after"))
        if naming := sconstruct.line_naming(self._text, (p.name for p in pair.copies), pair.root):
            raise BuildError(
                f"a rule of {pair.name} reads {naming[1]}, so the pair would still need its copy",
                "merge switches only what the conventions build: remove the rule, and merge again"
                if pair.sconstruct.exists()
                else "run `apertium-build migrate` in it, remove that rule, and merge again",
                pair.sconstruct,
                naming[0],
            )
        self._lay_out(self._before, self._text)
        self.package = self._described()
        if self.package.dependency(code):
            raise BuildError(
                f"{pair.name} requires apertium-{code} already, and does not use its own copy",
                f"leave this pair out; you can delete {pair.monodix.name}",
                pair.sconstruct,
            )

    def build_before(self) -> None:
        for number, needed in enumerate(self.package.dependencies, 1):
            self._copy_language(needed, number)
        self._build(self._before, "as it is now", "fix this first, so that it can be compared")

    def switch(self, language: MergedLanguage, requirement: str, say: Say) -> SwitchEffects:
        """Build the pair without its copies, and compare it with the pair as it was."""
        pair, code, copies = self.pair, language.code, language.monodix.copies
        text = sconstruct.with_items(self._text, "requires", [requirement], pair.sconstruct)
        self._lay_out(self._after, text)
        files = {}
        if modes_xml := switched_modes(pair, code, self.package.variants):
            files["modes.xml"] = modes_xml
            atomic.write_text(self._after / "modes.xml", modes_xml)
        for path in pair.copies:
            (self._after / path.name).unlink()
        self._build_after(language)
        for name in sorted(words.built_modes(self._before) - words.built_modes(self._after)):
            hint = f"run scons in {pair.name} to see which file it lacks"
            self.warnings.append(warning(f'the mode "{name}" can no longer be built', hint))
        modes = words.twins(self._before, self._after)
        say(f"Analysing every word of {pair.name}, before and after")
        analysers = check_analysis(modes, code, copies, pair.code)
        kept = lemmas_to_keep([loss for check in analysers for loss in check.lost])
        if kept:
            say(f"Keeping {len(kept)} lemmas that trimming would drop, and analysing again")
            text = sconstruct.with_items(text, "keep", kept, pair.sconstruct)
            atomic.write_text(self._after / pair.sconstruct.name, text)
            self._build_after(language)
            analysers = check_analysis(modes, code, copies, pair.code)
        say(f"Generating every form of {pair.name}, before and after")
        generators = check_generation(modes, code, copies, pair.code)
        rules = language.postgenerator.copies if language.postgenerator else []
        postgenerators = check_postgeneration(modes, code, rules)
        say(f"Running the tests of {pair.name}, before and after")
        tests = compare_tests(run_tests(self._before), run_tests(self._after))
        files[pair.sconstruct.name] = text
        return SwitchEffects(pair.name, files, kept, analysers, generators, postgenerators, tests)

    def _lay_out(self, copy: Path, text: str) -> None:
        scratch_copy.copy_package(self.pair.root, copy)
        atomic.write_text(copy / self.pair.sconstruct.name, text)

    def _described(self) -> Package:
        # Read the user's own SConstruct if there is one, so that errors name its real path.
        folder = self.pair.root if self.pair.sconstruct.exists() else self._before
        package = describe(folder).packages[0]
        if package.code != self.pair.code:
            raise BuildError(
                f"this declares {package.name}, but the files here are those of {self.pair.name}",
                f'make it say env.Pair("{self.pair.code}", ...)',
                self.pair.sconstruct,
            )
        return package

    def _copy_language(self, found: Dependency, number: int) -> None:
        """Copy a checkout that the pair requires, since building writes into it."""
        if found.kind == "missing":
            requirement = Requirement(found.name, found.specifier, found.url)
            # A pinned language is cloned beside our copy, so that the user's folder stays as it is.
            pins = Pins(self._before, self._before)
            found = find_language(requirement, self.pair.root, number, pins=pins)
        if not (copy := scratch_copy.language_folder(self._before) / found.name).exists():
            scratch_copy.copy_package(found.root, copy)

    def _build_after(self, language: MergedLanguage) -> None:
        advice = f"nothing was changed; if the cause is in a copy of {language.code}, fix it there"
        self._build(self._after, f"with the merged {language.name}", advice)

    def _build(self, copy: Path, how: str, advice: str) -> None:
        failure = f"{self.pair.name} does not build {how}"
        scratch_copy.must_run(scons_command("-Q"), copy, failure, advice)
