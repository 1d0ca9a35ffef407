"""The format of test/MODE.tsv: on each line an input, the expected output, and any notes."""

from __future__ import annotations

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from apertium_build.support.errors import BuildError, Problem
from apertium_build.support.stored_text import check_version
from apertium_build.support.text import read_lines
from apertium_build.testing.editing import EditedFile

_QUOTED = re.compile(r'"(?:[^"]|"")*"')
_LINE_END = re.compile(r"(\r\n|\r|\n)")
_MOST_PROBLEMS = 20


class Case(NamedTuple):
    """One test. A line with only an input expects nothing yet."""

    line: int
    input: str
    expected: str | None


def is_test_file(path: Path) -> bool:
    """Editors and spreadsheets leave hidden and ~$ files beside the one that is open."""
    return path.suffix.lower() == ".tsv" and not path.name.startswith((".", "~$"))


def files_of(root: Path) -> list[Path]:
    return sorted(filter(is_test_file, root.glob("test/*")))


def read_cases(path: Path) -> list[Case]:
    """The tests in the file. All of its faulty lines are reported together."""
    lines = read_lines(path, may_be_empty=True)
    check_version(lines, "tests", path)
    all_quoted = _is_all_quoted(lines)
    cases = [
        case for number, line in enumerate(lines, 1) if (case := _case(number, line, all_quoted))
    ]
    hint = "write the input, one tab, and the expected output; start a comment with #"
    if problems := [Problem(f, hint, path, case.line) for case in cases if (f := _fault(case))]:
        raise BuildError.of(problems[:_MOST_PROBLEMS])
    return cases


class TsvEditor:
    """Writes expected outputs into a file, and changes nothing else in it."""

    def __init__(self, path: Path) -> None:
        self.cases = read_cases(path) if path.exists() else []
        self._file = EditedFile.open(path)
        # Each line, then its line end.
        self._pieces = _LINE_END.split(self._file.text)
        self._all_quoted = _is_all_quoted(self._pieces[::2])

    def expect(self, case: Case, output: str) -> None:
        at = 2 * (case.line - 1)
        cells = self._pieces[at].split("\t")
        old = cells[1] if len(cells) > 1 else ""
        padding = old[: len(old) - len(old.lstrip())], old.lstrip()[len(old.strip()) :]
        cells[1:2] = [self._cell(output, case.line).join(padding)]
        self._pieces[at] = self._checked("\t".join(cells), case._replace(expected=output))

    def add(self, text: str, output: str) -> Case:
        line = "\t".join(self._cell(each, None) for each in (text, output))
        self._file.text = "".join(self._pieces)
        self._file.append(line + "\n")
        pieces = _LINE_END.split(self._file.text)
        case = Case(len(pieces) // 2, text, output)
        self._checked(line, case)
        self._pieces = pieces
        return case

    def save(self) -> None:
        if _is_all_quoted(self._pieces[::2]) != self._all_quoted:
            raise BuildError(
                "every cell would be in quotes, which would then be taken for a spreadsheet's",
                "add a comment line that starts with #",
                self._file.path,
            )
        self._file.text = "".join(self._pieces)
        self._file.save()

    def _cell(self, text: str, line: int | None) -> str:
        if re.search(r"[\t\r\n]", text):
            hint = "test text with a tab or a line break in test/tests.json instead"
            raise BuildError(f"{text!r} does not fit in a cell", hint, self._file.path, line)
        self._file.check_holds(text, line)
        needs_quotes = self._all_quoted or _unquoted(text, False) != text
        return '"' + text.replace('"', '""') + '"' if needs_quotes else text

    def _checked(self, line: str, meant: Case) -> str:
        if _case(meant.line, line, self._all_quoted) != meant or _fault(meant):
            message = f'"{meant.input}" would not be read back as a test'
            hint = "give it an input that does not start with #"
            raise BuildError(message, hint, self._file.path, meant.line)
        return line


def _cells(line: str) -> list[str]:
    """The cells, less the empty ones with which a spreadsheet pads each row."""
    return [cell.strip() for cell in line.rstrip().split("\t")]


def _is_all_quoted(lines: Sequence[str]) -> bool:
    cells = [cell for line in lines for cell in _cells(line) if cell]
    return len(cells) > 2 and all(map(_QUOTED.fullmatch, cells))


def _case(number: int, line: str, all_quoted: bool) -> Case | None:
    cells = [_unquoted(cell, all_quoted) for cell in _cells(line)]
    if not any(cells) or (len(cells) == 1 and cells[0].startswith("#")):
        return None
    if len(cells) > 2 and cells[0].startswith("# "):  # A heading for the three columns.
        return None
    if len(cells) == 1:
        return Case(number, cells[0], "" if "\t" in line else None)
    return Case(number, cells[0], cells[1])


def _fault(case: Case) -> str:
    if not case.input:
        return "this line has no input"
    if case.expected is None and "  " in case.input:
        return "this line has no tab, but spaces that may stand for one"
    return ""


def _unquoted(cell: str, all_quoted: bool) -> str:
    """Undo a spreadsheet's quoting, where it can be told from a quotation."""
    if (all_quoted or '""' in cell[1:-1]) and _QUOTED.fullmatch(cell):
        return cell[1:-1].replace('""', '"')
    return cell
