"""Running the corpora of test/tests.json, with the verdicts that apertium-regtest gives.

That program writes among the user's test files, drops what stages print, and differs from one
release to the next. So the stages are run here, on the same streams that it would give them.
"""

from __future__ import annotations

import os
from collections.abc import Sequence
from pathlib import Path

from apertium_build.locate.tools import require_programs, tool_of
from apertium_build.pipeline.process import Finished, in_parallel, interrupted
from apertium_build.pipeline.stages import (
    FAULTY_PROGRAM,
    Pipeline,
    Stage,
    StageError,
    misbehaved,
    printed_by,
)
from apertium_build.pipeline.traces import Step
from apertium_build.sources import stream
from apertium_build.support.errors import BuildError, Problem, warning
from apertium_build.testing.inputs import unescaped_sign, with_accents_noted
from apertium_build.testing.regtest_files import (
    LIST,
    Corpus,
    entries_in,
    flushing,
    key_of,
    read_expected,
    read_gold,
)
from apertium_build.testing.results import Result, Status, not_run

LOST_LINES = "lost-test-lines"
_RESERVED = "[]^$/@<>{}"
_NOT_RECORDED = "this line is not new, but its expected output is gone from {}"
_MARKS_LOST = "the {} stage lost the marks that tell this line from the others"


def run_regtest(corpora: Sequence[Corpus], time_limit: float) -> list[Result]:
    """A corpus that cannot run does not hide the others."""
    programs = (stage.program for corpus in corpora for stage in corpus.stages.values())
    require_programs(filter(tool_of, programs))
    each = in_parallel(lambda corpus: _results_of(corpus, time_limit), corpora)
    return _within_minimum([result for results in each for result in results])


def _results_of(corpus: Corpus, time_limit: float) -> list[Result]:
    try:
        return _CorpusRun(corpus, time_limit).results()
    except BuildError as error:
        if interrupted.is_set():
            raise
        return [not_run(corpus.input_file or corpus.root / LIST, error)._replace(suite=corpus.name)]


class _CorpusRun:
    def __init__(self, corpus: Corpus, time_limit: float) -> None:
        self._corpus, self._inputs = corpus, corpus.inputs()
        self._path = corpus.input_file or corpus.root / LIST
        mode = corpus.settings.get("mode") or corpus.name
        self._pipeline = Pipeline(corpus.root, mode, tuple(corpus.stages.values()), time_limit)
        self._expected = {s: read_expected(corpus.file(s, "expected")) for s in corpus.stages}
        self._gold = {stage: read_gold(corpus.file(stage, "gold")) for stage in corpus.stages}
        self._takes_units = self._pipeline.stages[0].role != "analyser"
        self._outputs: dict[str, dict[str, str]] = {}
        # Why each line that did not get through was stopped.
        self._errors: dict[str, str] = {}
        self._remarks: list[Problem] = []

    def results(self) -> list[Result]:
        if not self._inputs:
            hint = "restore its lines from version control, or take the corpus out of tests.json"
            raise BuildError("this input file has no lines to test", hint)
        for key, (_, text) in self._inputs.items() if self._corpus.settings.get("mode") else ():
            # An open [ would swallow the lines after it, and some stages then fill the memory.
            if error := unescaped_sign(text, self._takes_units, "["):
                self._errors[key] = error
        try:
            self._run_stages()
        except StageError as error:
            self._errors = dict.fromkeys(self._inputs, str(error)) | self._errors
        results = with_accents_noted(list(map(self._result, self._inputs)))
        if lost := len(self._expected[self._corpus.relevant[-1]].keys() - self._inputs.keys()):
            message = f"{lost} of the expected outputs belong to no line of this file"
            hint = "restore the lines, or drop the outputs: scons test --accept"
            self._remarks.append(warning(message, hint, kind=LOST_LINES))
        if all(result.status == "new" for result in results) and (note := self._why_not_new(lost)):
            results = [result._replace(status="failed", note=note) for result in results]
        remarks = [
            remark if remark.kind == FAULTY_PROGRAM else remark._replace(path=self._path)
            for remark in dict.fromkeys(self._remarks)
        ]
        first, *others = results
        return [first._replace(remarks=(*first.remarks, *remarks, *self._corpus.typos)), *others]

    def _why_not_new(self, lost: int) -> str:
        """A corpus in which nothing was compared has passed only if it has never been recorded."""
        files = [self._corpus.file(stage, "expected") for stage in self._corpus.relevant]
        if lost:
            return "no line of this file has an expected output: all of them were changed"
        if any(self._expected.values()) or any(path.exists() for path in files):
            return _NOT_RECORDED.format(files[-1].name)
        return ""

    def _run_stages(self) -> None:
        text = ""
        if self._corpus.input_file:
            text = "".join(
                f"[{key}#{line - 1}] {content}\n[/{key}]\n\0"
                for key, (line, content) in self._inputs.items()
                if key not in self._errors
            )
        for name, stage in self._corpus.stages.items():
            text = self._true_output(name, stage, text)
            whole = {key_of(""): text.replace("\0", "").strip()}
            self._outputs[name] = entries_in(text) if self._corpus.input_file else whole

    def _true_output(self, name: str, stage: Stage, text: str) -> str:
        """The stage's output as apertium-regtest gets it, unless `apertium` would get better."""
        joined = self._run_stage(name, stage, text)
        if len(parts := stage.as_apertium_runs()) == 1:
            return joined
        for part in parts:
            text = self._run_stage(name, part, text)
        if not _has_lost_tags(joined, text):
            return joined
        how = "loses tags when it looks words up in the bidix itself, as with lttoolbox 3.8"
        self._remarks.append(misbehaved(stage, how))
        return text

    def _run_stage(self, name: str, stage: Stage, text: str) -> str:
        is_vislcg3 = stage.program == "vislcg3"
        given = text.replace("\0", "\n<STREAMCMD:FLUSH>\n") if is_vislcg3 else text
        finished = self._pipeline.attempt(flushing(stage), given, long=True)
        if finished.fault:
            return self._run_lines_apart(stage, text, finished)
        if finished.errors:
            self._remarks.append(printed_by(name, str(stage), finished.errors))
        return finished.output.replace("\r\n", "\n")

    def _run_lines_apart(self, stage: Stage, text: str, together: Finished) -> str:
        """Run each line as `apertium` would, so that only those at fault fail."""
        lines = {key: each for each in text.split("\0") for key in entries_in(each)}
        can_help = (
            self._corpus.settings.get("mode")
            and not together.stopped
            and 0 < len(lines) == len(set(lines.values()))
            and not self._pipeline.attempt(stage, "").fault
        )
        if not can_help:
            raise StageError(self._pipeline.mode, stage, together)
        outcomes = self._pipeline.each_alone(stage, list(lines.values()))
        for key, alone in zip(lines, outcomes, strict=True):
            if alone.fault:
                self._errors[key] = str(StageError(self._pipeline.mode, stage, alone))
        if not any(alone.fault for alone in outcomes):
            self._remarks.append(misbehaved(stage, f"{together.fault} on all the lines at once"))
        return "".join(f"{alone.output}\0" for alone in outcomes if not alone.fault)

    def _result(self, key: str) -> Result:
        ran = [name for name, outputs in self._outputs.items() if key in outputs]
        line, content = self._inputs[key]
        steps = tuple(self._step(name, key) for name in ran)
        result = Result(self._corpus.name, self._path, line, content, "error", steps=steps)
        if error := self._errors.get(key):
            return result._replace(error=self._cause_in_line(content) or error)
        if all(name in ran for name in self._corpus.relevant):
            return self._judged(result, key)
        first_lost = next(name for name in self._outputs if name not in ran)
        lost = (self._step(name, key) for name in self._corpus.relevant if name not in ran)
        result = self._judged(result._replace(steps=(*steps, *lost)), key)
        if result.status == "passed":
            return result
        refusal = self._cause_in_line(content).removeprefix("error: ")
        return result._replace(status="failed", refusal=refusal or _MARKS_LOST.format(first_lost))

    def _cause_in_line(self, text: str) -> str:
        """What the user typed that can stop a stage, so that the program is not blamed."""
        if typo := next((e for e in self._corpus.typos if "start-step" in e.message), None):
            return str(typo._replace(severity="error"))
        if not self._corpus.settings.get("mode"):
            return ""
        return unescaped_sign(text, self._takes_units, "[^$" if self._takes_units else _RESERVED)

    def _step(self, name: str, key: str) -> Step:
        output, expected = self._outputs[name].get(key, ""), self._expected[name].get(key)
        if self._corpus.sorts(name):
            output = stream.with_readings_sorted(output)
            expected = expected and stream.with_readings_sorted(expected)
        return Step(name, str(self._corpus.stages[name]), output, expected)

    def _judged(self, result: Result, key: str) -> Result:
        """A line passes if each relevant stage gives its expected output or a gold one."""
        relevant = [step for step in result.steps if step.role in self._corpus.relevant]
        golds = {step: self._golds(step.role, key) for step in relevant}
        wrong = [step for step in relevant if step.output not in (step.expected, *golds[step])]
        gone = [step for step in wrong if step.expected is None and self._is_due(step.role, key)]
        changed = [step for step in wrong if step.expected is not None] or gone
        status: Status = "failed" if changed else "new" if wrong else "passed"
        is_gold = all(step.output in golds[step] for step in relevant)
        shown = (changed or relevant)[-1]
        return result._replace(
            status=status,
            expected=shown.expected or "",
            actual=shown.output,
            gold=is_gold if any(golds.values()) else None,
            note=_NOT_RECORDED.format(self._expected_file(shown.role).name)
            if shown in gone
            else "",
        )

    def _is_due(self, stage: str, key: str) -> bool:
        """Whether the stage's file should have the line: the first file with any lines has it."""
        for name, expected in self._expected.items():
            # apertium-regtest fills a missing file with today's outputs.
            if expected or not self._expected_file(name).exists():
                return (key in expected or not expected) and self._expected_file(stage).exists()
        return False

    def _expected_file(self, stage: str) -> Path:
        return self._corpus.file(stage, "expected")

    def _golds(self, stage: str, key: str) -> list[str]:
        golds = self._gold[stage].get(key, [])
        return list(map(stream.with_readings_sorted, golds)) if self._corpus.sorts(stage) else golds


def _has_lost_tags(joined: str, apart: str) -> bool:
    """Whether transfer with a bidix of its own gave worse than lt-proc -b and transfer did.

    lttoolbox 3.8 cuts the last > off each word there. Tags then go missing, words turn to @,
    and apertium-postchunk, looking for the end of a tag, prints whatever follows in memory.
    """
    lines = entries_in(joined)
    return any(
        lines.get(key, "").count(">") < line.count(">")
        or lines.get(key, "").count("^@") > line.count("^@")
        for key, line in entries_in(apart).items()
    )


def _within_minimum(results: list[Result]) -> list[Result]:
    """AP_REGTEST_MIN is the percentage that must pass, of the lines of all corpora together."""
    minimum = os.environ.get("AP_REGTEST_MIN", "")
    statuses = [result.status for result in results if result.status != "new"]
    if not minimum.isdecimal() or 100 * statuses.count("passed") < float(minimum) * len(statuses):
        return results
    return [
        result._replace(status="tolerated") if result.status == "failed" else result
        for result in results
    ]
