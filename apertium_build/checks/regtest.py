"""Running test/tests.json through the real apertium-regtest.

That program writes every stage's output among the user's test files, and records whatever comes
out as the expected output where none is recorded yet. So it runs in a temporary stand-in for the
package, made of links, and each line's result is read from the files that it leaves there.
"""

from __future__ import annotations

import json
import os
import tempfile
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from lxml import etree

from apertium_build.checks.regtest_files import (
    Corpus,
    key_of,
    read_corpora,
    read_entries,
    read_inputs,
    read_kept,
)
from apertium_build.checks.results import Result, Status
from apertium_build.locate.tools import require_programs
from apertium_build.package.modes import read_modes
from apertium_build.pipeline import process
from apertium_build.pipeline.traces import Step
from apertium_build.support.errors import BuildError, Problem
from apertium_build.support.text import read_text
from apertium_build.support.xml import read_xml

_INPUT = "apertium-build-input.txt"


def run_regtest(root: Path, time_limit: float) -> list[Result]:
    """Each corpus runs alone, so that one that cannot run does not hide the others."""
    require_programs(["apertium-regtest"])
    modes = {mode.name: mode for mode in read_modes(root / "modes.xml")}
    corpora = read_corpora(root / "test/tests.json", modes)
    each = process.in_parallel(lambda corpus: _run_corpus(root, corpus, time_limit), corpora)
    return [result for results in each for result in results]


def _run_corpus(root: Path, corpus: Corpus, time_limit: float) -> list[Result]:
    path, text, inputs = root / "test/tests.json", None, {key_of(""): (1, "")}
    if name := corpus.settings.get("input"):
        path = root / "test" / name
        text = read_text(path, may_be_empty=True)
        inputs = read_inputs(text)
    if not inputs:
        return []
    with tempfile.TemporaryDirectory() as scratch:
        folder = _stand_in(root, Path(scratch), corpus, text)
        expected, gold = (
            {stage: read_entries(folder / corpus.file(stage, kind)) for stage in corpus.stages}
            for kind in ("expected", "gold")
        )
        files = {stage: folder / corpus.file(stage, "output") for stage in corpus.stages}
        finished = process.run(
            ["apertium-regtest", "test"],
            "",
            folder,
            time_limit,
            progress=lambda _: [file.exists() for file in files.values()],
        )
        outputs = {stage: read_entries(file) for stage, file in files.items() if file.exists()}
        error = _stage_error(corpus, outputs, finished, folder / "test/error.log")

    results = []
    for key, (line, content) in inputs.items():
        steps = tuple(
            Step(stage, corpus.stages[stage], entries.get(key, ""), expected[stage].get(key))
            for stage, entries in outputs.items()
        )
        result = Result(corpus.name, path, line, content, "error", steps=steps, error=error)
        if not error:
            ideal = {stage: gold[stage].get(key, "") for stage in corpus.relevant}
            result = _judged(result, ideal, tolerant=not finished.fault)
        results.append(result)
    return results


def _judged(result: Result, gold: dict[str, str], *, tolerant: bool) -> Result:
    """A line passes if each stage in `gold` gives its expected output or one of its gold ones."""
    relevant = [step for step in result.steps if step.role in gold]
    wrong = [
        step
        for step in relevant
        if step.output != step.expected
        and step.output not in filter(None, map(str.strip, gold[step.role].split("[/option]")))
    ]
    changed = [step for step in wrong if step.expected is not None]
    status: Status = "new" if wrong else "passed"
    if changed:
        status = "tolerated" if tolerant and os.environ.get("AP_REGTEST_MIN") else "failed"
    shown = (changed or relevant)[-1]
    return result._replace(status=status, expected=shown.expected or "", actual=shown.output)


def _stage_error(corpus: Corpus, ran: Iterable[str], finished: process.Finished, log: Path) -> str:
    """What stopped the first stage that left no output, if one did not."""
    stage = next((name for name in corpus.stages if name not in ran), None)
    if stage is None:
        return ""
    if finished.stopped:
        fault, hint = finished.fault, "if it is only slow, raise --time-limit=SECONDS"
    elif log.exists():
        said = log.read_text("utf-8", "replace").rpartition("Stderr:\n")[2]
        fault, hint = "died", said.strip()[-2000:]
    else:
        fault, hint = "could not run", (finished.errors or finished.output).strip().split("\n")[-1]
    return str(Problem(f"the {stage} stage ({corpus.stages[stage]}) {fault}", hint))


def _stand_in(root: Path, scratch: Path, corpus: Corpus, text: str | None) -> Path:
    """A folder that looks like `root`, but with this corpus alone and its files in clean UTF-8."""
    # Commands and modes may reach for neighbours, as in ../../languages/apertium-xxx.
    real = root.resolve()
    folder = scratch
    for original in reversed([real, *real.parents][:3]):
        folder /= original.name or "root"
        _link_entries(original, folder)
    for name in ("test", "test/expected", "test/gold", "test/output"):
        _link_entries(root / name, folder / name)

    def put(name: str, data: bytes | None) -> None:
        (folder / name).unlink(missing_ok=True)
        if data is not None:
            (folder / name).write_bytes(data)

    put("test/error.log", None)
    put("modes.xml", _modes_xml(root, corpus.settings.get("mode")))
    put(f"test/{_INPUT}", None if text is None else text.encode())
    listed = {
        "settings": {"structure": "nested" if corpus.nested else "flat"},
        corpus.name: {**corpus.settings, "input": None if text is None else _INPUT},
    }
    put("test/tests.json", json.dumps(listed).encode())
    for stage in corpus.stages:
        put(corpus.file(stage, "output"), None)
        for name in (corpus.file(stage, "expected"), corpus.file(stage, "gold")):
            try:
                put(name, read_kept(root / name) if (root / name).exists() else None)
            except OSError as error:
                raise BuildError.from_os(error) from None
    return folder


def _link_entries(original: Path, folder: Path) -> None:
    """Make `folder`, in place of any link, and fill it with links to what `original` holds."""
    folder.unlink(missing_ok=True)
    folder.mkdir()
    with suppress(OSError):
        for name in os.listdir(original):
            (folder / name).symlink_to(original / name)


def _modes_xml(root: Path, name: str | None) -> bytes:
    modes = read_xml(root / "modes.xml")
    for mode in list(modes):
        etree.strip_elements(mode, "preferences")
        if mode.get("name") != name:
            modes.remove(mode)
    return etree.tostring(modes)
