"""The changed lines of a text, grouped by their edits. They wait on disk, however many they are."""

from __future__ import annotations

import sqlite3
from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

from apertium_build.measure.diff.edits import Edit, edits
from apertium_build.measure.diff.text import Line

_TABLES = """
CREATE TABLE line (number INTEGER PRIMARY KEY, source, old, new);
CREATE TABLE edit (old, new, line, old_start, old_end, new_start, new_end, gain);
CREATE INDEX by_words ON edit (old, new, line);
"""
_GROUPS = """
SELECT old, new, count(*), count(DISTINCT line),
  count(DISTINCT CASE WHEN gain > 0 THEN line END), count(DISTINCT CASE WHEN gain < 0 THEN line END)
FROM edit
GROUP BY old, new ORDER BY count(*) DESC, min(rowid) LIMIT ?
"""
_EXAMPLES = """
SELECT number, source, line.old, line.new, old_start, old_end, new_start, new_end, min(edit.rowid)
FROM edit JOIN line ON number = edit.line WHERE edit.old = ? AND edit.new = ?
GROUP BY edit.line ORDER BY edit.line LIMIT ?
"""


class Example(NamedTuple):
    """A line of the text, its two translations, and one edit in them."""

    line: int
    source: str
    old: str
    new: str
    edit: Edit


@dataclass
class Change:
    """One edit, made so many `times` in so many `lines`. It began in the stage `stage`."""

    old: str
    new: str
    times: int
    lines: int
    examples: list[Example]
    stage: str = ""
    command: str = ""
    # How many of those lines came nearer to their reference, and how many went further from it.
    better: int = 0
    worse: int = 0

    def as_json(self) -> dict[str, object]:
        examples = [
            {"line": line, "source": source, "old": old, "new": new}
            | {"old_span": edit.old_span, "new_span": edit.new_span}
            for line, source, old, new, edit in self.examples
        ]
        return {**vars(self), "examples": examples}


class Changes:
    def __init__(self) -> None:
        self.lines = self.changed_lines = 0
        self.gained, self.lost = Counter[str](), Counter[str]()
        self._database = sqlite3.connect("")  # A file with no name, which goes when we do.
        self._database.executescript(_TABLES)

    def close(self) -> None:
        self._database.close()

    def add(self, line: Line, old: str, new: str, gain: float = 0) -> None:
        self.lines += 1
        if old == new:
            return
        self.changed_lines += 1
        self._database.execute("INSERT INTO line VALUES (?, ?, ?, ?)", (*line, old, new))
        for edit in edits(old, new):
            row = (*edit.key, line.number, *edit.old_span, *edit.new_span, gain)
            self._database.execute("INSERT INTO edit VALUES (?, ?, ?, ?, ?, ?, ?, ?)", row)
            gained, lost = edit.marks()
            self.gained.update(gained)
            self.lost.update(lost)

    def count(self) -> int:
        """How many different changes there are."""
        query = "SELECT count(*) FROM (SELECT DISTINCT old, new FROM edit)"
        return int(self._database.execute(query).fetchone()[0])

    def most_frequent(self, most: int | None, most_examples: int | None) -> list[Change]:
        changes = []
        groups = self._database.execute(_GROUPS, (most or -1,)).fetchall()
        for *key, times, lines, better, worse in groups:
            rows = self._database.execute(_EXAMPLES, (*key, most_examples or -1))
            examples = [
                Example(number, source, old, new, Edit(old[a:b], new[c:d], (a, b), (c, d)))
                for number, source, old, new, a, b, c, d, _ in rows
            ]
            # Small letters sort last, so a word is shown as it is inside a sentence.
            old, new = max((each.edit.old, each.edit.new) for each in examples)
            changes.append(Change(old, new, times, lines, examples, better=better, worse=worse))
        return changes
