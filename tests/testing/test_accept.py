"""`scons test --accept`, and adding a test."""

import os

import pytest
from helpers.commands import run, scons
from helpers.daily import commit
from helpers.sed_modes import corpus, sed_package, statuses
from helpers.tiny import edit, stamps, write

from apertium_build.support.errors import BuildError
from apertium_build.testing.accept import accept, add_tests
from apertium_build.testing.suite import run_tests


@pytest.fixture
def root(tmp_path):
    return sed_package(tmp_path)


def accept_all(root):
    """The tests are committed first, or those that never passed would become goals."""
    commit(root)
    return accept(root, run_tests(root))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("encoding", "mark", "end"),
    [
        ("utf-8", "", "\n"),
        ("utf-8", "\ufeff", "\r\n"),
        ("utf-16-le", "\ufeff", "\r\n"),
        ("utf-16-be", "\ufeff", "\r"),
        ("latin-1", "# -*- coding: latin-1 -*-\n", "\n"),
    ],
)
def test_only_the_expected_outputs_change(root, encoding, mark, end):
    def saved(dog, empty, alone):
        lines = ["# input\toutput\tnotes", f"dog \t {dog} \ta note\t", "", "# é\t\t", "cat\tgat"]
        lines += [f"a dog\t{empty}", f"the cat{alone}"]
        return (mark + end.join(lines)).encode(encoding)

    path = root / "test/odd.TSV"
    path.write_bytes(saved("wrong", "", ""))
    assert statuses(root) == ["failed", "passed", "failed", "new"]
    said = str(accept_all(root))
    assert path.read_bytes() == saved("goç", "a goç", "\tthe gat")
    assert "accepted\n  input:    dog\n  was:      wrong\n  now:      goç\n" in said
    assert said.endswith("recorded\n  input:    the cat\n  now:      the gat")
    assert statuses(root) == ["passed"] * 4
    assert str(accept_all(root)) == "There is nothing to accept."


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ('"cat"\t"x"\n"a ""cat"""\t"y"\n', '"cat"\t"gat"\n"a ""cat"""\t"a ""gat"""\n'),
        ('"cat"\tx\n#cat\t#y\n', '"cat"\t"gat"\n#cat\t#gat\n'),
        ('"""a""""cat"""\tx\nb\tb\n', '"""a""""cat"""\t"""a""""gat"""\nb\tb\n'),
    ],
)
def test_quotes_are_written_as_they_are_read(root, before, after):
    write(root / "test/odd.tsv", before)
    accept_all(root)
    assert (root / "test/odd.tsv").read_text("utf-8") == after
    assert statuses(root) == ["passed"] * 2


def test_what_cannot_be_recorded_is_refused_and_the_rest_is_kept(root):
    write(root / "first.sed", "s/cat/a\\tb/; s/fish/ŋ/; /die/Q3\n")
    path = root / "test/odd.tsv"
    before = "# -*- coding: latin-1 -*-\ncat\tx\nfish\tx\ndie\tx\ndog\tx\n"
    write(path, before)
    accepted = accept_all(root)
    assert [each.line for each in accepted.refused] == [2, 3]
    assert path.read_text("latin-1") == before.replace("dog\tx", "dog\tgoç")


def test_a_link_and_permissions_stay_and_a_read_only_file_is_refused(root):
    write(root / "kept.tsv", "cat\tx\n")
    (root / "test/odd.tsv").symlink_to("../kept.tsv")
    (root / "kept.tsv").chmod(0o444)
    assert "read-only" in accept_all(root).refused[0].message
    (root / "kept.tsv").chmod(0o660)
    accept_all(root)
    assert (root / "kept.tsv").read_text() == "cat\tgat\n"
    assert (root / "kept.tsv").stat().st_mode & 0o777 == 0o660


def test_one_result_is_accepted_though_its_line_has_moved(root):
    path = root / "test/odd.tsv"
    write(path, "cat\tx\ndog\tx\nfish\tx\n")
    commit(root)
    _, dog, fish = run_tests(root)
    write(path, "# new\ncat\tx\ndog\tx\nfish\tedited\n")
    assert "has changed since" in accept(root, [dog, fish]).refused[0].message
    assert path.read_text("utf-8") == "# new\ncat\tx\ndog\tgoç\nfish\tedited\n"


def test_a_sentence_is_added_once(root):
    assert [each.line for each in add_tests(root, "odd", {"cat": "gat", "a": "a"})] == [1, 2]
    assert add_tests(root, "odd", {"cat": "gat"}) == []
    (root / "test/even.TSV").write_bytes(b"a\tb\r\nc\td")
    commit(root)
    assert [each.line for each in add_tests(root, "even", {"e": "f", "c": "new"})] == [2, 3]
    assert (root / "test/even.TSV").read_bytes() == b"a\tb\r\nc\tnew\r\ne\tf\r\n"
    for name, text in [("../odd", "a"), ("odd", "a\nb"), ("odd", ""), ("odd", "# a")]:
        with pytest.raises(BuildError):
            add_tests(root, name, {text: ""})


def test_only_the_entries_of_changed_and_new_lines_are_written(root):
    corpus(root, "cat\ndog\n^a/b/c$\n")
    accept_all(root)
    first, last = (root / f"test/main-{name}-expected.txt" for name in ("unknown", "unknown2"))
    edit(first, "] dog", "] stale")
    edit(first, "/b/c", "/c/b/c")
    edit(last, "/b/c", "/x")
    before = first.read_bytes()
    assert [each.line for each in accept_all(root).changed] == [3]
    assert first.read_bytes() == before
    assert statuses(root) == ["passed"] * 3


@pytest.mark.parametrize("structure", ["flat", "nested"])
def test_regtest_files_are_as_apertium_regtest_writes_them(root, structure):
    def expected():
        paths = (each for each in root.glob("test/**/*.txt") if "expected" in str(each))
        return {path: path.read_bytes() for path in paths}

    corpus(root, "one cat\nthe dog\nold\nfish\n", structure=structure)
    assert len(accept_all(root).changed) == 4
    write(root / "test/main-input.txt", "one cat\nthe dog\nfish\na\nb\ntwo\\nlines\n")
    write(root / "first.sed", "s/cat/mix/\n")
    assert "1 of the expected outputs belong to no line" in run_tests(root)[0].remarks[0].message
    accepted = accept_all(root)
    assert (len(accepted.changed), list(accepted.dropped.values())) == (4, [1])
    ours = expected()
    assert "6/6 (100.0%) tests pass" in run("apertium-regtest", "test", cwd=root).output
    for path in ours:
        path.unlink()
    run("apertium-regtest", "test", cwd=root)
    assert len(ours) == 2
    assert expected() == ours


def test_a_regtest_file_keeps_its_encoding_and_its_other_entries(root):
    corpus(root, "cat\ndog\n")
    accept_all(root)
    path = root / "test/main-unknown2-expected.txt"
    text = "A comment\r\n" + path.read_text("utf-8").replace("\n", "\r\n")
    path.write_bytes(text.encode("utf-16"))
    write(root / "first.sed", "s/cat/mix/; s/dog/ca/\n")
    accept(root, run_tests(root)[:1])
    assert path.read_bytes() == text.replace("] gat", "] mix").encode("utf-16")
    assert statuses(root) == ["passed", "failed"]


@pytest.mark.parametrize("written", [0, 1, 2])
def test_an_interruption_leaves_the_files_of_a_corpus_all_old_or_all_new(
    root, monkeypatch, written
):
    corpus(root, "cat\n")
    accept_all(root)
    write(root / "test/odd.tsv", "cat\tgat\n")
    run_tests(root)
    write(root / "first.sed", "s/cat/mix/\n")
    results, replace, done = run_tests(root), os.replace, []
    before = {path: path.read_text() for path in root.glob("test/*")}

    def interrupted(source, target):
        done.append(target)
        if len(done) == written + 1:
            raise KeyboardInterrupt
        replace(source, target)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(os, "replace", interrupted)
        accept(root, results)
    accepted = done[:2] if written == 2 else []
    assert {path: path.read_text() for path in root.glob("test/*")} == {
        path: text.replace("gat", "mix") if path in accepted else text
        for path, text in before.items()
    }
    assert statuses(root) == ["passed" if written == 2 else "failed", "failed"]


@pytest.mark.slow
def test_scons_accepts_only_the_mode_file_or_line_that_is_named(pair):
    write(pair / "test/eng-cat.tsv", "the garden\tel jardí\nthe dog\n")
    write(pair / "test/cat-eng.tsv", "el gos\twrong\nel gat\twrong\n")
    commit(pair)
    edit(pair / "apertium-eng-cat.eng-cat.dix", "<r>jardí<", "<r>gat<")
    before = stamps(pair / "test")
    assert 'did you mean "eng-cat"' in scons(pair, "test", "--accept", "eng-kat", ok=False).output
    assert stamps(pair / "test") == before
    assert "2 of 2 tests pass" in scons(pair, "test", "--accept", "eng-cat").output
    assert (pair / "test/eng-cat.tsv").read_text() == "the garden\tel gat\nthe dog\tel gos\n"
    assert "record it: scons test --accept" in scons(pair, "test", ok=False).output
    assert "no test on this line" in scons(pair, "test", "test/cat-eng.tsv:3", ok=False).output
    assert "1 of 1 tests pass" in scons(pair, "test", "--accept", "test/cat-eng.tsv:1").output
    assert (pair / "test/cat-eng.tsv").read_text() == "el gos\tthe dog\nel gat\twrong\n"
    assert "2 of 2 tests pass" in scons(pair, "test", "--accept", "test/cat-eng.tsv").output
