"""Writing outputs and goals into a test/MODE.tsv, and changing nothing else in it."""

from __future__ import annotations

import re
from pathlib import Path

from apertium_build.support.changes import Changes
from apertium_build.support.document import Document
from apertium_build.support.errors import BuildError
from apertium_build.support.spans import Edit, Span
from apertium_build.support.stored_text import version_line
from apertium_build.testing.tsv_files import (
    GOAL,
    KIND,
    VERSION,
    Case,
    Table,
    is_goal_note,
    unquoted,
)


class TsvEditor:
    """Each method refuses what would not be read back as it was meant, and then changes nothing."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._document = Document.open(path, may_be_missing=True)
        self._table = Table(self._document)
        self.cases = self._table.cases
        self._edits: list[Edit] = []
        self._is_upgraded = False

    def expect(self, case: Case, output: str) -> None:
        spans = self._table.rows[case.line].spans
        cell = self._cell(output, case.line)
        if case.input.startswith("#") and not output:
            raise self._unreadable(case.input, case.line)
        if len(spans) == 1:
            self._edits.append(self._document.insertion(spans[0].end, f"\t{cell}"))
        else:
            self._edits.append(self._document.edit(self._within_padding(spans[1]), cell))

    def mark_as_goal(self, case: Case) -> None:
        self._upgrade()
        if case.says_goal:
            return
        row, cell = self._table.rows[case.line], self._cell(GOAL, case.line)
        empty = (span for span, text in zip(row.spans[2:], row.texts[2:], strict=True) if not text)
        if span := next(empty, None):
            self._edits.append(self._document.edit(self._within_padding(span), cell))
        else:
            self._edits.append(self._document.insertion(row.spans[-1].end, f"\t{cell}"))

    def unmark(self, case: Case) -> None:
        row = self._table.rows[case.line]
        for span, text in zip(row.spans[2:], row.texts[2:], strict=True):
            if is_goal_note(text):
                with_tab = Span(span.start - 1, span.end) if span == row.spans[-1] else span
                self._edits.append(self._document.edit(with_tab, ""))

    def add(self, text: str, output: str, after: Case | None = None) -> int:
        """Add a test at the end, or below `after`. Return the line that it will have."""
        line = "\t".join(self._cell(each, after and after.line) for each in (text, output))
        alone = Table(Document(self.path, f"a\tb\n{line}".encode())).cases[1:]
        if not alone or alone[0].fault:
            raise self._unreadable(text, after and after.line)
        end = self._table.rows[after.line].spans[-1].end + 1 if after else len(self._document.data)
        earlier = sum(each.new.count("\n") for each in self._edits if each.span.start <= end)
        self._edits.append(self._document.insertion(end, f"{line}\n"))
        return self._document.line_of(end) + earlier

    def line_now(self, line: int) -> int:
        """Where a line of the file will be, once it is saved."""
        start = self._document.offset(line)
        return line + sum(each.new.count("\n") for each in self._edits if each.span.start <= start)

    def save(self) -> None:
        changes = Changes()
        changes.add(self._edits, self._document)
        after = Table(Document(self.path, self._document.spliced(self._edits)))
        if after.is_all_quoted != self._table.is_all_quoted:
            raise BuildError(
                "every cell would be in quotes, which would then be taken for a spreadsheet's",
                "add a comment line that starts with #",
                self.path,
            )
        changes.apply()

    def _upgrade(self) -> None:
        if self._table.version == VERSION or self._is_upgraded:
            return
        self._is_upgraded, cell = True, self._cell(version_line(KIND, VERSION), 1)
        if row := self._table.version_row:
            self._edits.append(self._document.edit(self._within_padding(row.spans[0]), cell))
            return
        # A comment that names the encoding works only on the first two lines.
        line = 3 if "coding:" in self._document.text(self._document.line_span(2)) else 1
        self._edits.insert(0, self._document.insertion(self._document.offset(line), f"{cell}\n"))

    def _within_padding(self, span: Span) -> Span:
        text = self._document.text(span)
        start = span.end - len(text.lstrip().encode())
        return Span(start, start + len(text.strip().encode()))

    def _cell(self, text: str, line: int | None) -> str:
        if re.search(r"[\t\r\n]", text):
            hint = "test text with a tab or a line break in test/tests.json instead"
            raise BuildError(f"{text!r} does not fit in a cell", hint, self.path, line)
        self._document.encoded(text, line or 1)
        needs_quotes = self._table.is_all_quoted or unquoted(text, False) != text
        return '"' + text.replace('"', '""') + '"' if needs_quotes else text

    def _unreadable(self, text: str, line: int | None) -> BuildError:
        hint = "give it an input that does not start with #"
        message = f'"{text}" would not be read back as a test'
        return BuildError(message, hint, self.path, line)
