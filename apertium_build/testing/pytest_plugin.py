"""A pytest plugin: each line of a package's test/MODE.tsv is a test, and `translate` a fixture.

pytest loads this module in every run, so it imports the rest only once there is work for it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from apertium_build.testing.results import Result
    from apertium_build.testing.tsv_files import Case


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.getgroup("apertium").addoption(
        "--apertium-time-limit",
        type=float,
        metavar="SECONDS",
        help="stop a stage of an Apertium mode that hangs for this long (default: 60)",
    )


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> pytest.Collector | None:
    if file_path.parent.name != "test" or not (file_path.parents[1] / "modes.xml").is_file():
        return None
    from apertium_build.testing.tsv_files import is_test_file

    return _ModeFile.from_parent(parent, path=file_path) if is_test_file(file_path) else None


@pytest.fixture(name="translate")
def _translate(request: pytest.FixtureRequest) -> Callable[[str, str], str]:
    """translate(mode, text): the output of a mode of the built package that holds this test."""
    from apertium_build.pipeline import traces
    from apertium_build.pipeline.stages import Pipeline
    from apertium_build.support.errors import BuildError

    holders = (folder for folder in request.path.parents if (folder / "modes.xml").is_file())
    root = next(holders, request.config.rootpath)

    def translate(mode: str, text: str) -> str:
        try:
            return traces.translate(Pipeline.load(root, mode, _time_limit(request.config)), text)
        except BuildError as error:
            message = str(error)
        pytest.fail(message, pytrace=False)

    return translate


class _ModeFile(pytest.File):
    """A test/MODE.tsv. Its selected lines run together, when the first of them is asked for."""

    _results: dict[int, Result | str] | None = None

    def collect(self) -> Iterator[pytest.Item]:
        from apertium_build.support.errors import BuildError
        from apertium_build.testing.tsv_files import read_cases

        try:
            cases = read_cases(self.path)
        except BuildError as error:
            raise self.CollectError(str(error)) from None
        for case in cases:
            yield _Line.from_parent(self, name=f"{case.line}: {case.input}", case=case, file=self)

    def result(self, case: Case) -> Result | str:
        """The case's result, or why the file could not be run."""
        from apertium_build.support.errors import BuildError
        from apertium_build.testing.tsv import run_cases

        if self._results is None or case.line not in self._results:
            items = self.session.items
            chosen = [item.case for item in items if isinstance(item, _Line) and item.file is self]
            cases = sorted({case, *chosen}, key=lambda each: each.line)
            try:
                results = run_cases(self.path, cases, _time_limit(self.config))
                self._results = {result.line: result for result in results}
            except BuildError as error:
                self._results = {each.line: str(error) for each in cases}
        return self._results[case.line]


class _Line(pytest.Item):
    def __init__(self, *, case: Case, file: _ModeFile, **more: Any) -> None:
        super().__init__(**more)
        self.case, self.file = case, file

    def runtest(self) -> None:
        result = self.file.result(self.case)
        if isinstance(result, str):
            pytest.fail(result, pytrace=False)
        if result.is_failure:
            pytest.fail(result.explanation(), pytrace=False)
        if result.status == "goal":
            pytest.xfail("this goal is not reached yet")
        if result.status == "new":
            pytest.skip("no expected output yet; to record it: scons test --accept")

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, self.case.line - 1, f"{self.path.name}:{self.name}"


def _time_limit(config: pytest.Config) -> float:
    from apertium_build.pipeline.process import TIME_LIMIT

    return config.getoption("--apertium-time-limit") or TIME_LIMIT
