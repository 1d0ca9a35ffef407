"""Checking every pair that uses a language, with the language as it was and as it is."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from apertium_build.locate.search import sconstruct_in
from apertium_build.measure.analysers import Library
from apertium_build.measure.diff import revisions, store
from apertium_build.measure.diff.pair_sides import OldLanguage, Side, Sides
from apertium_build.measure.impact import failed_tests, needs
from apertium_build.measure.impact.causes import Causes
from apertium_build.measure.impact.verdict import Break, CheckedPair, Clue, Verdict
from apertium_build.measure.impact.vocabulary import Vocabulary
from apertium_build.measure.impact.words import Words, changed_words
from apertium_build.package.model import Package
from apertium_build.pipeline.direction import directions
from apertium_build.pipeline.process import TIME_LIMIT, interrupted
from apertium_build.plan.description import describe
from apertium_build.project import package_root
from apertium_build.project.declared import read_declared
from apertium_build.project.dependants import Dependant, dependants
from apertium_build.support.errors import BuildError, Problem, shown

Snapshot = OldLanguage

_MOST_ERRORS = 3


def snapshot(root: Path) -> Snapshot:
    """Keep the files of the language and its pairs as they are, to `check` an edit against."""
    language = language_at(root)
    with store.opened(language.root, store.FOR_PAIRS) as folder:
        sides = Sides(language, folder, lambda line: None)
        return sides.snapshot(dependants(language), "the files before the edit")


def check(
    root: Path,
    against: str | Snapshot = "HEAD",
    *,
    fetch: bool = False,
    time_limit: float = TIME_LIMIT,
    tell: Callable[[str], None] = lambda line: None,
) -> Verdict:
    """What the edits to the language at `root` break. `tell` hears of work that may take long.

    It runs the build files of the pairs. Only with `fetch` does it use the network.
    """
    language = language_at(root)
    then = revisions.named(language.root, against) if isinstance(against, str) else against
    if not (pairs := dependants(language, fetch=fetch)):
        return Verdict(language.name, then.label, [], [])
    with store.opened(language.root, store.FOR_PAIRS) as folder:
        sides = Sides(language, folder, tell)
        old = sides.language_at(then) if isinstance(then, revisions.Revision) else then
        run = _Run(language, old, sides, time_limit)
        checked = [run.check(pair) for pair in pairs]
        return Verdict(language.name, old.label, checked, run.causes.listed())


def language_at(root: Path) -> Package:
    """The language's declaration, whether scons or make builds it."""
    root = package_root(root)
    declared = read_declared(root)
    if declared.package.is_pair:
        hint = "run it in one of the pair's languages; to check the pair itself, run: scons test"
        raise BuildError("this is a pair, and impact is for a language", hint, root)
    # Only scons can tell what a script computes, or say what is wrong with it.
    if sconstruct_in(root) and (declared.problems or not declared.is_exact):
        return describe(root, ["--offline"]).packages[0]
    return declared.package


class _Outcome(NamedTuple):
    pair: CheckedPair
    breaks: list[tuple[Break, Clue]]
    vocabulary: Vocabulary
    # Whether the edits changed anything that did not work with the old language.
    changes_failures: bool


class _Run:
    def __init__(
        self, language: Package, old: OldLanguage, sides: Sides, time_limit: float
    ) -> None:
        self._language, self._old, self._sides = language, old, sides
        self._time_limit, self._library = time_limit, Library()
        self.causes = Causes(old.root, language.root)

    def check(self, pair: Dependant) -> CheckedPair:
        problem = pair.problem
        try:
            if not problem:
                return self._check(pair)
        except (BuildError, OSError) as error:
            if interrupted.is_set():
                raise
            known = BuildError.from_os(error) if isinstance(error, OSError) else error
            problem = known.problems[0]
        return CheckedPair(pair.name, pair.root, problem=problem)

    def _check(self, pair: Dependant) -> CheckedPair:
        # The old side comes first: it starts from the results of the last build, which the new
        # side is about to replace.
        old, new = self._sides.old(pair, self._old), self._sides.new(pair)
        if new.errors:
            return self._failed_build(pair, old, new)
        self._refuse_other_language(new)
        # The tests mostly wait for programs, so the words are examined meanwhile.
        with ThreadPoolExecutor(1) as pool:
            tests = pool.submit(failed_tests.tests_of, new, self._time_limit)
            outcome = None if old.errors else self._compare(pair, old, new, tests)
        # Edits to the pair that were made to go with the new language fail with the old one, and
        # would so pass off what they left undone as old failures.
        may_go_with_it = not outcome or outcome.changes_failures
        if may_go_with_it and (commit := self._commit_before_edits(pair)):
            committed = self._sides.old(pair, self._old, commit)
            if not committed.errors:
                outcome = _with_breaks_of(outcome, self._compare(pair, committed, new, tests))
                outcome.pair.notes.append("its own edits since its last commit count with yours")
        if not outcome:
            return self._failed_before(pair, old, tests.result())
        for found, clue in outcome.breaks:
            self.causes.add(found, clue, outcome.vocabulary)
        return outcome.pair

    def _compare(
        self, pair: Dependant, old: Side, new: Side, testing: Future[failed_tests.Tests]
    ) -> _Outcome:
        then = {each.pipeline.mode: each for each in directions(old.packages[0], self._time_limit)}
        both = [
            (then[each.pipeline.mode], each)
            for each in directions(new.packages[0], self._time_limit)
            if each.pipeline.mode in then
        ]
        roots, code = (self._old.root, self._language.root), self._language.code
        vocabulary = Vocabulary(code, roots, both, self._library)
        named = needs.named_in_rules(pair, new, code, vocabulary)
        written = {each.name.text for each in named if each.name.kind == "lemma"}
        words = [changed_words(pair.name, *each, self._library, written) for each in both]
        tests = testing.result()
        old_tests = failed_tests.tests_of(old, self._time_limit)
        before = failed_tests.failed_before(old_tests, tests)
        if not both and not tests.results:
            hint = "give it tests, or a mode with an analyser, a bidix and a generator"
            raise BuildError("there is nothing here to check", hint, pair.root)
        stopped = [now for was, now in before if was.error and now.error]
        if stopped and len(stopped) == len(tests.results):
            raise BuildError("none of its tests can run", stopped[0].error)
        breaks = [
            *failed_tests.newly_failing(pair, new, old_tests, tests, vocabulary),
            *(found for each in words for found in each.breaks),
            *needs.lost_entries(pair, new, vocabulary),
            *needs.dead_rules(pair, new, named, vocabulary),
        ]
        still_failing = sum(failed_tests.is_failing(now) for _, now in before)
        checked = CheckedPair(
            pair.name,
            pair.root,
            "broken" if breaks else "fine",
            modes=[direction.pipeline.mode for _, direction in both],
            tests=len(tests.results),
            old_failing_tests=still_failing,
            fixed_tests=len(before) - still_failing,
            examined=sum(each.examined for each in words),
            old_failing_words=sum(len(each.old_failing) for each in words),
            gained_words=sum(len(each.gained) for each in words),
            notes=list(_notes(words, len(stopped))),
        )
        changes_tests = any(was.actual != now.actual for was, now in before)
        has_new_words = any(each.gained or each.has_new_analyses for each in words)
        return _Outcome(checked, breaks, vocabulary, changes_tests or has_new_words)

    def _commit_before_edits(self, pair: Dependant) -> revisions.Revision | None:
        commit = None if self._old.has_pairs else revisions.last_commit(pair.root)
        return commit if commit and not commit.is_working_tree() else None

    def _refuse_other_language(self, side: Side) -> None:
        used = side.packages[0].dependency(self._language.code)
        if not used or used.root.resolve() != self._language.root:
            where = f"takes it from {shown(used.root)}" if used else "does not require it"
            hint = "name this folder with --with-langN=DIR in the pair"
            raise BuildError(f"the pair does not use this {self._language.name}: it {where}", hint)

    def _failed_build(self, pair: Dependant, old: Side, new: Side) -> CheckedPair:
        said = _errors(new)
        if old.errors:
            if "is needed but was not found" in said:
                said += "\nor name its folder or git URL in the used_by of your language"
            message = f"it does not build, and did not with {self._old.label} either"
            return CheckedPair(pair.name, pair.root, problem=Problem(message, said))
        self.causes.add_failed_build(Break("build", pair.name, "", pair.name, said))
        return CheckedPair(pair.name, pair.root, "broken")

    def _failed_before(self, pair: Dependant, old: Side, tests: failed_tests.Tests) -> CheckedPair:
        """Nothing worked, so nothing broke. But only an edited file can be why it did not build."""
        said, message = _errors(old), f"it did not build with {self._old.label}"
        if not any(path.name in said for path in self.causes.edited.files):
            hint = f"{said}\ncompare with a revision in which it builds: --against REV"
            return CheckedPair(pair.name, pair.root, problem=Problem(message, hint))
        return CheckedPair(
            pair.name,
            pair.root,
            "fine",
            tests=len(tests.results),
            old_failing_tests=sum(map(failed_tests.is_failing, tests.results.values())),
            notes=[f"{message}, and builds now; no words could be compared"],
        )


def _with_breaks_of(first: _Outcome | None, outcome: _Outcome) -> _Outcome:
    """What only the pair's uncommitted edits need can break too."""

    def key(found: Break) -> Break:
        return replace(found, detail="")

    known = {key(found) for found, _ in outcome.breaks}
    more = [each for each in (first.breaks if first else ()) if key(each[0]) not in known]
    if more:
        outcome.pair.status = "broken"
    return outcome._replace(breaks=outcome.breaks + more)


def _notes(words: Sequence[Words], stopped_tests: int) -> Iterator[str]:
    if respelt := dict.fromkeys(form for each in words for form in each.respelt):
        yield f"some words are spelt in a new way; these forms are gone: {', '.join(respelt)}"
    if any(each.is_sample for each in words):
        yield "too many analyses changed to try them all, so a sample was tried"
    if stopped_tests:
        yield f"{stopped_tests:,} of its tests cannot run, and could not before"


def _errors(side: Side) -> str:
    rest = len(side.errors) - _MOST_ERRORS
    more = [f"and {rest:,} more"] if rest > 0 else []
    return "\n".join([*map(str, side.errors[:_MOST_ERRORS]), *more])
