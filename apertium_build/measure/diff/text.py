"""A text of any size, read a piece at a time."""

from __future__ import annotations

import io
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from apertium_build.pipeline.coverage import decomposed_letters
from apertium_build.support.errors import BuildError, Problem
from apertium_build.support.text import clean, encoding_of

# Every piece starts the programs anew, and the pieces in hand are all that memory holds.
_PIECE = 2**18


class Line(NamedTuple):
    number: int
    text: str


def pieces(path: Path) -> Iterator[list[Line]]:
    """The lines that are not blank, with the spaces in them evened out."""
    with open(path, "rb") as file:
        encoding = encoding_of(file.peek(512), path)
        reader, before = io.TextIOWrapper(file, encoding, "surrogateescape"), 0
        try:
            while lines := reader.readlines(_PIECE):
                numbered = enumerate(_cleaned(lines, path, before), before + 1)
                if piece := [
                    Line(n, " ".join(line.split())) for n, line in numbered if line.strip()
                ]:
                    yield piece
                before += len(lines)
        except UnicodeError:
            message = f"this is not valid {encoding.upper()}"
            raise BuildError(message, "save the file as UTF-8", path) from None


def references(text: Path, reference: Path) -> Iterator[str]:
    """The reference of each line that `pieces` gives. Blank lines count in neither file."""
    counts = [sum(map(len, pieces(path))) for path in (text, reference)]
    if counts[0] != counts[1]:
        message = "the text has {:,} lines, and this reference has {:,}".format(*counts)
        raise BuildError(message, "give it one line for each line of the text", reference)
    return (line.text for piece in pieces(reference) for line in piece)


def normal_form_warnings(path: Path) -> list[Problem]:
    """A warning about the first line whose accents are typed apart from their letters."""
    for line in (line for piece in pieces(path) for line in piece):
        if found := decomposed_letters(line.text, path):
            return [found[0]._replace(line=line.number)]
    return []


def _cleaned(lines: list[str], path: Path, before: int) -> list[str]:
    # The blank lines keep `clean` from taking the text for a declaration of its encoding.
    data = f"\n\n\n{''.join(lines)}".replace("\ufeff", "").encode(errors="surrogateescape")
    try:
        return clean(b"." + data, path).decode().split("\n")[3:-1]
    except BuildError as error:
        found = error.problems[0]
        raise BuildError.of([found._replace(line=before + (found.line or 4) - 3)]) from None
