"""All the tests of a built package."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import NamedTuple

from apertium_build.pipeline.process import TIME_LIMIT, interrupted
from apertium_build.support.errors import BuildError
from apertium_build.testing import tsv, tsv_files
from apertium_build.testing.regtest import run_regtest
from apertium_build.testing.regtest_files import LIST, Corpus, read_corpora
from apertium_build.testing.results import Result, not_run
from apertium_build.testing.tsv_history import History

_OTHER_TABLE = re.compile(r"(.+?)((\.tsv)?\.(csv|xlsx?|ods)|\.tsv\.txt)", re.IGNORECASE)


class Line(NamedTuple):
    """One line of a .tsv, or of a corpus's input file."""

    path: Path
    number: int


def run_tests(
    root: Path, time_limit: float = TIME_LIMIT, only: Collection[str | Path | Line] | None = None
) -> list[Result]:
    """Run test/tests.json and test/*.tsv in a package that SCons or Autotools has built.

    `only` limits this to the tests of some modes, given by name, some files, and some lines.
    A file that cannot be read gives a result with an error, and hides no other.
    """
    root, choice = root.absolute(), _Choice(only)
    results = _of_corpora(root, choice, time_limit)
    files = [path for path in tsv_files.files_of(root) if choice.has(path.stem, path.resolve())]
    for path in files:
        try:
            results += _of_tsv(path, choice, time_limit)
        except BuildError as error:
            if interrupted.is_set():
                raise
            results.append(not_run(path, error))
    results += _of_other_tables(root, choice)
    if only is None and not results and (files or (root / LIST).exists()):
        empty = BuildError("there is no test in this file", "add a test, or delete the file")
        results = [not_run([*files, root / LIST][0], empty)]
    return results


class _Choice:
    def __init__(self, only: Collection[str | Path | Line] | None) -> None:
        self._is_all = only is None
        named = [each for each in only or () if not isinstance(each, Line)]
        self._whole = {each.resolve() if isinstance(each, Path) else each for each in named}
        self._lines = {(e.path.resolve(), e.number) for e in only or () if isinstance(e, Line)}

    def has(self, *names: object) -> bool:
        return self.has_all_of(*names) or any(path in names for path, _ in self._lines)

    def has_all_of(self, *names: object) -> bool:
        return self._is_all or not self._whole.isdisjoint(names)

    def has_line(self, path: Path, number: int) -> bool:
        return (path.resolve(), number) in self._lines


def _of_corpora(root: Path, choice: _Choice, time_limit: float) -> list[Result]:
    try:
        corpora = [each for each in read_corpora(root) if choice.has(*_names(each))]
        results = run_regtest(corpora, time_limit)
    except BuildError as error:
        if interrupted.is_set():
            raise
        return [not_run(root / LIST, error)]
    whole = {each.name for each in corpora if choice.has_all_of(*_names(each))}
    return [r for r in results if r.suite in whole or choice.has_line(r.path, r.line)]


def _of_tsv(path: Path, choice: _Choice, time_limit: float) -> list[Result]:
    cases = tsv_files.read_cases(path)
    if not any(case.expected or case.fault for case in cases):
        _refuse_lost_column(path, cases)
    if choice.has_all_of(path.stem, path.resolve()):
        return tsv.run_cases(path, cases, time_limit)
    # A goal for the same input bears on a test's verdict.
    inputs = {case.input for case in cases if choice.has_line(path, case.line)}
    results = tsv.run_cases(path, [case for case in cases if case.input in inputs], time_limit)
    return [result for result in results if choice.has_line(path, result.line)]


def _refuse_lost_column(path: Path, cases: list[tsv_files.Case]) -> None:
    """Lines with no expected output are new, unless the last commit has them with one."""
    committed = History(path).committed
    known = {text for test in committed for text in (test[0], " ".join(test))}
    if lost := [case for case in cases if case.expected is None and case.input in known]:
        raise BuildError(
            "every expected output is gone from this file, but the last commit has them",
            "restore them with git, or put the tabs back; if you meant it, commit the file",
            path,
            lost[0].line,
        )


def _of_other_tables(root: Path, choice: _Choice) -> Iterator[Result]:
    """A spreadsheet that was saved in place of a .tsv would otherwise never be run."""
    tested = {path.stem for path in tsv_files.files_of(root)}
    for path in sorted(root.glob("test/*")):
        mode = found[1] if (found := _OTHER_TABLE.fullmatch(path.name)) else ""
        if mode not in tested and (root / f"modes/{mode}.mode").exists() and choice.has(mode):
            hint = f'save it as "tab-separated text", with the name {mode}.tsv'
            yield not_run(path, BuildError("tests are not read from this kind of file", hint))


def _names(corpus: Corpus) -> set[object]:
    """A corpus is chosen by its mode, or by any of its files."""
    files = [corpus.file(stage, kind) for stage in corpus.stages for kind in ("expected", "gold")]
    files += filter(None, [corpus.input_file, corpus.root / LIST])
    return {corpus.settings.get("mode"), *(path.resolve() for path in files)}
