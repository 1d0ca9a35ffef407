"""Recording what the pipeline gives as what the tests expect."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from apertium_build.pipeline.stages import Pipeline
from apertium_build.support.errors import BuildError, Problem, shown
from apertium_build.testing import regtest_files, tsv, tsv_files
from apertium_build.testing.regtest import LOST_LINES
from apertium_build.testing.regtest_files import LIST, Corpus, key_of
from apertium_build.testing.results import Result, aligned


@dataclass
class Accepted:
    """What was recorded. A line whose pipeline died has no output, and is left as it is."""

    # The lines that failed or were new, with their results from before they were accepted.
    changed: list[Result] = field(default_factory=list)
    # Lines that passed already, but of which some stage's recorded output was renewed.
    renewed: list[Result] = field(default_factory=list)
    # The number of expected outputs that were dropped with their lines, by input file.
    dropped: dict[Path, int] = field(default_factory=dict)
    refused: list[Problem] = field(default_factory=list)

    @property
    def has_written(self) -> bool:
        return bool(self.changed or self.renewed or self.dropped)

    def after(self, results: Sequence[Result]) -> list[Result]:
        """`results` as another run would give them."""
        changed, renewed = set(self.changed), []
        for result in results:
            if result in changed:
                result = result._replace(status="passed", expected=result.actual)
            if result.path in self.dropped:
                remarks = (each for each in result.remarks if each.kind != LOST_LINES)
                result = result._replace(remarks=tuple(remarks))
            renewed.append(result)
        return renewed

    def __str__(self) -> str:
        return "\n".join(self._lines()) or "There is nothing to accept."

    def _lines(self) -> Iterator[str]:
        for result in self.changed:
            is_new = result.status == "new"
            yield f"{shown(result.path)}:{result.line}: {'recorded' if is_new else 'accepted'}"
            rows = [("input:", result.input), ("was:", result.expected), ("now:", result.actual)]
            yield from (f"  {line}" for line in aligned(rows[:: 1 + is_new]).splitlines())
        for path in dict.fromkeys(result.path for result in self.renewed):
            count = sum(result.path == path for result in self.renewed)
            yield f"{shown(path)}: renewed the stages of {count} of the lines that passed"
        for path, count in self.dropped.items():
            yield f"{shown(path)}: dropped {count} of the expected outputs, whose lines are gone"


def accept(root: Path, results: Sequence[Result]) -> Accepted:
    """Record these results of `run_tests`. Each file is replaced in one step, or not at all."""
    accepted = Accepted()
    by_file: dict[tuple[Path, str], list[Result]] = defaultdict(list)
    for result in results:
        if result.status != "error":
            by_file[result.path, result.suite].append(result)
    for (path, suite), lines in by_file.items():
        try:
            if path in tsv_files.files_of(root.absolute()):
                _accept_tsv(path, lines, accepted)
            else:
                _accept_corpus(_corpus_named(root.absolute(), suite), lines, accepted)
        except BuildError as error:
            accepted.refused += error.problems
        except OSError as error:
            accepted.refused += BuildError.from_os(error).problems
    return accepted


def add_test(root: Path, mode: str, text: str, output: str) -> tuple[Path, int]:
    """Make test/MODE.tsv expect `output` of `text`, and return the file and the line."""
    Pipeline.load(root, mode)  # Only a mode that exists may name a file.
    existing = (path for path in tsv_files.files_of(root) if path.stem == mode)
    path = next(existing, root / "test" / f"{mode}.tsv")
    editor, text, output = tsv_files.TsvEditor(path), text.strip(), output.strip()
    if same := [case for case in editor.cases if case.input == text]:
        for case in same:
            editor.expect(case, output)
    else:
        same = [editor.add(text, output)]
    editor.save()
    return path, same[0].line


def _accept_tsv(path: Path, results: Sequence[Result], accepted: Accepted) -> None:
    editor, changed = tsv_files.TsvEditor(path), []
    # The file may have been edited since the tests ran, so lines are found by what they say.
    cases = defaultdict(list)
    for case in editor.cases:
        cases[case.input, case.expected or ""].append(case)
    for result in (each for each in results if each.status != "passed"):
        try:
            if not (same := cases[result.input, result.expected]):
                message = f'the test "{result.input}" has changed since it was run'
                raise BuildError(message, "run the tests again", path)
            editor.expect(min(same, key=lambda case: abs(case.line - result.line)), result.actual)
            changed.append(result)
        except BuildError as error:
            accepted.refused += error.problems
    if changed:
        editor.save()
        accepted.changed += changed
        tsv.remember_passed(path, changed)


def _accept_corpus(corpus: Corpus, results: Sequence[Result], accepted: Accepted) -> None:
    inputs = corpus.inputs().keys()
    is_whole = inputs == {key_of(result.input) for result in results}
    outputs: dict[str, dict[str, str]] = defaultdict(dict)
    for result in results:
        for step in result.steps:
            if step.output != step.expected:
                outputs[step.role][key_of(result.input)] = step.output
    files, dropped = [], set()
    # The stages that decide come last, so that an interrupted line still fails.
    for stage in sorted(corpus.stages, key=lambda name: name in corpus.relevant):
        path = corpus.file(stage, "expected")
        gone = regtest_files.read_entries(path).keys() - inputs if is_whole else set()
        dropped |= gone
        if outputs[stage] or gone:
            files.append(regtest_files.with_entries(path, outputs[stage], gone))
    for file in files:
        file.save()
    accepted.changed += [result for result in results if result.status != "passed"]
    accepted.renewed += [
        result
        for result in results
        if result.status == "passed" and any(step.output != step.expected for step in result.steps)
    ]
    if dropped:
        accepted.dropped[results[0].path] = len(dropped)


def _corpus_named(root: Path, name: str) -> Corpus:
    for corpus in regtest_files.read_corpora(root):
        if corpus.name == name:
            return corpus
    raise BuildError(f'there is no corpus "{name}" any more', "run the tests again", root / LIST)
