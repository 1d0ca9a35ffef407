"""The graph follows from modes.xml, the conventions and the user's own rules."""

import os
import pty
import subprocess
import sys

import pytest
from helpers import tiny
from helpers.commands import REPO, declare, scons, translate


def test_pair_translates_and_hides_what_the_bidix_lacks(reference):
    assert translate(reference / "apertium-aaa-bbb", "aaa-bbb", "cat fish") == "gat *fish"


def test_debug_modes_see_the_untrimmed_analyser(reference):
    assert "fish<n>" in translate(reference / "apertium-aaa-bbb", "@aaa-bbb-morph", "fish")


def test_only_what_the_pair_needs_is_built_in_a_language(reference):
    assert (reference / "apertium-aaa/aaa.automorf.bin").exists()
    assert not (reference / "apertium-aaa/aaa.autogen.bin").exists()
    assert not (reference / "apertium-aaa/modes").exists()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("settings", "expected"),
    [("trim=False", "@fish"), ('trim="lttoolbox", compiler="lttoolbox"', "*fish")],
)
def test_trim_and_compiler_settings(built, settings, expected):
    tiny.edit(built / "SConstruct", "version=", f"{settings}, version=")
    output = scons(built, "--verbose").output
    assert expected in translate(built, "aaa-bbb", "fish")
    assert ("lt-trim " in output and "lt-comp " in output) == ("lttoolbox" in settings)


def test_one_mode_builds_only_its_files(pair):
    bilingual = tiny.mode("look-up", ("lt-proc -b", "aaa-bbb.autobil.bin"))
    tiny.write_modes(pair, tiny.mode("aaa-bbb", *tiny.PIPELINE), bilingual)
    scons(pair, "look-up")
    assert list(tiny.binaries(pair.parent)) == ["apertium-aaa-bbb/aaa-bbb.autobil.bin"]
    assert (pair / "modes/look-up.mode").exists()
    assert 'did you mean "look-up"?' in scons(pair, "lookup", ok=False).stderr


def test_a_declared_rule_wins(pair):
    tiny.write(pair / "words.txt", tiny.monodix(["WORD"]))
    tiny.edit(pair / "apertium-aaa-bbb.aaa-bbb.dix", "senyal", "nou")
    declare(
        pair,
        'bbb = env.Dependency("apertium-bbb")',
        'env.Command(".deps/extra.dix", "words.txt", "sed s/WORD/nou/g $SOURCE > $TARGET")',
        'env.LtComp(".deps/extra.bin", ".deps/extra.dix", direction="rl")',
        'env.LtAppend("aaa-bbb.autogen.bin", [bbb.File("bbb.autogen.bin"), ".deps/extra.bin"])',
        'env.Pair("aaa-bbb", version="0.1.0", requires=["apertium-aaa", bbb])',
    )
    tiny.edit(pair / "words.txt", 'id="main"', 'id="extra"')
    scons(pair)
    assert translate(pair, "aaa-bbb", "cat señal") == "gat nou"


@pytest.mark.slow
def test_a_languages_own_command_runs_in_its_folder_and_only_once(pair):
    language = pair.parent / "apertium-aaa"
    (language / "apertium-aaa.aaa.dix").rename(language / "words.in")
    tiny.write(language / "make.sh", '#!/bin/sh\necho run >> runs.log\ncat words.in > "$1"\n')
    (language / "make.sh").chmod(0o755)
    declare(
        language,
        'env.Command("apertium-aaa.aaa.dix", "words.in", "./make.sh $TARGET")',
        'env.Language("aaa", version="0.2.0")',
    )
    scons(pair)
    scons(language)
    assert (language / "runs.log").read_text() == "run\n"
    tiny.edit(language / "make.sh", "cat words.in", "sed s/cat/cow/g words.in")
    scons(pair)
    assert translate(pair, "aaa-bbb", "cat") == "*cat"


def test_missing_file_names_mode_file_and_sources(pair):
    (pair / "apertium-aaa-bbb.aaa-bbb.lrx").unlink()
    error = scons(pair, ok=False).stderr
    assert 'modes.xml:12: error: mode "aaa-bbb" needs "aaa-bbb.autolex.bin"' in error
    assert "looked for: apertium-aaa-bbb.aaa-bbb.lrx" in error
    assert not tiny.binaries(pair.parent)


def test_a_leftover_binary_does_not_hide_a_deleted_source(built):
    (built / "apertium-aaa-bbb.aaa-bbb.lrx").unlink()
    assert "nothing can make" in scons(built, ok=False).stderr


def test_missing_file_of_an_uninstalled_mode_is_a_warning(built):
    extra = tiny.mode("spare", ("rtx-proc", "aaa-bbb.t2x.bin"), attributes="")
    tiny.write_modes(built, tiny.mode("aaa-bbb", *tiny.PIPELINE), extra)
    assert 'warning: mode "spare" needs "aaa-bbb.t2x.bin"' in scons(built).stderr
    assert not (built / "modes/aaa-bbb-morph.mode").exists()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("line", "message"),
    [
        ('env.Pair("aaa-bbb")', "needs a version"),
        ('env.Pair("aaa", version="1")', "two language codes"),
        ('env.Pair("aaa-bbb", version="1; rm")', "is not a version"),
        ('env.Pair("aaa-bbb", version="1", require=[])', 'did you mean "requires"?'),
        ('env.Pair("aaa-bbb", version="1", trim="yes")', "use one of: 'exact'"),
        ('env.Pair("aaa-bbb", version="1", requires=["a >>> 1"])', "is not a requirement"),
        ('env.Pair("aaa-bbb", "1", [], "exact")', "env.Pair"),
        ('env.LtComp("x.bin", "x.dix", directon="rl")', 'did you mean "direction"?'),
        ('env.CgComp("x.bin", ["a", "b"])', "takes 1 source"),
        ('env.CgComp("x.rlx", "x.rlx")', "is its own source"),
        ('env.Dependency("cg3")', "takes a language package"),
    ],
)
def test_mistakes_in_the_sconstruct_are_placed(pair, line, message):
    declare(pair, line)
    error = scons(pair, ok=False).stderr
    assert error.startswith("SConstruct:3: error: ")
    assert message in error


def test_language_without_sources(tmp_path):
    declare(tmp_path, 'env.Language("aab", version="1")')
    assert "looked for: apertium-aab.aab.dix" in scons(tmp_path, ok=False).stderr


def test_a_tools_error_names_the_file(built):
    tiny.edit(built.parent / "apertium-aaa/apertium-aaa.aaa.rlx", "SELECT Noun", "SELECT Verb")
    error = scons(built, ok=False).stderr
    assert '../apertium-aaa/apertium-aaa.aaa.rlx:4: error: set "Verb" is not defined' in error


def test_transfer_is_validated_by_its_root_element(built):
    tiny.edit(built / "apertium-aaa-bbb.aaa-bbb.t1x", "transfer>", "postchunk>")
    assert 't1x:3: error: <cat-item> has no attribute "tags"' in scons(built, ok=False).stderr


def test_commands_and_lines_can_be_overridden(built):
    tiny.edit(
        built / "SConstruct",
        "Environment()",
        'Environment(LRXCOMPCOMSTR="Selecting $SOURCE", '
        'LRXCOMPCOM="touch ran; lrx-comp $SOURCE $TARGET")',
    )
    assert "Selecting apertium-aaa-bbb.aaa-bbb.lrx\n" in scons(built).stdout
    assert (built / "ran").exists()


def test_dry_run_lists_the_steps_and_writes_nothing(pair):
    before = set(pair.parent.rglob("*"))
    assert "Compiling aaa-bbb.autobil.bin" in scons(pair, "-n").stdout
    assert set(pair.parent.rglob("*")) - {pair / ".sconsign.dblite"} == before


def test_help_lists_targets_and_options(pair):
    text = scons(pair, "-h").stdout
    assert "scons test" in text
    assert "--with-lang2=DIR" in text


def test_site_scons_gives_the_same_methods(pair):
    tiny.write(pair / "SConstruct", f'env = Environment(tools=["apertium"])\n{tiny.PAIR}\n')
    scons(pair, f"--site-dir={REPO / 'site_scons'}")
    assert translate(pair, "aaa-bbb", "cat") == "gat"


def test_all_cores_are_used_unless_told_otherwise(tmp_path):
    declare(tmp_path, 'print("jobs", GetOption("num_jobs"))')
    assert f"jobs {len(os.sched_getaffinity(0))}\n" in scons(tmp_path).stdout
    assert "jobs 1\n" in scons(tmp_path, "-j1").stdout


@pytest.mark.slow
def test_a_long_step_shows_progress_on_a_terminal(tmp_path):
    folder = tiny.language(tmp_path, "aaa")
    tiny.edit(folder / "SConstruct", "env.L", 'env.Command("slow", [], "sleep 3 > $TARGET")\nenv.L')
    screen, terminal = pty.openpty()
    command, env = [sys.executable, "-m", "SCons"], {**os.environ, "TERM": "xterm"}
    subprocess.run(command, cwd=folder, stdout=terminal, stderr=terminal, env=env, check=True)
    os.close(terminal)
    shown = b""
    with pytest.raises(OSError, match="Input/output error"):
        while True:
            shown += os.read(screen, 4096)
    os.close(screen)
    assert b"] slow 2s" in shown
