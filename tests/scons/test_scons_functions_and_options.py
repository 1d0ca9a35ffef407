"""SCons's own functions and options mean what its manual says."""

import os
import shutil
import signal
import subprocess
import sys
import time

import pytest
from helpers import tiny
from helpers.commands import declare, run, scons

COPY = 'env.Command("out", "in", "echo run >> log; cat $SOURCE > $TARGET")'


@pytest.fixture
def folder(tmp_path):
    tiny.write(tmp_path / "work/in", "one\n")
    return tmp_path / "work"


def runs(folder, *arguments):
    """How many recipes this build ran."""
    tiny.write(folder / "log", "")
    scons(folder, *arguments)
    return (folder / "log").read_text().count("run")


def test_depends_on_a_second_target(folder):
    recipe = "cp $SOURCE ${TARGETS[0]}; cat extra > ${TARGETS[1]}"
    declare(folder, f'env.Command(["x", "y"], "in", "{recipe}")', 'env.Depends("y", "extra")')
    for text in ("one", "two"):
        tiny.write(folder / "extra", text)
        scons(folder, "y")
        assert (folder / "y").read_text() == text


def test_always_build_runs_every_time_even_with_a_cache(folder):
    declare(folder, 'env.CacheDir("../cache")', f"env.AlwaysBuild({COPY})")
    assert (runs(folder), runs(folder)) == (1, 1)


def test_the_cache_keeps_packages_recipes_apart(tmp_path):
    for code in ("aaa", "bbb"):
        language = tiny.language(tmp_path, code)
        rule = 'env.Command("name", [], "basename $$PWD > $TARGET")'
        tiny.edit(language / "SConstruct", "env.L", f"{rule}\nenv.L")
        scons(language, "name", f"--cache-dir={tmp_path}/cache")
        assert (language / "name").read_text() == f"apertium-{code}\n"


def test_no_cache_is_neither_pushed_nor_retrieved(folder):
    declare(folder, 'env.CacheDir("../cache")', f"env.NoCache({COPY})")
    scons(folder)
    (folder / "out").unlink()
    assert runs(folder) == 1
    assert [path.name for path in tiny.files(folder.parent / "cache")] == ["config"]


def test_the_cache_options(folder):
    declare(folder, COPY)
    cache = "--cache-dir=../cache"
    scons(folder)
    assert "CachePush(out)" in scons(folder, cache, "--cache-force", "--cache-debug=-").stdout
    (folder / "out").unlink()
    assert "Retrieved out" in scons(folder, cache, "-n").stdout
    assert not (folder / "out").exists()
    assert runs(folder, cache, "--cache-disable") == 1


def test_ignore_requires_and_unsigned_text(folder):
    lines = [
        'env.Command("out", ["in", "dull"], "echo run $( $NOTE $) >> log; cat first > $TARGET",',
        '    NOTE=ARGUMENTS.get("note", ""))',
        'env.Command("first", "early", "cp $SOURCE $TARGET")',
        'env.Ignore("out", "dull")',
        'env.Requires("out", "first")',
    ]
    declare(folder, *lines)
    for text, expected in (("one", 1), ("two", 0)):
        tiny.write(folder / "dull", text)
        tiny.write(folder / "early", text)
        assert runs(folder, "out", f"note={text}") == expected
    assert [(folder / name).read_text() for name in ("first", "out")] == ["two", "one"]


@pytest.mark.parametrize("target", ["$TARGET", "out"])
def test_a_precious_target_is_there_when_its_recipe_starts(folder, target):
    declare(folder, f'env.Precious(env.Command("out", "in", "cat $SOURCE >> {target}"))')
    scons(folder)
    tiny.write(folder / "in", "two\n")
    scons(folder)
    assert (folder / "out").read_text() == "one\ntwo\n"


def test_rules_that_share_a_side_effect_take_turns(tmp_path):
    folder = tiny.language(tmp_path, "aaa")
    rules = [
        'both = [env.Command(n, [], "echo in >> log; sleep .2; echo out >> log; touch $TARGET")',
        '    for n in "ab"]',
        'env.SideEffect("log", both)',
        'env.Command("copy", "log", "cp $SOURCE $TARGET")',
    ]
    tiny.edit(folder / "SConstruct", "env.L", "\n".join([*rules, "env.L"]))
    scons(folder, "-j2", "copy")
    assert (folder / "copy").read_text().split() == ["in", "out", "in", "out"]


def test_dry_run_question_and_explain_agree_with_the_build(folder):
    declare(folder, COPY)
    assert "building `out' because it doesn't exist" in scons(folder, "--debug=explain").stdout
    # As after a build from another folder, or one that was killed.
    for database in folder.glob(".sconsign*"):
        database.unlink()
    scons(folder, "-q")
    assert "Making" not in scons(folder, "-n").stdout
    tiny.write(folder / "in", "two\n")
    assert scons(folder, "-q", ok=False).returncode == 1
    said = scons(folder, "-n", "--debug=explain").stdout
    assert "rebuilding `out' because `in' changed\nMaking out\n" in said
    assert (folder / "out").read_text() == "one\n"


def test_changed_sources_names_the_sources(folder):
    declare(folder, 'env.Command("out", "in", "echo $CHANGED_SOURCES $UNCHANGED_SOURCES >$TARGET")')
    scons(folder)
    assert (folder / "out").read_text() == "in\n"


def test_a_post_action_may_change_the_target(folder):
    declare(folder, f'env.AddPostAction({COPY}, "echo more >> $TARGET")')
    assert (runs(folder), runs(folder)) == (1, 0)
    assert (folder / "out").read_text() == "one\nmore\n"


def test_a_folder_as_a_target(folder):
    make = 'env.Command("box", "in", "echo run >> log; mkdir $TARGET; cp $SOURCE $TARGET/")'
    declare(folder, make, 'env.Command("out", "box", "cat $SOURCE/in > $TARGET")')
    assert (runs(folder), runs(folder)) == (1, 0)
    tiny.write(folder / "in", "two\n")
    assert (runs(folder), runs(folder)) == (1, 0)
    assert (folder / "out").read_text() == "two\n"


def test_scons_is_left_as_it_was_found(tmp_path):
    folder = tiny.language(tmp_path, "aaa")
    tiny.write(folder / "main.c", "int main(void) { return 0; }\n")
    state = "(vars(SCons.Node.FS.File).copy(), SCons.SConsign.DB_Module)"
    script = (folder / "SConstruct").read_text()
    lines = ["import SCons", f"before = {state}", script, f"assert before == {state}"]
    tiny.write(folder / "SConstruct", "\n".join([*lines, 'Program("main.c")\n']))
    scons(folder)
    run(folder / "main")
    scons(folder, "-q")


def test_a_new_folder_does_not_start_a_search_for_compilers(folder):
    report = "import atexit, sys; atexit.register(lambda: print('SCons.Tool.cc' in sys.modules))"
    declare(folder, report, COPY.replace('"out"', '"new/deeper/out"'))
    assert scons(folder, "-s", "new/deeper/out").stdout == "False\n"
    assert (folder / "new/deeper/out").read_text() == "one\n"


def test_a_release_that_lacks_a_private_name_gets_a_message(folder):
    script = "import SCons.CacheDir, apertium_build\ndel SCons.CacheDir.cache_show\n"
    tiny.write(folder / "SConstruct", script + "apertium_build.Environment()\n")
    assert "cannot work with SCons" in scons(folder, ok=False).stderr


def test_a_dictionary_that_was_handed_over_follows_lt_comp(tmp_path):
    tool = tmp_path / "bin/lt-comp"
    tool.parent.mkdir()
    shutil.copy(shutil.which("lt-comp"), tool)
    tiny.write(tmp_path / "x.dix", tiny.monodix(["cat"]))
    handed_over = 'env.LtComp("u.bin", "x.dix", direction="u")'
    declare(tmp_path, handed_over, 'env.LtComp("lr.bin", "x.dix")')
    path = {"PATH": f"{tool.parent}:{os.environ['PATH']}"}
    scons(tmp_path, env=path)
    tool.write_bytes(tool.read_bytes() + b"next release")
    said = scons(tmp_path, env=path).stdout
    assert ("Compiling u.bin" in said, "lr.bin" in said) == (True, False)


@pytest.mark.parametrize("guard_dies", [False, True])
def test_kill_9_keeps_the_last_good_target_of_a_recipe_that_spells_its_name(folder, guard_dies):
    recipe = "cat in > out; grep -q one in || { test ! -e begun && touch begun && sleep 60; }"
    declare(folder, f'env.Command("out", "in", "{recipe}")')
    scons(folder)
    tiny.write(folder / "in", "half\n")
    command = [sys.executable, "-m", "SCons", "-s"]
    with subprocess.Popen(command, cwd=folder, start_new_session=True) as process:
        wait_until((folder / "begun").exists)
        if guard_dies:  # As in a power cut.
            run("pkill", "-KILL", "-P", process.pid, "-f", "read done")
        os.killpg(process.pid, signal.SIGKILL)
    if guard_dies:
        scons(folder, ok=False)
    wait_until(lambda: (folder / "out").read_text() == "one\n")


def wait_until(holds):
    deadline = time.monotonic() + 120
    while not holds():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def test_an_sconstruct_keeps_an_option_of_its_own_that_we_now_have_too(tmp_path):
    folder = tiny.language(tmp_path, "aaa")
    own = 'AddOption("--json", dest="mine")\nprint("got", GetOption("mine"))'
    tiny.edit(folder / "SConstruct", "env.L", f"{own}\nenv.L")
    assert "got x\n" in scons(folder, "-n", "--json=x").stdout


def test_a_recipe_needs_no_tool_that_it_looks_for_or_lets_fail(tmp_path):
    lines = [
        "if command -V apertium-absent-j; then apertium-absent-j $TARGET; else touch $TARGET; fi",
        "-apertium-absent-too $TARGET",
    ]
    language = 'env.Language("aaa", version="1", extra=["out"])'
    folder = tiny.language(tmp_path, "aaa")
    declare(folder, f'env.Command("out", [], {lines})', language)
    scons(folder)
    assert (folder / "out").exists() and "Making" not in scons(folder).output
    declare(folder, 'env.Command("out", [], "apertium-absent-j $TARGET")', language)
    assert "apertium-absent-j is needed but not installed" in scons(folder, ok=False).output
