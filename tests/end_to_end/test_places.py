"""Odd folders, settings and names."""

import os
import shutil
import sys
import tempfile
from pathlib import Path

import pytest
from helpers import tiny
from helpers.commands import declare, run, scons, translate


def test_awkward_folder_name_and_c_locale(tmp_path, reference):
    parent = tmp_path / """l'año "de" $HOME `x` (1) #2 & más"""
    pair = tiny.checkouts(parent)
    scons(pair, env={"LC_ALL": "C"})
    assert tiny.binaries(parent) == tiny.binaries(reference)
    assert translate(pair, "aaa-bbb", "señal") == "senyal"


def test_folder_that_apertium_cannot_run_from_is_refused(tmp_path):
    pair = tiny.checkouts(tmp_path / "a|b")
    assert "rename the folder" in scons(pair, ok=False).stderr
    assert not tiny.binaries(tmp_path)


def test_symlinked_checkouts(tmp_path):
    links = tmp_path / "links"
    links.mkdir()
    for real in (
        tiny.language(tmp_path / "1", "aaa"),
        tiny.language(tmp_path / "2", "bbb"),
        tiny.pair(tmp_path / "3"),
    ):
        (links / real.name).symlink_to(real)
    pair = links / "apertium-aaa-bbb"
    scons(pair, env={"PWD": pair})
    assert translate(pair, "aaa-bbb", "cat") == "gat"
    scons(pair, "-c", env={"PWD": pair})
    declare(links, "env.Workspace()")
    scons(links)
    assert translate(pair, "aaa-bbb", "cat") == "gat"


def test_read_only_language_is_built_in_a_copy(pair):
    language = pair.parent / "apertium-aaa"
    language.chmod(0o555)
    before = set(language.rglob("*"))
    scons(pair)
    assert "is up to date" in scons(pair).stdout
    tiny.edit(language / "apertium-aaa.aaa.dix", "<l>cat</l>", "<l>kitty</l>")
    scons(pair)
    assert translate(pair, "aaa-bbb", "kitty") == "gat"
    assert set(language.rglob("*")) == before
    assert "this folder is read-only" in scons(language, ok=False).stderr


def test_user_without_roots_powers(pair):
    """Root's files stay readable, since the Python that runs the tests may be in its home."""
    language, powerless = pair.parent / "apertium-aaa", []
    if os.geteuid() == 0:
        powerless = ["setpriv", "--reuid=65534", "--regid=65534", "--clear-groups"]
        powerless += ["--inh-caps=+dac_read_search", "--ambient-caps=+dac_read_search"]
    with tempfile.TemporaryDirectory() as home:
        own = Path(shutil.copytree(pair, Path(home, pair.name)))
        if powerless:
            run("chown", "-R", "65534", home)
        else:
            run("chmod", "-R", "a-w", language)
        env = {"APERTIUM_LANGUAGE_PATH": pair.parent, "HOME": home}
        run(*powerless, sys.executable, "-m", "SCons", cwd=own, env=env)
        assert translate(own, "aaa-bbb", "cat") == "gat"
    assert not tiny.binaries(language)


def test_file_names_never_become_shell(tmp_path):
    name = "a'b\" $(touch ran) `touch ran`; touch ran"
    tiny.write(tmp_path / name, "text\n")
    recipe = """cat $SOURCE "$SOURCE" '$SOURCE' > $TARGET"""
    declare(tmp_path, "from pathlib import Path", f"env.Command('out', Path({name!r}), {recipe!r})")
    scons(tmp_path)
    assert (tmp_path / "out").read_text() == "text\n" * 3
    assert not (tmp_path / "ran").exists()


def test_file_names_in_modes_never_become_shell(tmp_path):
    folder = tiny.language(tmp_path, "aaa")
    name = "x'; touch ran; '$(touch ran)"
    tiny.write(folder / name, "s/a/b/\n")
    tiny.write_modes(folder, tiny.mode("edit", ("sed -f", name)))
    scons(folder)
    assert run("bash", "modes/edit.mode", cwd=folder, stdin="a\n").stdout == "b\n"
    assert not (folder / "ran").exists()


@pytest.mark.parametrize(
    ("mode", "message"),
    [
        (tiny.mode("../../outside", ("cat",)), "cannot name a mode"),
        (tiny.mode("m", ('cat" debug-suff="/../../../outside',)), "cannot name a mode"),
        (tiny.mode("m", ("lt-proc", "../aaa.automorf.bin")), "outside the package"),
        (tiny.mode("m", ("cat", "SConstruct/x")), "nothing can make"),
        (tiny.mode("m", ("cat",)) * 2, 'two modes named "m"'),
        ("<mode name='m'><pipline/></mode>", 'did you mean "pipeline"?'),
        ("<mode>", "not well-formed XML"),
    ],
)
def test_faulty_modes(tmp_path, mode, message):
    folder = tiny.language(tmp_path, "aaa")
    tiny.write_modes(folder, mode)
    before = tiny.files(tmp_path)
    error = scons(folder, ok=False).stderr
    assert error.startswith("modes.xml:")
    assert message in error
    assert tiny.files(tmp_path) == before


def test_no_entity_or_dtd_is_loaded_from_outside(built):
    rules = built / "apertium-aaa-bbb.aaa-bbb.t1x"
    tiny.write(built.parent / "outside.dtd", "this would not parse")
    doctype = f'<!DOCTYPE transfer SYSTEM "{built.parent}/outside.dtd">\n'
    tiny.edit(rules, "<transfer>", doctype + "<transfer>")
    tiny.edit(built / "modes.xml", "<modes>", doctype + "<modes>")
    # Both validate. Apertium 3.8's compiler then refuses any DOCTYPE, and 3.9's takes it.
    result = scons(built, "-k", ok=None)
    assert "outside.dtd" not in result.output and "Writing modes" in result.output
    assert result.returncode == 0 or '"<transfer>" tag' in result.output
    tiny.edit(rules, doctype, '<!DOCTYPE transfer [<!ENTITY x SYSTEM "../outside.dtd">]>\n')
    assert 't1x:2: error: the entity "x" refers to another file' in scons(built, ok=False).stderr


def test_entity_expansion_in_a_rule_file_is_refused_under_a_cap(built):
    nested = "".join(f'<!ENTITY e{n} "{f"&e{n - 1};" * 10}">' for n in range(1, 12))
    doctype = f'<!DOCTYPE rules [<!ENTITY e0 "text">{nested}]>\n<rules c="&e11;">'
    tiny.edit(built / "apertium-aaa-bbb.aaa-bbb.lrx", "<rules>", doctype)
    capped = ["prlimit", f"--as={2**30}", "--cpu=20", sys.executable, "-m", "SCons"]
    assert "entities here expand" in run(*capped, cwd=built, ok=False).stderr


def test_read_only_language_in_a_workspace(pair):
    language = pair.parent / "apertium-aaa"
    language.chmod(0o555)
    declare(pair.parent, "env.Workspace()")
    assert "apertium-aaa: warning: this folder is read-only" in scons(pair.parent).stderr
    assert translate(pair, "aaa-bbb", "cat") == "gat"
    assert not tiny.binaries(language)
