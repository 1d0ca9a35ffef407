"""Recording what the pipeline gives as what the tests expect."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal, NamedTuple

from apertium_build.pipeline.stages import Pipeline
from apertium_build.support.changes import Changes
from apertium_build.support.errors import BuildError, Problem, shown
from apertium_build.testing import regtest_files, tsv_files
from apertium_build.testing.regtest import LOST_LINES
from apertium_build.testing.regtest_files import LIST, Corpus
from apertium_build.testing.results import Result, aligned
from apertium_build.testing.tsv_editor import TsvEditor
from apertium_build.testing.tsv_files import Case
from apertium_build.testing.tsv_history import History

Outcome = Literal["recorded", "accepted", "kept", "kept and recorded", "reached"]

_SAID: dict[Outcome, str] = {
    "recorded": "recorded",
    "accepted": "accepted",
    "kept": "kept as a goal, since it has never passed here and is not committed",
    "kept and recorded": "kept as a goal, and today's output is recorded on the next line",
    "reached": "this goal is reached, and is now a test",
}


class Change(NamedTuple):
    """What became of a test. `result` is from before, and `line` is where the test is now."""

    result: Result
    outcome: Outcome
    line: int

    @property
    def headline(self) -> str:
        return f"{shown(self.result.path)}:{self.line}: {_SAID[self.outcome]}"

    @property
    def is_goal(self) -> bool:
        return self.outcome in ("kept", "kept and recorded")

    def __str__(self) -> str:
        rows = [("input:", self.result.input)]
        if self.outcome not in ("recorded", "reached"):
            rows.append(("goal:" if self.is_goal else "was:", self.result.expected))
        rows.append(("now:", self.result.actual))
        return "\n  ".join([self.headline, *aligned(rows).splitlines()])


@dataclass
class Accepted:
    """What was recorded. A line whose pipeline died has no output, and is left as it is."""

    changed: list[Change] = field(default_factory=list)
    # The number of expected outputs that were dropped with their lines, by input file.
    dropped: dict[Path, int] = field(default_factory=dict)
    refused: list[Problem] = field(default_factory=list)

    @property
    def has_written(self) -> bool:
        return bool(self.changed or self.dropped)

    def after(self, results: Sequence[Result]) -> list[Result]:
        """`results` as another run would give them."""
        changes, renewed = {each.result: each for each in self.changed}, []
        for result in results:
            change = changes.get(result)
            if result.path in self.dropped:
                remarks = (each for each in result.remarks if each.kind != LOST_LINES)
                result = result._replace(remarks=tuple(remarks))
            if change and change.is_goal:
                renewed.append(result._replace(status="goal", line=change.line))
            if change and change.outcome != "kept":
                renewed.append(result._replace(status="passed", expected=result.actual))
            if not change:
                renewed.append(result)
        return renewed

    def __str__(self) -> str:
        return "\n".join(self._lines()) or "There is nothing to accept."

    def _lines(self) -> Iterator[str]:
        yield from map(str, self.changed)
        if kept := next((each for each in self.changed if each.outcome == "kept"), None):
            place = f"{shown(kept.result.path)}:{kept.line}"
            yield f"To record today's output beside a goal, name it: scons test --accept {place}"
        for path, count in self.dropped.items():
            yield f"{shown(path)}: dropped {count} of the expected outputs, whose lines are gone"


def accept(root: Path, results: Sequence[Result], named: Collection[Result] = ()) -> Accepted:
    """Record these results of `run_tests`. `named` are those that the user chose one by one."""
    accepted = Accepted()
    by_file: dict[tuple[Path, str], list[Result]] = defaultdict(list)
    for result in results:
        if result.status != "error":
            by_file[result.path, result.suite].append(result)
    for (path, suite), lines in by_file.items():
        try:
            if path in tsv_files.files_of(root.absolute()):
                _accept_tsv(path, lines, named, accepted)
            else:
                _accept_corpus(_corpus_named(root.absolute(), suite), lines, named, accepted)
        except BuildError as error:
            accepted.refused += error.problems
        except OSError as error:
            accepted.refused += BuildError.from_os(error).problems
    return accepted


def add_tests(root: Path, mode: str, outputs: dict[str, str]) -> list[Change]:
    """Make test/MODE.tsv expect these outputs, by input. One that it expects already is left."""
    Pipeline.load(root, mode)  # Only a mode that exists may name a file.
    existing = (path for path in tsv_files.files_of(root) if path.stem == mode)
    path = next(existing, root / "test" / f"{mode}.tsv")
    editor, history, changed = TsvEditor(path), History(path), []
    new = {}
    for text, output in ((text.strip(), output.strip()) for text, output in outputs.items()):
        same = [case for case in editor.cases if case.input == text]
        if not same:
            new[text] = output
        for case in [case for case in same if not case.is_goal] or same[:1]:
            if case.expected != output or case.is_goal:
                result = Result(mode, path, case.line, text, "new", case.expected or "", output)
                changed.append((result, _record(editor, history, case, output, is_named=True)))
    changes = [Change(each, outcome, editor.line_now(each.line)) for each, outcome in changed]
    for text, output in new.items():
        line = editor.add(text, output)
        changes.append(Change(Result(mode, path, line, text, "new", "", output), "recorded", line))
    editor.save()
    history.remember([each.result for each in changes])
    return changes


def _accept_tsv(
    path: Path, results: Sequence[Result], named: Collection[Result], accepted: Accepted
) -> None:
    editor, history = TsvEditor(path), History(path)
    # The file may have been edited since the tests ran, so lines are found by what they say.
    cases = defaultdict(list)
    for case in editor.cases:
        cases[case.input, case.expected or ""].append(case)
    done: list[tuple[Result, Outcome, Case]] = []
    for result in results:
        is_settled = result.status == "passed" and result.expected == result.actual
        if is_settled or (result.status == "goal" and result not in named):
            continue
        try:
            if not (same := cases[result.input, result.expected]):
                message = f'the test "{result.input}" has changed since it was run'
                raise BuildError(message, "run the tests again", path)
            case = min(same, key=lambda case: abs(case.line - result.line))
            same.remove(case)
            outcome = _record(editor, history, case, result.actual, is_named=result in named)
            done.append((result, outcome, case))
        except BuildError as error:
            accepted.refused += error.problems
    if done:
        editor.save()
        accepted.changed += [Change(r, outcome, editor.line_now(c.line)) for r, outcome, c in done]
        history.remember([result for result, outcome, _ in done if outcome != "kept"])


def _record(
    editor: TsvEditor, history: History, case: Case, output: str, *, is_named: bool
) -> Outcome:
    """An expectation is replaced only if the pipeline once gave it, or git still has it."""
    if case.is_goal and case.expected == output:
        editor.unmark(case)
        return "reached"
    has_passed = history.has_passed(case)
    if case.expected and (case.says_goal or not (has_passed or history.is_committed(case))):
        has_test = any(c.input == case.input and c != case and not c.is_goal for c in editor.cases)
        if is_recorded := is_named and not has_test:
            editor.add(case.input, output, after=case)
        editor.mark_as_goal(case)
        return "kept and recorded" if is_recorded else "kept"
    if not has_passed and not is_named:
        _refuse_what_may_be_no_test(editor, case, output)
    editor.expect(case, output)
    return "accepted" if case.expected else "recorded"


def _refuse_what_may_be_no_test(editor: TsvEditor, case: Case, output: str) -> None:
    if not case.expected:
        return
    is_comment = case.input.startswith("#") and "#" not in case.expected
    names = case.input.istitle() and case.expected.istitle()
    is_title = case == editor.cases[0] and names and "*" in output and "*" not in case.expected
    if is_comment or is_title:
        raise BuildError(
            f"this line may be {'a comment' if is_comment else 'a title'}, so it was not changed",
            'if it is, start it with "# "; if it is a test, name it: '
            f"scons test --accept {shown(editor.path)}:{case.line}",
            editor.path,
            case.line,
        )


def _accept_corpus(
    corpus: Corpus, results: Sequence[Result], named: Collection[Result], accepted: Accepted
) -> None:
    keys = {text: key for key, (_, text) in corpus.inputs().items()}
    outputs: dict[str, dict[str, str]] = defaultdict(dict)
    changed = []
    for result in (each for each in results if each.status != "passed"):
        if refusal := result.refusal or ("" if result.input in keys else "the line has changed"):
            message = f"this output cannot be recorded: {refusal}"
            accepted.refused.append(Problem(message, "", result.path, result.line))
            continue
        changed.append(Change(result, "accepted" if result.expected else "recorded", result.line))
        for step in result.steps:
            decides = step.role in corpus.relevant
            if (
                step.expected is None
                or step.has_changed
                or (decides and step.output != step.expected)
            ):
                outputs[step.role][keys[result.input]] = step.output
    is_whole = not named and keys.keys() == {result.input for result in results}
    changes, dropped = Changes(), set()
    for stage in corpus.stages:
        path = corpus.file(stage, "expected")
        gone = regtest_files.read_expected(path).keys() - keys.values() if is_whole else set()
        dropped |= gone
        regtest_files.edit_expected(path, outputs[stage], gone, changes)
    changes.apply()
    accepted.changed += changed
    if dropped:
        accepted.dropped[results[0].path] = len(dropped)


def _corpus_named(root: Path, name: str) -> Corpus:
    for corpus in regtest_files.read_corpora(root):
        if corpus.name == name:
            return corpus
    raise BuildError(f'there is no corpus "{name}" any more', "run the tests again", root / LIST)
