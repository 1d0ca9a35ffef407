"""`scons test`, its two kinds of test file, and the pytest plugin."""

import json
import os
import re
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from helpers.commands import declare, run, scons, translate
from helpers.tiny import edit, mode, stamps, write
from lxml import etree

from apertium_build.pipeline.stages import Pipeline
from apertium_build.pipeline.traces import trace_each
from apertium_build.testing.accept import accept
from apertium_build.testing.results import describe
from apertium_build.testing.suite import run_tests
from apertium_build.testing.tsv_files import read_cases

BIDIX = "apertium-eng-cat.eng-cat.dix"
TESTS = "the red house\tla casa vermella\nthe garden\tel jardí\n"


def statuses(root, **options):
    return [result.status for result in run_tests(root, **options)]


def record_regtest(pair, inputs="the red house\nthe garden # a comment\n", **settings):
    corpus = {"input": "main-input.txt", "mode": "eng-cat"}
    write(pair / "test/tests.json", json.dumps({"settings": settings, "main": corpus}))
    write(pair / "test/main-input.txt", inputs)
    run("apertium-regtest", "test", cwd=pair)


def script_mode(folder, script):
    """A mode whose second stage is a shell script, both declared and built."""
    write(folder / "stage.sh", script)
    write(folder / "modes/odd.mode", "cat | sh 'stage.sh' | cat\n")
    write(folder / "modes.xml", f"<modes>{mode('odd', ('cat',), ('sh', 'stage.sh'))}</modes>")


@pytest.mark.slow
def test_a_failure_shows_expected_actual_and_the_first_stage_that_changed(pair):
    assert "there are no tests" in scons(pair, "test").output
    write(pair / "test/eng-cat.tsv", TESTS + "<a&b>\x01\tnever\n")
    assert statuses(pair) == ["passed", "passed", "failed"]
    edit(pair / BIDIX, "<r>jardí<", "<r>gat<")

    output = scons(pair, "test", "--junit=out/junit.xml", ok=False).output

    assert "test/eng-cat.tsv:2: eng-cat failed" in output
    assert "expected: el jardí\n  actual:   el gat\n  first stage that changed: bidix" in output
    assert "1 of 3 tests pass" in output
    junit = etree.parse(pair / "out/junit.xml").getroot()
    assert (junit.get("tests"), junit.get("failures")) == ("3", "2")
    garden, markup = junit.xpath("//testcase[failure]")
    assert (garden.get("file"), garden.get("line")) == ("test/eng-cat.tsv", "2")
    assert "first stage that changed: bidix" in garden[0].text
    assert markup.get("name") == "3: <a&b>\ufffd"


def test_a_workspace_tests_every_package_and_blames_the_right_one(pair):
    top = pair.parent.parent
    write(top / "SConstruct", "import apertium_build\napertium_build.Environment().Workspace()\n")
    write(top / "languages/apertium-eng/test/eng-morph.tsv", "dog\twrong\n")
    write(pair / "test/eng-cat.tsv", TESTS)
    output = scons(top, "test", ok=False, env={"LC_ALL": "C"}).output
    assert "apertium-eng-cat: 2 of 2 tests pass" in output
    assert "test failed in apertium-eng\n" in output


def test_each_line_gives_what_apertium_gives_it_alone(built):
    texts = [
        "the red",
        "house",
        "he takes",
        "out",
        "Fishes, [a] ^b$ \\ @c",
        "ice",
        "cream.",
        "$(x)",
    ]
    traces = trace_each(Pipeline.load(built, "eng-cat"), texts)
    assert [each.output for each in traces] == [translate(built, "eng-cat", t) for t in texts]


def test_a_stage_with_a_memory_starts_anew_for_each_line(tmp_path):
    script_mode(tmp_path, "sed -z 's/x/y/; 2,$s/y/z/'")
    write(tmp_path / "test/odd.tsv", "x\ty\n" * 3)
    assert statuses(tmp_path) == ["passed"] * 3


@pytest.mark.slow
@pytest.mark.parametrize(
    ("action", "fault"),
    [
        ("echo out of cheese >&2; exit 3", "died with exit status 3\n  out of cheese"),
        ("kill -SEGV $$", "died (segmentation fault)"),
        ("sleep 600 & echo $! > child; wait", "hung, and was stopped after 2 s"),
    ],
)
def test_a_stage_that_dies_or_hangs_is_named_and_spares_other_lines(tmp_path, action, fault):
    script_mode(tmp_path, f'text=$(cat); case $text in bad*) {action};; esac; echo "$text"')
    write(tmp_path / "test/odd.tsv", "good\tgood\nbad\tbad\nfine\tfine\n")
    good, bad, fine = run_tests(tmp_path, time_limit=2)
    assert (good.status, bad.status, fine.status) == ("passed", "error", "passed")
    assert f"the sh stage (sh stage.sh) {fault}" in bad.error
    if "hung" in fault:
        state = Path("/proc", (tmp_path / "child").read_text().strip(), "stat")
        assert not state.exists() or state.read_text().split()[2] == "Z"


@pytest.mark.slow
@pytest.mark.parametrize("send", [os.killpg, os.kill])
def test_an_interrupt_ends_the_tests_at_once(tmp_path, send):
    script_mode(tmp_path, "touch started; sleep 600")
    (tmp_path / "modes/odd.mode").unlink()
    write(tmp_path / "test/odd.tsv", "a\tb\n" * 9)
    declare(tmp_path, 'env.Language("odd", version="1")')
    command = [sys.executable, "-m", "SCons", "-j2", "test", "--time-limit=600"]
    with subprocess.Popen(command, cwd=tmp_path, start_new_session=True) as build:
        try:
            while not (tmp_path / "started").exists():
                assert build.poll() is None
                time.sleep(0.05)
            send(build.pid, signal.SIGINT)
            assert build.wait(timeout=60) != 0
        finally:
            build.kill()


def test_an_invisible_difference_is_pointed_out(pair):
    write(pair / "test/eng-cat.tsv", "the garden\tel\u00a0jardi\u0301\n")
    assert "differ only in their spaces or in Unicode" in run_tests(pair)[0].explanation()


def test_a_stage_that_writes_without_end_is_stopped(tmp_path):
    script_mode(tmp_path, "yes")
    write(tmp_path / "test/odd.tsv", "a\tb\n")
    assert "wrote without end" in run_tests(tmp_path)[0].error


@pytest.mark.parametrize(
    "data",
    [
        TESTS.encode("utf-8-sig"),
        TESTS.encode("utf-16"),
        re.sub(r"[^\t\n]+", r'"\g<0>"', TESTS).encode(),
        TESTS.replace("\n", "\r\n").encode(),
        TESTS.replace("\n", "\t\t\n").encode() + b"\t\t\n# padded\t\t",
        TESTS.replace("\t", " \t ").strip().encode(),
        f"# apertium-build tests 1\n\n{TESTS}\n".encode(),
        f"# -*- coding: latin-1 -*-\n{TESTS}".encode("latin-1"),
    ],
)
def test_a_tsv_is_read_as_people_save_it(tmp_path, data):
    (tmp_path / "a.tsv").write_bytes(data)
    assert [case[1:3] for case in read_cases(tmp_path / "a.tsv")] == [
        ("the red house", "la casa vermella"),
        ("the garden", "el jardí"),
    ]


def test_hashes_and_quotes_are_text(tmp_path):
    write(tmp_path / "a.tsv", '#tag\t#etiqueta\n"Hi"\t"Hola"\n"a ""b"""\tc\nsilent\t\n')
    assert [case[1:3] for case in read_cases(tmp_path / "a.tsv")] == [
        ("#tag", "#etiqueta"),
        ('"Hi"', '"Hola"'),
        ('a "b"', "c"),
        ("silent", ""),
    ]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "data", "message"),
    [
        (
            "eng-cat.tsv",
            b"a\tb\nthe dog  el gos\n",
            ":2: eng-cat failed\n  input:    the dog  el gos\n  error: this line has no tab",
        ),
        ("eng-cat.tsv", b"\tb\n", ":1: eng-cat failed\n  error: this line has no input"),
        (
            "eng-cat.tsv",
            b"a\tb\n" + "í\tí".encode("latin-1"),
            ":2: eng-cat failed\n  error: byte 0xED",
        ),
        ("eng-cat.tsv", b"# apertium-build tests 3\n", "upgrade apertium-build"),
        ("eng-kat.tsv", b"a\tb\n", 'did you mean "eng-cat"'),
        ("tests.json", b'{\n"a": {,}}', "tests.json:2: tests failed\n  error: this is not JSON"),
        ("tests.json", b"[]", "does not list test corpora"),
        ("tests.json", b'{"a": {"input": "x", "mode": "eng-kat"}}', 'did you mean "eng-cat"'),
        ("tests.json", b'{"../a": {"input": "x", "mode": "eng-cat"}}', "has a / in its name"),
        ("tests.json", b'{"a": {"input": "x", "mode": "eng-cat"}}', "x: error: no such file"),
        ("eng-cat.tsv", b"the dog;el gos\nthe cat;el gat\n", "separated by semicolons"),
        ("eng-cat.tsv", b"the dog; el gos\nthe cat; el gat\n", "separated by semicolons"),
        ("eng-cat.tsv", b'"yes, a dog","si"\nthe cat,el gat\n', "separated by commas"),
        ("eng-cat.tsv", b'a\t"two\nlines"\n', "only a note may have a line break"),
        ("eng-cat.tsv", b'"a\tb"\tc\n', "the input has a tab in it"),
        ("eng-cat.csv", b"a,b\n", "with the name eng-cat.tsv"),
    ],
)
def test_a_faulty_test_file_is_named_and_hides_no_other(pair, name, data, message):
    (pair / "test" / name).write_bytes(data)
    write(pair / "test/cat-eng.tsv", "el gos\tthe dog\n")
    results = run_tests(pair)
    assert message in describe("", results)
    assert [r.status for r in results if r.status != "failed"].count("error") == 1
    assert [r.status for r in results if r.suite == "cat-eng"] == ["passed"]


def test_accents_typed_apart_are_pointed_out(pair):
    write(pair / "test/cat-eng.tsv", "el gos\tthe dog\nel jardi\u0301\n")
    assert "cat-eng.tsv:2: warning: " in describe("", run_tests(pair))


@pytest.mark.slow
@pytest.mark.parametrize("sign", "/@^$[<")
def test_a_reserved_sign_in_a_regtest_line_is_blamed_on_that_line(pair, sign):
    corpus = {"input": "in.txt", "mode": "eng-cat"}
    write(pair / "test/tests.json", json.dumps({"main": corpus}))
    write(pair / "test/in.txt", f"the dog\nthe {sign} cat\nthe \\{sign} cat\n")
    results = run_tests(pair)
    assert [result.is_failure for result in results] == [False, True, False]
    assert f"the {sign} in this line" in results[1].explanation()
    assert "bug" not in describe("", results)
    assert [each.line for each in accept(pair, results).changed] == [1, 3]


def test_a_misspelt_start_step_is_named(pair):
    corpus = {"input": "in.txt", "mode": "eng-cat", "start-step": "generater"}
    write(pair / "test/tests.json", json.dumps({"main": corpus}, indent=1))
    write(pair / "test/in.txt", "^gos<n><m><sg>$\n")
    (result,) = run_tests(pair)
    assert 'tests.json:5: error: "start-step" is "generater"' in result.error
    assert 'did you mean "generator"?' in result.error


def test_a_stage_that_only_repeats_a_reading_is_not_the_first_that_changed(pair):
    record_regtest(pair)
    edit(pair / "test/main-morph-expected.txt", "/garden<n><sg>", "/garden<n><sg>" * 2)
    edit(pair / BIDIX, "<r>jardí<", "<r>gat<")
    scons(pair)
    assert run_tests(pair)[1].first_changed.role == "biltrans"


@pytest.mark.slow
@pytest.mark.parametrize("structure", ["flat", "nested"])
def test_regtest_failures_name_the_stage_and_leave_the_test_folder_alone(pair, structure):
    record_regtest(pair, structure=structure)
    edit(pair / BIDIX, "<r>jardí<", "<r>gat<")
    before = stamps(pair / "test")
    output = scons(pair, "test", ok=False).output
    assert "test/main-input.txt:2: main failed" in output
    assert "expected: el jardí\n  actual:   el gat\n  first stage that changed: biltrans" in output
    assert stamps(pair / "test") == before
    assert "1/2 (50.0%) tests pass" in run("apertium-regtest", "test", cwd=pair, ok=False).output


def test_regtest_gold_new_lines_and_threshold(pair, monkeypatch):
    record_regtest(pair)
    edit(pair / "test/main-postgen-expected.txt", "el jardí", "un hort")
    write(pair / "test/main-input.txt", "the red house\nthe garden\nthe dog\n")
    assert statuses(pair) == ["passed", "failed", "new"]
    monkeypatch.setenv("AP_REGTEST_MIN", "50")
    assert statuses(pair) == ["passed", "tolerated", "new"]
    monkeypatch.setenv("AP_REGTEST_MIN", "60")
    assert statuses(pair) == ["passed", "failed", "new"]
    lines = (pair / "test/main-postgen-expected.txt").read_text("utf-8").split("\n")
    key = next(line for line in lines if "un hort" in line)[1:13]
    write(
        pair / "test/main-postgen-gold.txt", f"[{key}]\nx [/option]\nel jardí [/option]\n[/{key}]"
    )
    assert statuses(pair) == ["passed", "passed", "new"]


def test_regtest_lines_with_no_expected_output_do_not_pass(pair):
    record_regtest(pair)
    for path in (pair / "test").glob("main-*-*.txt"):
        path.unlink()
    assert statuses(pair) == ["new", "new"]
    assert sorted(os.listdir(pair / "test")) == ["main-input.txt", "tests.json"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_regtest_files_are_read_as_people_save_them(pair, encoding):
    record_regtest(pair)
    for path in [*(pair / "test").iterdir(), pair / "modes.xml"]:
        text = path.read_text("utf-8").replace("\0", "")
        path.write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert statuses(pair) == ["passed", "passed"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("script", "fault"),
    [("echo no cheese >&2; exit 1", "died with exit status 1\n  no cheese"), ("sleep 600", "hung")],
)
def test_a_regtest_stage_that_dies_or_hangs_is_named(tmp_path, script, fault):
    script_mode(tmp_path, script)
    write(tmp_path / "test/tests.json", '{"a": {"input": "in.txt", "mode": "odd"}}')
    write(tmp_path / "test/in.txt", "one\n")
    (result,) = run_tests(tmp_path, time_limit=4)
    assert f"(sh stage.sh) {fault}" in result.error
    assert not (tmp_path / "test/error.log").exists()


def test_a_regtest_command_can_reach_the_neighbours(pair):
    command = "grep -c . ../../languages/apertium-eng/SConstruct"
    write(pair / "test/tests.json", json.dumps({"a": {"input": None, "command": command}}))
    run("apertium-regtest", "test", cwd=pair)
    assert statuses(pair) == ["passed"]


def test_pytest_collects_each_line_and_offers_a_fixture(pair):
    write(pair / "test/eng-cat.tsv", TESTS + "the dog\tel ca\n")
    write(pair / "data/test/other.tsv", "not a test file")
    write(
        pair / "test/test_more.py",
        "def test_cat(translate):\n    assert translate('eng-cat', 'the cat') == 'el gat'\n"
        "def test_typo(translate):\n    translate('eng-kat', 'the cat')\n",
    )
    output = run(sys.executable, "-m", "pytest", "-v", cwd=pair, ok=False).output
    assert "test/eng-cat.tsv::2: the garden PASSED" in output
    assert "expected: el ca\nactual:   el gos" in output
    assert 'did you mean "eng-cat"?' in output
    assert "2 failed, 3 passed" in output
