"""What is wrong in an open file."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from lsprotocol import types

from apertium_build import lint
from apertium_build.editor.buffers import Buffer, Buffers
from apertium_build.editor.homes import Home
from apertium_build.lint.baseline import Baseline
from apertium_build.lint.last_build import LastBuild
from apertium_build.lint.table import FINDINGS
from apertium_build.sources.places import line_content
from apertium_build.support.document import Document
from apertium_build.support.errors import BuildError, Problem
from apertium_build.support.spans import Span
from apertium_build.support.text import encoding_of
from apertium_build.testing.tsv_files import Table, is_test_file

_SEVERITIES = {
    "error": types.DiagnosticSeverity.Error,
    "warning": types.DiagnosticSeverity.Warning,
    "note": types.DiagnosticSeverity.Information,
}


def problems_of(home: Home, buffer: Buffer) -> list[Problem]:
    if not is_test_file(buffer.path):
        found = lint.check(home.project, buffer.path)
        return found + (_wrong_encoding(buffer) or _from_last_build(home, buffer, found))
    if buffer.path.parent != home.project.root / "test":
        return []  # Some other table.
    try:
        cases = Table(Document.open(buffer.path)).cases
    except BuildError as error:
        return error.problems
    return [Problem(each.fault, "", buffer.path, each.line) for each in cases if each.fault]


def diagnostics(
    home: Home, buffers: Buffers, buffer: Buffer, problems: Sequence[Problem]
) -> list[types.Diagnostic]:
    accepted = [False] * len(problems)
    with suppress(BuildError):  # A build says what is wrong with the baseline.
        accepted = Baseline(home.project.packages).accepts(problems)
    return [
        types.Diagnostic(
            place,
            "\n".join(filter(None, [problem.message, problem.hint])),
            types.DiagnosticSeverity.Hint if is_accepted else _SEVERITIES[problem.severity],
            code=problem.kind or None,
            source="apertium-build",
            related_information=_related(buffers, problem) or None,
        )
        for problem, place, is_accepted in zip(
            problems, ranges_of(buffers, buffer, problems), accepted, strict=True
        )
    ]


def ranges_of(buffers: Buffers, buffer: Buffer, problems: Sequence[Problem]) -> list[types.Range]:
    try:
        positions = buffers.positions(buffer.path)
    except BuildError:  # Such as for the markers of a merge.
        lines = (max(0, (each.line or 1) - 1) for each in problems)
        shown = buffer.shown
        return [
            types.Range(
                types.Position(at, 0), types.Position(at, shown.client.width(shown.line(at)))
            )
            for at in lines
        ]
    return [positions.range(_span(positions.document, each)) for each in problems]


def _span(document: Document, problem: Problem) -> Span:
    return problem.span or line_content(document, problem.line or 1)


def _related(buffers: Buffers, problem: Problem) -> list[types.DiagnosticRelatedInformation]:
    return [
        types.DiagnosticRelatedInformation(buffers.location(path, line, span), message)
        for message, path, line, span in problem.related
    ]


def _wrong_encoding(buffer: Buffer) -> list[Problem]:
    """An editor may guess an encoding that the file does not name. The compilers do not."""
    try:
        saved = buffer.path.read_bytes()
        saved.decode(encoding_of(saved, buffer.path))
    except UnicodeDecodeError:
        try:
            _saved(buffer)
        except BuildError as error:
            return error.problems
    except (BuildError, OSError):
        pass
    return []


def _from_last_build(home: Home, buffer: Buffer, found: Sequence[Problem]) -> list[Problem]:
    """What only a compiler can tell, for as long as the text is the one that it read."""
    last = LastBuild(home.project.root)
    try:
        is_built = buffer.path.stat().st_mtime_ns <= last.paths[0].stat().st_mtime_ns
        if not is_built or Document.open(buffer.path).data != _saved(buffer).data:
            return []
    except (BuildError, OSError):
        return []
    said = {each.line for each in found if each.severity == "error"}
    told = {(each.line, each.message) for each in found}
    return [
        each._replace(edits=())
        for each in last.findings()
        if each.path == buffer.path and (each.line, each.message) not in told
        if (each.line not in said if each.severity == "error" else _needs_a_build(each))
    ]


def _saved(buffer: Buffer) -> Document:
    return Document(buffer.path, buffer.path.read_bytes())


def _needs_a_build(problem: Problem) -> bool:
    return problem.kind not in FINDINGS or FINDINGS[problem.kind].check is None
