"""Everything that is stale is rebuilt, and nothing else."""

import os
import shutil

import pytest
from helpers import tiny
from helpers.commands import declare, run, scons, translate

MONODIX = "apertium-aaa/apertium-aaa.aaa.dix"


def rebuilt_by(folder, everything=None, **options):
    everything = everything or folder.parent
    before = tiny.stamps(everything)
    scons(folder, **options)
    return {name.rpartition("/")[2] for name in tiny.rewritten(everything, before)}


def test_second_build_does_nothing(built):
    assert rebuilt_by(built) == set()
    assert "is up to date" in scons(built).stdout
    scons(built, "--question")


def test_monodix_edit_reaches_the_pair(built):
    tiny.edit(built.parent / MONODIX, "<l>cat</l>", "<l>kitty</l>")
    assert rebuilt_by(built) == {
        "aaa.automorf.bin",
        "aaa-bbb.automorf.bin",
        "aaa-bbb.automorf-untrimmed.bin",
    }
    assert translate(built, "aaa-bbb", "kitty") == "gat"


def test_comment_only_edit_trims_nothing(built):
    for dix in (built.parent / MONODIX, built / "apertium-aaa-bbb.aaa-bbb.dix"):
        tiny.edit(dix, "<sdefs>", "<!-- note --><sdefs>")
    assert rebuilt_by(built) == {"aaa.automorf.bin", "aaa-bbb.autobil.bin"}


def test_language_built_elsewhere_is_not_compiled_again(pair):
    language = pair.parent / "apertium-aaa"
    scons(language)
    assert rebuilt_by(pair, language) == set()
    other = tiny.pair(pair.parent, "second")
    assert rebuilt_by(other, pair.parent / "apertium-bbb") == set()
    assert rebuilt_by(language) == set()


def test_edit_built_elsewhere_and_then_undone(built):
    tiny.edit(built.parent / MONODIX, "<l>cat</l>", "<l>cot</l>")
    scons(built.parent / "apertium-aaa")
    tiny.edit(built.parent / MONODIX, "<l>cot</l>", "<l>cat</l>")
    scons(built)
    assert "cat<n>" in translate(built.parent / "apertium-aaa", "aaa-morph", "cat")


def test_damaged_target_is_made_again(built):
    (built / "aaa-bbb.automorf.bin").write_bytes(b"")
    assert rebuilt_by(built) == {"aaa-bbb.automorf.bin"}


def test_command_that_makes_nothing_leaves_no_stale_target(tmp_path):
    declare(tmp_path, 'env.Command("out", "in", "! grep -q yes $SOURCE || cp $SOURCE $TARGET")')
    for text in ("yes", "no"):
        tiny.write(tmp_path / "in", text)
        scons(tmp_path)
        assert (tmp_path / "out").exists() == (text == "yes")


def test_new_tool_version_rebuilds_what_it_made(built, tmp_path_factory):
    folder = tmp_path_factory.mktemp("bin")
    path = {"PATH": f"{folder}{os.pathsep}{os.environ['PATH']}"}
    shutil.copy(shutil.which("cg-comp"), folder)
    assert rebuilt_by(built, env=path) == set()
    # The real program, under the next version number.
    program = (folder / "cg-comp").read_bytes()
    (folder / "cg-comp").write_bytes(program + b"next release")
    assert rebuilt_by(built, env=path) == {"aaa.rlx.bin"}


def test_moved_checkout_gets_new_modes_only(built, tmp_path_factory):
    moved = tmp_path_factory.mktemp("moved") / "here"
    built.parent.rename(moved)
    names = rebuilt_by(moved / built.name)
    assert "aaa-bbb.mode" in names
    assert all(name.endswith(".mode") for name in names)
    assert translate(moved / built.name, "aaa-bbb", "cat") == "gat"


def test_clean_removes_what_the_pair_built_and_no_more(pair):
    sources = tiny.stamps(pair)
    scons(pair)
    languages = tiny.stamps(pair.parent / "apertium-aaa")
    scons(pair, "-c")
    assert tiny.stamps(pair) == sources
    assert tiny.stamps(pair.parent / "apertium-aaa") == languages


def test_own_tagger_model_is_a_source_and_a_copied_one_is_not(built):
    tagger = tiny.mode("tag", ("apertium-tagger -g", "aaa-bbb.prob"))
    tiny.write_modes(built, tagger)
    shared, own = built.parent / "apertium-aaa/aaa.prob", built / "aaa-bbb.prob"
    for model in ("first", "second"):
        shared.write_text(model)
        scons(built)
        assert own.read_text() == model
    own.write_text("trained for this pair")
    scons(built)
    scons(built, "-c")
    assert own.read_text() == "trained for this pair"


@pytest.mark.slow
def test_a_binary_whose_source_is_gone_is_put_away_unless_it_is_committed(built):
    source, binary = built / "apertium-aaa-bbb.spare.lrx", built / "spare.autolex.bin"
    tiny.write_modes(built, tiny.mode("spare", ("lrx-proc", binary.name), attributes=""))
    tiny.write(source, tiny.SELECTION)
    scons(built)
    source.unlink()
    run("git", "init", cwd=built)
    run("git", "add", binary.name, cwd=built)
    assert "nothing can make" not in scons(built).stderr
    run("git", "rm", "--cached", binary.name, cwd=built)
    said = scons(built, "spare").stderr
    assert not binary.exists()
    # Whoever moves it back means it as a source.
    (built / said.partition("was moved to ")[2].split()[0]).rename(binary)
    assert "nothing can make" not in scons(built).stderr
    assert binary.exists()


@pytest.mark.slow
def test_a_rule_of_the_users_does_not_read_a_binary_whose_source_is_gone(built):
    tiny.write(built / "apertium-aaa-bbb.spare.lrx", tiny.SELECTION)
    tiny.edit(built / "SConstruct", "env.P", 'env.CopyFile("copy", "spare.autolex.bin")\nenv.P')
    scons(built)
    (built / "apertium-aaa-bbb.spare.lrx").unlink()
    assert '"spare.autolex.bin" is missing' in scons(built, ok=False).stderr


@pytest.mark.slow
def test_modes_go_with_the_file_that_declared_them(tmp_path):
    language = tiny.language(tmp_path, "aaa")
    scons(language)
    assert (language / "modes/aaa-morph.mode").exists()
    (language / "modes.xml").unlink()
    scons(language)
    assert not (language / "modes/aaa-morph.mode").exists()


def test_a_mode_with_its_files_swapped_costs_no_source(built):
    rules = built / "apertium-aaa-bbb.aaa-bbb.t1x"
    tiny.write_modes(built, tiny.mode("m", ("apertium-transfer", "aaa-bbb.t1x.bin", rules.name)))
    scons(built)
    scons(built, "-c")
    assert rules.read_text(encoding="utf-8") == tiny.TRANSFER


def test_text_where_a_convention_would_write_is_kept_unless_git_ignores_it(built):
    own, text = built / "aaa-bbb.t1x", tiny.TRANSFER.replace("ñ", "own")
    tiny.write(own, text)
    tiny.write_modes(built, tiny.mode("m", ("apertium-transfer -b", own.name, "aaa-bbb.t1x.bin")))
    assert "aaa-bbb.t1x: warning: scons did not write this file" in scons(built).stderr
    scons(built, "-c")
    assert own.read_text(encoding="utf-8") == text
    run("git", "init", cwd=built)
    tiny.write(built / ".gitignore", own.name)
    assert "warning" not in scons(built).stderr
    assert 'n="ñ"' in own.read_text(encoding="utf-8")


def test_workspace_builds_each_language_once_and_keeps_going(pair):
    parent = pair.parent
    broken = tiny.pair(parent / "more", "apertium-broken")
    declare(broken, 'env.Pair("aaa-ccc", version="1", requires=["apertium-ccc"])')
    tiny.write(parent / "more/typo/SConstruct", "import apertium_build\nenv.Pair()\n")
    declare(parent, "env.Workspace()")
    error = scons(parent, ok=False).stderr
    assert "apertium-ccc is needed but was not found" in error
    assert "more/typo/SConstruct:2: error: NameError" in error
    assert not tiny.binaries(parent)
    result = scons(parent, "-k", ok=False)
    assert result.stdout.count("aaa.automorf.bin") == 1
    summary = result.stderr.partition("Failed, of 5 packages:")[2]
    assert "apertium-aaa-ccc" in summary
    assert "typo" in summary
    assert "apertium-aaa-bbb" not in summary
    assert translate(pair, "aaa-bbb", "cat") == "gat"


def test_workspace_summary_names_the_pairs_that_a_language_holds_up(pair):
    tiny.edit(pair.parent / MONODIX, "</section>", "")
    declare(pair.parent, "env.Workspace()")
    summary = scons(pair.parent, "-k", ok=False).stderr
    assert "  apertium-aaa: aaa.autogen.bin, aaa.automorf.bin" in summary
    assert "  apertium-aaa-bbb: needs apertium-aaa" in summary
