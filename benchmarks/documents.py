"""Reading dictionaries and lexicons with their spans, in each form that they may be saved in.

    python benchmarks/documents.py FILE...

For each file it prints the time to read it and to list its entries. It then checks that writing it
back gives the same bytes, and that seeded random splices change nothing outside their spans.
"""

from __future__ import annotations

import random
import sys
import time
from collections.abc import Iterator
from pathlib import Path

from measure import print_table

from apertium_build.sources import dix, lexc
from apertium_build.support.document import Document
from apertium_build.support.spans import Span

SPLICES = 20


def splices_are_exact(document: Document, spans: list[Span]) -> bool:
    chosen = sorted(random.Random(0).sample(spans, min(len(spans), SPLICES)))
    expected = document.saved
    for span in reversed(chosen):
        start, end = document.saved_span(span)
        if expected[start:end].decode(document.encoding).split() != document.text(span).split():
            return False
        expected = expected[:start] + "x".encode(document.encoding) + expected[end:]
    spliced = document.spliced(document.edit(span, "x") for span in chosen)
    return spliced == expected and document.spliced([]) == document.saved


def rows(paths: list[Path], failures: list[Path]) -> Iterator[list[object]]:
    for path in paths:
        start = time.process_time()
        file = lexc.load(path) if path.suffix.lower() == ".lexc" else dix.read(path)
        read = time.process_time()
        spans = [entry.span for entry in file.entries()]
        listed = time.process_time()
        document = file.documents[0] if isinstance(file, lexc.Lexicon) else file.document
        if not splices_are_exact(document, spans):
            failures.append(path)
        times = (f"{1000 * seconds:.0f} ms" for seconds in (read - start, listed - read))
        yield [path.name, len(spans), *times, "no" if path in failures else "yes"]


if __name__ == "__main__":
    failed: list[Path] = []
    heading = ["File", "Entries", "Read", "List", "Exact"]
    print_table(heading, rows(list(map(Path, sys.argv[1:])), failed))
    sys.exit(bool(failed))
