"""The table of words that `missing` writes and `add --from` reads, as a spreadsheet saves it."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from apertium_build.support.errors import BuildError
from apertium_build.support.text import read_text

VERSION = 1
COLUMNS = ("word", "translation", "pos", "like", "translation like")
_MARK = "# apertium-build words"
_OTHER_NAMES = {"lemma": "word", "part of speech": "pos", "tag": "pos", "tags": "pos"}
_MOST_TITLE_ROWS = 6
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


class Row(NamedTuple):
    """Its words and their models are in the order of the package's languages."""

    line: int
    words: list[str]
    # It is for the word of this language; the other word's follows from it.
    pos: str
    number: int
    like: list[str]
    fault: str = ""


def read_table(path: Path, languages: Sequence[str]) -> list[Row]:
    """A row near the top may name the columns. Without one, they are `COLUMNS`."""
    records = _records(path)
    columns = list(COLUMNS) if len(languages) == 2 else ["word", "pos", "like"]
    known = {**_OTHER_NAMES, **dict(zip(languages, COLUMNS, strict=False))}
    for at, (_, cells) in enumerate(records[:_MOST_TITLE_ROWS]):
        _check_version(cells, path)
        names = [" ".join(cell.lower().replace("_", " ").split()) for cell in cells]
        names = [known.get(name, name) for name in names]
        is_heading = "translation" in names if len(languages) == 2 else not at or len(names) > 1
        if "word" in names and is_heading:
            columns, records = names, records[at + 1 :]
            break
    return [
        _row(line, dict(zip(columns, cells, strict=False)), languages)
        for line, cells in records
        if not cells[0].startswith("#")
    ]


def table_text(heading: Sequence[str], rows: Iterable[Sequence[object]], path: Path | None) -> str:
    """Cells are parted by tabs, or for a .csv by commas."""
    is_csv = bool(path and path.suffix.lower() == ".csv")
    text = io.StringIO()
    writer = csv.writer(text, delimiter="," if is_csv else "\t", lineterminator="\n")
    writer.writerow([*heading, f"{_MARK} {VERSION}"])
    # A spreadsheet would run a cell that starts like a formula.
    writer.writerows([re.sub(r"^(?=[=+@-])", " ", str(cell)) for cell in row] for row in rows)
    # Without this mark, some spreadsheets take a .csv for Latin-1.
    return ("\ufeff" if is_csv else "") + text.getvalue()


def _records(path: Path) -> list[tuple[int, list[str]]]:
    """Each row that is not empty, with the line on which it starts."""
    if path.is_file() and path.read_bytes().startswith(_WORKBOOKS):
        hint = "in the spreadsheet, save it as CSV or as tab-separated text, in UTF-8"
        raise BuildError("this is a workbook, not a table of text", hint, path)
    text = re.sub(r"\Asep=(.)\n", "\n", read_text(path))
    lines = (re.sub(r'"[^"]*"', "", line) for line in text.split("\n") if line[:1] != "#")
    first = next((line for line in lines if re.search("[\t;,]", line)), "")
    delimiter = "\t" if "\t" in first else ";" if ";" in first else ","
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=delimiter != "\t")
    records, line = [], 1
    try:
        for cells in reader:
            if any(each.strip() for each in cells):
                records.append((line, [each.strip() for each in cells]))
            line = reader.line_num + 1
    except csv.Error:
        raise BuildError(
            "this row cannot be read", "close its quotation marks", path, line
        ) from None
    return records


def _check_version(cells: Sequence[str], path: Path) -> None:
    for version in (cell.removeprefix(_MARK).strip() for cell in cells if cell.startswith(_MARK)):
        if not version.isdecimal() or int(version) > VERSION:
            message = f"this table has version {version}, which a newer apertium-build wrote"
            raise BuildError(message, "upgrade apertium-build", path, 1)


def _row(line: int, cells: dict[str, str], languages: Sequence[str]) -> Row:
    words = [cells.get(name, "") for name in COLUMNS[: len(languages)]]
    like = [cells.get(name, "") for name in COLUMNS[3 : 3 + len(languages)]]
    code, fault = cells.get("language") or languages[0], ""
    if code not in languages:
        fault = f'its language is "{code}", but this package has {" and ".join(languages)}'
    elif any("\n" in each for each in words):
        fault = "a cell goes on over several lines; a quotation mark may be missing"
    if code == languages[-1] and len(languages) == 2:
        return Row(line, words[::-1], cells.get("pos", ""), 1, like[::-1], fault)
    return Row(line, words, cells.get("pos", ""), 0, like, fault)
