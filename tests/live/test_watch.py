"""`apertium-build watch`, and how saves are noticed."""

import shutil
import time
from contextlib import closing

import pytest
from helpers import tiny
from helpers.commands import cli
from helpers.daily import BIDIX, CAT_DIX, PAIR, SECTION, Running, examples
from helpers.tiny import edit, write

from apertium_build.live import saves
from apertium_build.plan.outcome import Footprint

TALLY = r"\d of \d tests pass"


@pytest.mark.slow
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
        assert "[normal-form]" in news and "3 warnings (2 new)" in news
        assert "eng-cat.tsv:1: still fails" in news and "actual:" not in news

        write(top / PAIR / "test/cat-eng.tsv", "el gat\tthe cat\n")
        assert "[normal-form]" not in watch.said("1 of 2 tests pass")


def test_watch_outside_a_package_says_where_to_run_it(tmp_path):
    assert "no SConstruct here" in cli("watch", cwd=tmp_path, ok=False).stderr


@pytest.mark.slow
def test_files_that_only_the_sconstruct_reads_and_a_language_that_comes_later(tmp_path):
    pair = tiny.checkouts(tmp_path)
    (tmp_path / "apertium-bbb").rename(tmp_path / "away")
    write(tmp_path / "settings/needed", "0.2")
    edit(
        pair / "SConstruct",
        '"apertium-aaa>=0.2"',
        '"apertium-aaa>=" + open("../settings/needed").read()',
    )
    with Running(pair, "watch") as watch:
        watch.said("apertium-bbb is needed but was not found")
        (tmp_path / "away").rename(tmp_path / "apertium-bbb")
        watch.said("built in")
        write(tmp_path / "settings/needed", "9")
        watch.said("apertium-aaa>=9 is needed")
        edit(pair / "SConstruct", "env.Pair", "env.Pair Pair")
        watch.said("SyntaxError")
        edit(pair / "SConstruct", "env.Pair Pair", "env.Pair")
        watch.said("apertium-aaa>=9 is needed")


@pytest.fixture
def folder(tmp_path):
    for name in ("a.dix", "test/b.tsv", ".deps/c", "built.bin", "notes.txt"):
        write(tmp_path / name, "old")
    return tmp_path


def footprint(folder):
    def paths(*names):
        return frozenset(str(folder / name) for name in names)

    return Footprint(
        files=paths("a.dix", "not/yet.acx"),
        folders=paths(""),
        trees=paths("test"),
        built=paths("built.bin"),
        present=paths("a.dix", "built.bin"),
    )


@pytest.fixture
def watcher(folder):
    with closing(saves.Saves()) as watcher:
        watcher.follow(footprint(folder), time.time_ns())
        yield watcher


def test_only_what_a_build_or_a_test_reads_counts(folder, watcher):
    (folder / "a.dix").read_text()
    for name in (".a.dix.swp", "a.dix~", "#a.dix#", ".deps/c", "notes.txt", "test/b.tsv~"):
        write(folder / name, "noise")
    write(folder / "test/b.tsv", "newer")
    assert watcher.wait() == [folder / "test/b.tsv"]
    write(folder / ".new", "saved by renaming")
    (folder / ".new").replace(folder / "a.dix")
    assert watcher.wait() == [folder / "a.dix"]
    for name in ("a.dix", "built.bin"):
        (folder / name).unlink()
        assert watcher.wait() == [folder / name]
    write(folder / "not/yet.acx", "new")
    assert folder / "not/yet.acx" in watcher.wait()


def test_a_folder_that_is_removed_and_made_again(folder, watcher):
    shutil.rmtree(folder / "test")
    write(folder / "test/b.tsv", "again")
    assert watcher.wait() == [folder / "test/b.tsv"]
    watcher.follow(footprint(folder), time.time_ns())
    write(folder / "test/c.tsv", "new")
    assert watcher.wait() == [folder / "test/c.tsv"]


@pytest.mark.parametrize("is_first_build", [True, False])
@pytest.mark.parametrize("name", ["a.dix", "made.spellrelax", "built.bin"])
def test_a_change_during_a_build_is_not_lost(folder, name, is_first_build):
    with closing(saves.Saves()) as watcher:
        if not is_first_build:
            watcher.follow(footprint(folder), time.time_ns())
        started = max(path.stat().st_ctime_ns for path in folder.rglob("*"))
        time.sleep(0.02)  # A tick of the file system's clock.
        write(folder / "built.bin", "the build's own work")
        (folder / name).unlink() if name == "built.bin" else write(folder / name, "saved")
        watcher.follow(footprint(folder), started)
        assert watcher.wait() == [folder / name]


def test_a_build_that_touches_its_own_source_does_not_go_on_for_ever(folder, watcher):
    for _ in range(5):
        started = time.time_ns()
        write(folder / "a.dix", "old")
        watcher.follow(footprint(folder), started)
    write(folder / "test/b.tsv", "newer")
    assert watcher.wait() == [folder / "test/b.tsv"]
