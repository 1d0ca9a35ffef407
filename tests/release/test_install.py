"""scons install and uninstall, and other programs' use of what was installed."""

import json
import os
import re
import subprocess
import sys
from urllib.request import ProxyHandler, build_opener

import pytest
from helpers import generated_packages, tiny
from helpers.commands import GIT_IDENTITY, REPO, copy_sources, declare, run, scons, translate
from helpers.generated_packages import names_below, word


@pytest.fixture
def pair(tmp_path):
    return generated_packages.checkouts(tmp_path / "source")


@pytest.fixture
def language(tmp_path):
    return generated_packages.language(tmp_path / "source", "qaa")


def test_staged_files_hold_no_build_path_and_are_readable_by_all(pair, tmp_path):
    declare(pair.parent, "env.Workspace()")
    stage = tmp_path / "stage"
    command = f'umask 077 && "$0" -m SCons install --prefix=/opt/mt DESTDIR={stage}'
    run("sh", "-c", command, sys.executable, cwd=pair.parent)
    share = stage / "opt/mt/share"
    assert names_below(share / "apertium/apertium-qaa") == [
        "AUTHORS",
        "apertium-qaa.qaa.dix",
        "apertium-qaa.qaa.rlx",
        "qaa.autogen.att.gz",
        "qaa.autogen.bin",
        "qaa.automorf.att.gz",
        "qaa.automorf.bin",
        "qaa.rlx.bin",
    ]
    assert names_below(share / "pkgconfig") == ["apertium-qaa.pc", "apertium-qab.pc"]
    for path in stage.rglob("*"):
        assert path.stat().st_mode & 0o777 == (0o755 if path.is_dir() else 0o644)
        assert path.is_dir() or os.fsencode(tmp_path.name) not in path.read_bytes()
    scripts = "".join(path.read_text() for path in (share / "apertium/modes").iterdir())
    named = re.findall(r"'/opt/mt/share/apertium/apertium-qaa-qab/([^']*)'", scripts)
    assert sorted(named) == names_below(share / "apertium/apertium-qaa-qab")
    assert len(named) == 12


def test_an_odd_prefix_serves_apertium_and_pkg_config(pair, tmp_path):
    prefix, option = tmp_path / "l'été #1 $HOME", "--prefix=../../l'été #1 $HOME"
    for code in ("qaa", "qab"):
        scons(pair.parent / f"apertium-{code}", "install", option, env={"LC_ALL": "C"})
    alone = pair.rename(tmp_path / "pair")
    found = {"PKG_CONFIG_PATH": prefix / "share/pkgconfig"}
    output = scons(alone, "install", f"--prefix={prefix}", env=found).output
    assert output.count("(installed)") == 2
    assert translate(prefix / "share/apertium", "qaa-qab", word("qaa")) == word("qab")


def test_hidden_included_and_preference_files_are_installed(language, tmp_path):
    tiny.write(language / "parts/sets.cg3", "LIST Verb = v ;\n")
    grammar = tiny.GRAMMAR.replace("SECTION", "INCLUDE parts/sets.cg3 ;\nSECTION")
    (language / "apertium-qaa.qaa.rlx").write_text(grammar, "utf-16", newline="\r\n")
    tiny.write(language / "prefs/qaa.xml", "<preferences/>\n")
    tiny.write(language / "notes.txt", "private\n")
    tiny.write_modes(
        language,
        tiny.mode("qaa-raw", ("lt-proc", ".deps/raw.bin")),
        tiny.mode("qaa-debug", ("lt-proc", "qaa.automorf.bin"), attributes=""),
    )
    rule = 'env.LtComp(".deps/raw.bin", "apertium-qaa.qaa.dix", direction="lr")'
    tiny.edit(language / "SConstruct", "env.Language", f"{rule}\nenv.Language")
    scons(language, "install", f"--prefix={tmp_path}")
    share = tmp_path / "share/apertium"
    assert names_below(share / "modes") == ["qaa-raw.mode"]
    assert names_below(share / "prefs") == ["qaa.xml"]
    assert "<n>" in translate(share, "qaa-raw", word("qaa"))
    assert not (share / "apertium-qaa/notes.txt").exists()
    run("cg-comp", share / "apertium-qaa/apertium-qaa.qaa.rlx", tmp_path / "compiled.bin")
    assert (tmp_path / "compiled.bin").read_bytes() == (language / "qaa.rlx.bin").read_bytes()
    scons(language, "uninstall", f"--prefix={tmp_path}")
    assert names_below(tmp_path / "share") == []
    assert not (share / "apertium-qaa").exists()


def test_uninstall_builds_nothing_and_spares_what_is_not_its_own(pair, tmp_path):
    share, staged = tmp_path / "usr/local/share/apertium", {"DESTDIR": tmp_path}
    scons(pair, "install", env=staged)
    other = generated_packages.pair(pair.parent, "qab", "qaa")
    tiny.edit(other / "modes.xml", '"qaa-qab" install="yes"', '"qaa-qab"')
    assert "mode of apertium-qaa-qab was replaced" in scons(other, "install", env=staged).stderr
    tiny.write(share / "apertium-qaa-qab/mine.txt", "kept\n")
    clean = copy_sources(pair, tmp_path / "far/from/the/languages")
    scons(clean, "uninstall", env=staged)
    assert not list(clean.glob("*.bin"))
    assert names_below(share / "apertium-qaa-qab") == ["mine.txt"]
    assert names_below(share / "modes") == ["qab-qaa.mode"]


@pytest.mark.parametrize(
    ("argument", "env", "message"),
    [
        ("--prefix=/a|b", {}, "the prefix holds '|'"),
        ("--prefix=", {}, "--prefix is empty"),
        ("--prefix=/usr", {"SOURCE_DATE_EPOCH": "today"}, 'SOURCE_DATE_EPOCH is "today"'),
    ],
)
def test_bad_settings_stop_before_compiling(language, tmp_path, argument, env, message):
    result = scons(language, "install", argument, f"DESTDIR={tmp_path}/stage", env=env, ok=False)
    assert message in result.stderr
    assert not list(language.glob("*.bin"))


def test_a_name_cannot_lead_out_of_the_prefix(language, tmp_path):
    tiny.write(language.parent / "outside.txt", "text\n")
    tiny.write_modes(language, tiny.mode("qaa-cat", ("cat", "../outside.txt")))
    result = scons(language, "install", f"--prefix={tmp_path}/prefix", ok=False)
    assert "outside the package" in result.stderr
    assert not (tmp_path / "prefix").exists()


@pytest.mark.slow
def test_an_autotools_pair_builds_against_installed_languages(tmp_path):
    source = tmp_path / "source"
    for code in ("spa", "cat"):
        copy_sources(REPO / f"examples/languages/apertium-{code}", source / f"apertium-{code}")
    declare(source, "env.Workspace()")
    scons(source, "install", f"--prefix={tmp_path}/prefix")
    source.rename(tmp_path / "gone")
    env = {"PKG_CONFIG_PATH": tmp_path / "prefix/share/pkgconfig", **GIT_IDENTITY}
    run("apertium-init", "spa-cat", "--no-prob1", "--no-prob2", cwd=tmp_path, env=env)
    pair = tmp_path / "apertium-spa-cat"
    entry = '<e><p><l>señal<s n="n"/></l><r>senyal<s n="n"/></r></p></e></section>'
    tiny.edit(pair / "apertium-spa-cat.spa-cat.dix", "</section>", entry)
    run("./autogen.sh", cwd=pair, env=env)
    run("make", cwd=pair, env=env)
    assert "senyal" in translate(pair, "spa-cat", "señal")


# APY has no option for its address, and would listen on every interface.
APY_ON_LOOPBACK = """
from tornado import httpserver, netutil
from apertium_apy import apy

def bind(server, port):
    sockets = netutil.bind_sockets(0, "127.0.0.1")
    server._pending_sockets.extend(sockets)
    print(sockets[0].getsockname()[1], flush=True)

httpserver.HTTPServer.bind = bind
apy.main()
"""


def test_apy_lists_installed_pairs_and_translates_through_a_pivot(tmp_path):
    scons(
        generated_packages.workspace(tmp_path / "source", 3, 2),
        "install",
        f"--prefix={tmp_path}/prefix",
    )
    (tmp_path / "source").rename(tmp_path / "gone")
    command = [sys.executable, "-c", APY_ON_LOOPBACK, "-j1", tmp_path / "prefix/share/apertium"]
    env = {**os.environ, "LC_ALL": "C.UTF-8"}
    with subprocess.Popen(command, cwd=tmp_path, env=env, stdout=subprocess.PIPE) as server:
        try:
            port = int(server.stdout.readline())

            def ask(request):
                url = f"http://127.0.0.1:{port}/{request}"
                with build_opener(ProxyHandler({})).open(url, timeout=60) as response:
                    return json.load(response)["responseData"]

            listed = sorted(
                f"{p['sourceLanguage']}-{p['targetLanguage']}" for p in ask("listPairs")
            )
            assert listed == ["qaa-qab", "qab-qaa", "qab-qac", "qac-qab"]
            direct = ask(f"translate?langpair=qaa|qab&q={word('qaa')}")
            assert direct["translatedText"] == word("qab")
            chained = ask(f"translateChain?langpairs=qaa|qac&q={word('qaa')}")
            assert chained["translationChain"] == ["qaa", "qab", "qac"]
            assert chained["translatedText"] == word("qac")
        finally:
            server.kill()
