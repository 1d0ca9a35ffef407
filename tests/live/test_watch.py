"""`apertium-build watch`, and how saves are noticed."""

import time
from contextlib import closing

import pytest
from helpers.commands import cli
from helpers.daily import BIDIX, CAT_DIX, PAIR, SECTION, Running, examples
from helpers.tiny import edit, write

from apertium_build.live import saves

TALLY = r"\d of \d tests pass"


def test_each_save_in_the_pair_or_a_language_gives_its_news(tmp_path):
    top = examples(tmp_path)
    edit(top / BIDIX, SECTION, SECTION + "<e>")
    with Running(top / PAIR / "test", "watch") as watch:
        assert "the build failed" in watch.said(r"eng-cat\.dix:\d+: error: ")
        edit(top / BIDIX, SECTION + "<e>", SECTION)
        assert "apertium-eng-cat.eng-cat.dix: built in" in watch.said("1 of 1 tests pass")

        edit(top / CAT_DIX, '<e lm="casa">', '<e lm="casa" i="yes">')
        assert "actual:   la #casa vermella" in watch.said("0 of 1 tests pass")

        edit(top / BIDIX, "<r>jardí<", "<r>jardi\u0301<")
        news = watch.said(TALLY)
        assert "[normal-form]" in news and "(1 new)" in news
        assert "eng-cat.tsv:1: still fails" in news and "actual:" not in news

        write(top / PAIR / "test/cat-eng.tsv", "el gat\tthe cat\n")
        assert "[normal-form]" not in watch.said("1 of 2 tests pass")


def test_watch_outside_a_package_says_where_to_run_it(tmp_path):
    assert "no SConstruct here" in cli("watch", cwd=tmp_path, ok=False).stderr


@pytest.fixture
def folder(tmp_path):
    for name in ("a.dix", "parts/b.dix", ".deps/c", "built.txt"):
        write(tmp_path / name, "old")
    return tmp_path


def following(folder, roots):
    watcher = saves.Saves()
    watcher.follow(roots, [folder / "a.dix"], {folder / "built.txt"}, time.time_ns())
    return closing(watcher)


def test_only_what_a_person_saved_counts(folder):
    with following(folder, [folder]) as watcher:
        (folder / "a.dix").read_text()
        for name in (".a.dix.swp", "a.dix~", "#a.dix#", ".deps/c", "built.txt", "a.bin"):
            write(folder / name, "noise")
        write(folder / "parts/b.dix", "newer")
        assert watcher.wait() == [folder / "parts/b.dix"]
        write(folder / ".new", "saved by renaming")
        (folder / ".new").replace(folder / "a.dix")
        assert watcher.wait() == [folder / "a.dix"]
        (folder / "a.dix").unlink()
        assert watcher.wait() == [folder / "a.dix"]


def test_a_source_is_noticed_where_no_event_comes(folder):
    with following(folder, []) as watcher:
        write(folder / "a.dix", "newer")
        assert watcher.wait() == [folder / "a.dix"]


def test_a_save_during_the_first_build_is_not_lost(folder):
    with closing(saves.Saves()) as watcher:
        started = (folder / "a.dix").stat().st_mtime_ns - 1
        watcher.follow([folder], [folder / "a.dix"], (), started)
        assert watcher.wait() == [folder / "a.dix"]
