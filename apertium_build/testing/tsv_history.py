"""What is known of a .tsv's past: the tests that have passed here, and those in the last commit."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from pathlib import Path

from apertium_build.package.model import STATE_FOLDER
from apertium_build.support.document import Document
from apertium_build.support.errors import BuildError
from apertium_build.support.stored_json import read_notes, write_notes
from apertium_build.support.version_control import committed_bytes
from apertium_build.testing.results import Result
from apertium_build.testing.tsv_files import Case, Table


class History:
    """If its notes are lost, no test has passed here, and so none is overwritten."""

    def __init__(self, path: Path) -> None:
        self._path = path
        state = path.absolute().parent.parent / STATE_FOLDER
        self._stages_file = state / "passed" / f"{path.stem}.json"
        self._outputs_file = state / "passed-outputs" / f"{path.stem}.json"

    def stages(self, text: str) -> list[list[str]]:
        """The role and output of each stage, when the input last passed."""
        return self._stages.get(text, [])

    def has_passed(self, case: Case) -> bool:
        return case.expected in self._outputs.get(case.input, [])

    def is_committed(self, case: Case) -> bool:
        return (case.input, case.expected) in self.committed

    @cached_property
    def committed(self) -> set[tuple[str, str]]:
        """The tests in the last commit that expect some output, less the goals."""
        with suppress(BuildError):
            cases = Table(Document(self._path, committed_bytes(self._path))).cases
            return {(c.input, c.expected) for c in cases if c.expected and not c.is_goal}
        return set()

    def remember(self, passed: Sequence[Result]) -> None:
        stages = {each.input: [[step.role, step.output] for step in each.steps] for each in passed}
        stages = {text: steps for text, steps in stages.items() if steps}
        if self._stages | stages != self._stages:
            self._stages.update(stages)
            write_notes(self._stages_file, self._stages)
        if new := [r for r in passed if r.actual not in self._outputs.get(r.input, [])]:
            for result in new:
                self._outputs.setdefault(result.input, []).append(result.actual)
            write_notes(self._outputs_file, self._outputs)

    @cached_property
    def _stages(self) -> dict[str, list[list[str]]]:
        with suppress(ValueError, TypeError):
            stored = read_notes(self._stages_file)
            return {text: [[str(a), str(b)] for a, b in steps] for text, steps in stored.items()}
        return {}

    @cached_property
    def _outputs(self) -> dict[str, list[str]]:
        stored = read_notes(self._outputs_file)
        return {text: each for text, each in stored.items() if isinstance(each, list)}
