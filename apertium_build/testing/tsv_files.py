"""The format of test/MODE.tsv: on each row an input, the expected output, and any notes."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from apertium_build.support.document import Document
from apertium_build.support.errors import BuildError
from apertium_build.support.spans import Span
from apertium_build.support.stored_text import check_version

KIND, VERSION = "tests", 2
# The note that makes a test a goal, from format 2.
GOAL = "goal"

_QUOTED = re.compile(r'"(?:[^"]|"")*"')
# A spreadsheet quotes a cell that has a line break. Any other cell ends at the next tab.
_CELL = re.compile(rb'"(?:[^"\t\n]|"")*\n(?:[^"\t]|"")*"(?=[\t\n])|[^\t\n]*')
_VERSION_LINE = re.compile(rf"#\s*apertium-build {KIND} \d+")
_INPUT_TITLE = (
    r"(input|source|original|sentence|phrase|text|test|src)s?( (text|sentence|language))?"
)
_OUTPUT_TITLE = r"((expected|target|correct|reference)( \w+)?|output|translation|result|tgt|trg)s?"
# In a sentence a space follows these signs, or a digit does.
_SEPARATORS = {
    "semicolons": re.compile(r";(?!\s)(?<!\d;(?=\d))"),
    "commas": re.compile(r",(?!\s)(?<!\d,(?=\d))"),
    "| signs": re.compile(r"\|"),
}


class Case(NamedTuple):
    """One test. A line with only an input expects nothing yet."""

    line: int
    input: str
    expected: str | None
    is_goal: bool = False
    # Whether it has the note of a goal, which in format 1 is only a note.
    says_goal: bool = False
    # Whether empty cells follow its input, which may be only a spreadsheet's padding.
    is_padded: bool = False
    # Why the line cannot be run.
    fault: str = ""


class Row(NamedTuple):
    """The cells of one row, each as it reads and as it stands in the file."""

    line: int
    texts: list[str]
    spans: list[Span]


class Table:
    """One reading of a file of tests."""

    def __init__(self, document: Document) -> None:
        self.document = document
        rows = list(_rows(document))
        cells = [text for row in rows for text in row.texts if text]
        self.is_all_quoted = len(cells) > 2 and all(map(_QUOTED.fullmatch, cells))
        rows = [
            row._replace(texts=[unquoted(text, self.is_all_quoted) for text in row.texts])
            for row in rows
        ]
        # Sorting in a spreadsheet can move it from the top.
        self.version_row = next(filter(_is_version, rows), None)
        self.version = 1
        if row := self.version_row:
            lines = [*[""] * (row.line - 1), row.texts[0].strip('"')]
            self.version = check_version(lines, KIND, document.path, VERSION)
        tests = [row for row in rows if not _is_comment(row.texts)]
        if tests and _is_title(tests[0].texts, document.path.stem):
            del tests[0]
        _refuse_other_separator(tests, document.path)
        # A spreadsheet gives every row as many cells, be it a comment.
        is_even = len({len(row.texts) for row in rows}) == 1
        pads = is_even and any(not any(row.texts[1:]) and _is_comment(row.texts) for row in rows)
        self.rows = {row.line: row for row in tests}
        self.cases = [_case(row, self.version, pads) for row in tests]


def is_test_file(path: Path) -> bool:
    """Editors and spreadsheets leave hidden and ~$ files beside the one that is open."""
    return path.suffix.lower() == ".tsv" and not path.name.startswith((".", "~$"))


def files_of(root: Path) -> list[Path]:
    return sorted(filter(is_test_file, root.glob("test/*")))


def read_cases(path: Path) -> list[Case]:
    """The tests in the file. A faulty line is a case with a `fault`, and hides no other."""
    return Table(Document.open(path)).cases


def unquoted(cell: str, is_all_quoted: bool) -> str:
    """Undo a spreadsheet's quoting, where it can be told from a quotation."""
    if (is_all_quoted or '""' in cell[1:-1] or "\n" in cell) and _QUOTED.fullmatch(cell):
        return cell[1:-1].replace('""', '"')
    return cell


def is_goal_note(text: str) -> bool:
    return text.strip('"').casefold() == GOAL


def _rows(document: Document) -> Iterator[Row]:
    at, data = 0, document.data
    while at < len(data):
        spans: list[Span] = []
        while not spans or data[at - 1 : at] == b"\t":
            cell = _CELL.match(data, at)
            assert cell
            spans.append(Span(*cell.span()))
            at = cell.end() + 1
        texts = [document.text(span).strip() for span in spans]
        yield Row(document.line_of(spans[0].start), texts, spans)


def _is_version(row: Row) -> bool:
    return bool(_VERSION_LINE.fullmatch(row.texts[0].strip('"'))) and not any(row.texts[1:])


def _is_comment(texts: Sequence[str]) -> bool:
    first, others = texts[0], texts[1:]
    if not any(others):
        return not first or first.startswith(("#", '"# '))
    if not re.match(r'"?#+(\s|$)', first):
        return False
    # A pipeline passes a # on, so a real test of such an input expects one too.
    return any(others[1:]) or not re.match(r'"?#+(\s|$)', others[0])


def _is_title(texts: Sequence[str], mode: str) -> bool:
    """Whether the first row names the columns."""
    if len(texts) < 2:
        return False
    first, second = (text.casefold().strip(" :") for text in texts[:2])
    is_usual = re.fullmatch(_INPUT_TITLE, first) and re.fullmatch(_OUTPUT_TITLE, second)
    return bool(is_usual) or f"{first}-{second}" == mode.casefold()


def _refuse_other_separator(rows: Sequence[Row], path: Path) -> None:
    if any(len(row.texts) > 1 for row in rows):
        return
    lines = [row.texts[0] for row in rows]
    for name, separator in _SEPARATORS.items():
        having = [row for row in rows if separator.search(row.texts[0])]
        if name == "semicolons" and len(lines) > 1 and all(";" in line for line in lines):
            having = list(rows)
        if 2 * len(having) > len(rows):
            raise BuildError(
                f"the columns of this file are separated by {name}, not by tabs",
                'save it as "tab-separated text";\n'
                "if these lines are only inputs, end one of them with two tabs",
                path,
                having[0].line,
            )


def _case(row: Row, version: int, file_is_padded: bool) -> Case:
    text, *rest = row.texts
    says_goal = any(map(is_goal_note, rest[1:])) and bool(rest[0])
    case = Case(
        row.line,
        text,
        rest[0] if rest else None,
        says_goal and version > 1,
        says_goal,
        not any(rest) and len(rest) > (0 if file_is_padded else 1),
    )
    return case._replace(fault=_fault(case))


def _fault(case: Case) -> str:
    if not case.input:
        return "this line has no input"
    if case.expected is None and "  " in case.input:
        return "this line has no tab, but spaces that may stand for one"
    if "\n" in case.input + (case.expected or ""):
        return "only a note may have a line break in it"
    if re.fullmatch(r'"[^"]*\t[^"]*"', f"{case.input}\t{case.expected}"):
        return "the input has a tab in it"
    return ""
