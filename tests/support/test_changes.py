"""Splicing edits into files as people save them, all together or not at all."""

import os
import random
from itertools import pairwise

import pytest
from helpers.commands import run

from apertium_build.support.changes import Changes
from apertium_build.support.document import Document
from apertium_build.support.errors import BuildError
from apertium_build.support.spans import Span
from apertium_build.support.text import read_text, unsaved

WAYS = [
    ("utf-8", ""),
    ("utf-8", "\ufeff"),
    ("utf-16-le", "\ufeff"),
    ("utf-16-be", '\ufeff<?xml version="1.0" encoding="UTF-16"?>'),
    ("latin-1", '<?xml version="1.0" encoding="ISO-8859-1"?>'),
]


@pytest.mark.parametrize("seed", range(60))
def test_a_splice_changes_only_its_span(seed):
    chance = random.Random(seed)
    (encoding, head), end = chance.choice(WAYS), chance.choice(["\n", "\r\n", "\r"])
    letters = "ab é\t\n" + ("" if encoding == "latin-1" else "қ𐌰")
    before, old, after, new = (
        "".join(chance.choices(letters, k=chance.randrange(9))) for _ in "1234"
    )
    before, after = f"x\n{before}" if seed % 2 else f"x{before}", f"{after}y\nz"

    def saved(middle):
        return (head + (before + middle + after).replace("\n", end)).encode(encoding)

    document = Document("a.dix", saved(old))
    stop = len(document.data) - len(after.encode()) - 1
    span = Span(stop - len(old.encode()), stop)
    assert document.text(span) == old
    assert document.offset(*document.position(stop)) == stop
    assert document.spliced([]) == document.saved
    assert document.spliced([document.edit(span, new)]) == saved(new)


def test_a_stray_carriage_return_ends_no_line_and_stays():
    document = Document("a.dix", b"a\rb\nc\nd\n")
    assert document.line_of(document.data.index(b"c")) == 2
    assert document.spliced([document.edit(Span(2, 3), "x\ny")]) == b"a\rx\ny\nc\nd\n"


@pytest.fixture
def both(tmp_path):
    changes = Changes()
    for name in "ab":
        (tmp_path / name).write_text("old\n")
        changes.replace(changes.document(tmp_path / name), Span(0, 3), "new")
    return changes


def texts(folder):
    return {path.name: path.read_text() for path in folder.iterdir()}


def test_a_file_that_changed_since_it_was_read_stops_all_edits(tmp_path, both):
    assert both.diff().count("-old\n+new\n") == 2
    (tmp_path / "b").write_text("old\nmine\n")
    with pytest.raises(BuildError, match="was changed while the command ran"):
        both.apply()
    assert texts(tmp_path) == {"a": "old\n", "b": "old\nmine\n"}


def test_a_failed_write_puts_the_other_files_back(tmp_path, both, monkeypatch):
    replace = os.replace

    def failing(source, target):
        if target.name == "b":
            raise OSError(28, "No space left on device")
        replace(source, target)

    monkeypatch.setattr(os, "replace", failing)
    with pytest.raises(OSError, match="No space"):
        both.apply()
    assert texts(tmp_path) == {"a": "old\n", "b": "old\n"}


def test_edits_that_overlap_are_refused(tmp_path, both):
    both.replace(both.document(tmp_path / "a"), Span(1, 2), "x")
    with pytest.raises(BuildError, match="overlap"):
        both.apply()


def test_readers_see_unsaved_text_only_within_the_block(tmp_path):
    (tmp_path / "a").write_text("saved\n")
    with unsaved({tmp_path / "a": b"typed"}):
        assert read_text(tmp_path / "a") == "typed\n"
    assert read_text(tmp_path / "a") == "saved\n"


@pytest.mark.parametrize("seed", range(20))
def test_patch_makes_of_the_diff_what_the_edits_make(tmp_path, seed):
    chance, path, changes = random.Random(seed), tmp_path / "a", Changes()
    path.write_text("".join(chance.choices(["<e/>\n", "b\n", "\n"], k=300)))
    document = changes.document(path)
    cuts = sorted(chance.sample(range(len(document.data) - 9), 12))
    for start, limit in pairwise(cuts):
        span = Span(start, min(limit, start + chance.randrange(9)))
        changes.replace(document, span, chance.choice(["", "x", "x\n", "\ny\nz"]))
    changes.insert(document, len(document.data), "last\n")
    assert changes.diff().count("\n-") < 60
    run("patch", "--fuzz=0", path, stdin=changes.diff())
    assert [path.read_bytes()] == list(changes.results().values())
