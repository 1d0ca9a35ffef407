"""test/tests.json as the newest apertium-regtest reads it, and runtimes that go wrong."""

import json
import os

import pytest
from helpers.commands import run, translate
from helpers.tiny import edit, mode, write

from apertium_build.pipeline.stages import Pipeline, Stage, StageError
from apertium_build.testing.accept import accept
from apertium_build.testing.regtest_files import read_corpora
from apertium_build.testing.results import describe
from apertium_build.testing.suite import run_tests


def package(root, stages, inputs, **settings):
    """One corpus for each of `inputs`, on a mode of these stages."""
    write(root / "modes.xml", f"<modes>{mode('odd', *stages)}</modes>")
    listed = {name: {"input": f"{name}.txt", "mode": "odd", **settings} for name in inputs}
    write(root / "test/tests.json", json.dumps(listed))
    for name, text in inputs.items():
        write(root / f"test/{name}.txt", text)


def record(root):
    accept(root, run_tests(root))


def statuses(root):
    return [result.status for result in run_tests(root)]


def test_the_minimum_is_of_all_corpora_together(tmp_path, monkeypatch):
    package(tmp_path, [("cat",)], {"big": "a\nb\nc\n", "small": "d\n"})
    record(tmp_path)
    edit(tmp_path / "test/small-unknown-expected.txt", "] d", "] x")
    for minimum, status in [("75", "tolerated"), ("76", "failed")]:
        monkeypatch.setenv("AP_REGTEST_MIN", minimum)
        assert statuses(tmp_path) == ["passed"] * 3 + [status]
        run("apertium-regtest", "test", cwd=tmp_path, ok=status == "tolerated")


@pytest.mark.parametrize(
    ("sort", "status"),
    [(True, "passed"), (["unknown"], "passed"), (["morph"], "failed"), (False, "failed")],
)
def test_sort_disregards_the_order_of_readings(tmp_path, sort, status):
    package(tmp_path, [("cat",)], {"a": "^x/b<n>/a\\/c<v>$ [z/y]\n"}, sort=sort)
    record(tmp_path)
    path = tmp_path / "test/a-unknown-expected.txt"
    head, _, rest = path.read_text().partition("^")
    write(path, f"{head}^x/a\\/c<v>/b<n>${rest.partition('$')[2]}")
    assert statuses(tmp_path) == [status]


def test_stages_have_their_newest_names_unless_the_files_have_the_former(tmp_path):
    package(tmp_path, [("lsx-proc", "a.bin"), ("lsx-proc -p", "b.bin")], {"a": "x\n"})
    assert list(read_corpora(tmp_path)[0].stages) == ["autoseq", "postgen"]
    write(tmp_path / "test/a-autoseq2-expected.txt", "")
    assert list(read_corpora(tmp_path)[0].stages) == ["autoseq", "autoseq2"]


def test_gold_matches_are_counted(tmp_path):
    package(tmp_path, [("cat",)], {"a": "x\ny\nz\n"})
    record(tmp_path)
    text = (tmp_path / "test/a-unknown-expected.txt").read_text()
    gold = text.replace("] x", "] x [/option]").replace("] y", "] better [/option]")
    write(tmp_path / "test/a-unknown-gold.txt", gold.replace("] z", "]"))
    assert describe("a", run_tests(tmp_path)).endswith("1 of 2 match their gold translation")


@pytest.mark.parametrize(
    ("program", "left", "said"),
    [("cat", "# x\n", "has no lines to test"), ("no-such-program", "x\n", "is not installed")],
)
def test_nothing_passes_without_being_run(tmp_path, monkeypatch, program, left, said):
    package(tmp_path, [("cat",)], {"a": "x\n"})
    record(tmp_path)
    package(tmp_path, [(program,)], {"a": left})
    monkeypatch.setenv("AP_REGTEST_MIN", "0")
    (result,) = run_tests(tmp_path)
    assert result.is_failure
    assert said in result.error
    assert not accept(tmp_path, [result]).has_written


def test_transfer_with_its_own_bidix_gives_what_apertium_gives(pair):
    """Under lttoolbox 3.8 that stage cuts tags off, and `apertium` never runs it so."""
    rules = ("apertium-eng-cat.eng-cat.t1x", "eng-cat.t1x.bin", "eng-cat.autobil.bin")
    stages = [
        ("lt-proc", "eng-cat.automorf.bin"),
        ("cg-proc -1 -n", "eng-cat.rlx.bin"),
        ("apertium-transfer", *rules),
        ("lt-proc $1", "eng-cat.autogen.bin"),
        ("lt-proc -p", "eng-cat.autopgen.bin"),
    ]
    package(pair, stages, {"a": "the red houses.\n"})
    (result,) = run_tests(pair)
    assert result.actual == translate(pair, "eng-cat", "the red houses.") == "les cases vermelles."
    assert all(each.message.startswith("apertium-transfer loses tags") for each in result.remarks)


@pytest.fixture
def flawed(tmp_path, monkeypatch):
    """A pipeline whose real stage is followed by `damage`, a sed script, when run with -z."""

    def install(damage, always=""):
        real = run("which", "apertium-pretransfer").stdout.strip()
        program = tmp_path / "bin/apertium-pretransfer"
        script = f"[ \"$1\" = -z ] && damage='{damage}' || damage='{always}'"
        write(program, f'#!/bin/sh\n{script}\n{real} "$@" | sed -z "$damage"\n')
        program.chmod(0o755)
        monkeypatch.setenv("PATH", f"{program.parent}{os.pathsep}{os.environ['PATH']}")
        package(tmp_path, [("apertium-pretransfer",)], {"a": "one\nbad\nthree\n"})
        return Pipeline(tmp_path, "odd", (Stage.of("apertium-pretransfer"),))

    return install


@pytest.mark.parametrize(
    ("damage", "fault"),
    [("/bad/Q3", "died with exit status 3"), (r"s/bad/\x06\x00\x01/", "printed memory garbage")],
)
def test_a_program_that_fails_only_under_null_flush_is_named_and_run_again(flawed, damage, fault):
    pipeline, texts = flawed(damage), ["one", "bad", "three", "bad"]
    outputs, (message,) = pipeline.run_flushed(pipeline.stages[0], texts)
    assert (outputs, message.message) == (texts, f"apertium-pretransfer {fault} under -z")
    results = run_tests(pipeline.root)
    assert [result.actual for result in results] == texts[:3]
    assert f"apertium-pretransfer {fault} on all the lines at once" in describe("", results)


def test_garbage_is_never_shown_as_a_result(flawed):
    pipeline = flawed(r"s/bad/\x06/", always=r"s/bad/\x06/")
    with pytest.raises(StageError, match="printed memory garbage\n  it was given: bad"):
        pipeline.run_batch(pipeline.stages[0], ["one", "bad"])
    results = run_tests(pipeline.root)
    assert [result.status for result in results] == ["new", "error", "new"]
    assert "\x06" not in describe("", results)
