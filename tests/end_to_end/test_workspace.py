"""Many pairs: each language once, -k, the shared cache, and apertium-build deps."""

import json
import re
import shutil
from collections import Counter

import pytest
from helpers import generated_packages, tiny
from helpers.commands import cli, copy_sources, declare, scons, translate
from helpers.generated_packages import word

LANGUAGES = [f"apertium-{generated_packages.code(number)}" for number in range(4)]


def work_in(result):
    """The files that steps made."""
    return re.findall(
        r"(?m)^(?:Compiling|Trimm\w+|Copying|Printing|Making) ([^\s:]+)", result.stdout
    )


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """A built workspace of 4 languages and 6 pairs, the cache that it filled, and its output."""
    home = tmp_path_factory.mktemp("farm")
    folder = generated_packages.workspace(home / "first", 4, 6)
    declare(folder, 'env.CacheDir("../cache")', "env.Workspace()")
    return folder, home / "cache", scons(folder)


def test_each_language_is_compiled_once(built):
    folder, _, result = built
    made = Counter(work_in(result))
    assert set(made.values()) == {1}
    assert set(tiny.binaries(folder)) <= set(made)
    assert sum(name.startswith("languages/") and ".automorf.bin" in name for name in made) == 4
    assert work_in(scons(folder / "pairs/apertium-qaa-qad")) == []


def test_a_second_checkout_with_a_warm_cache_compiles_nothing(built, tmp_path):
    first, cache, _ = built
    second = copy_sources(first, tmp_path / "another place")
    declare(second, "env.Workspace()", f"env.CacheDir({str(cache)!r})")
    result = scons(second)
    assert work_in(result) == []
    assert tiny.binaries(second) == tiny.binaries(first)
    pair = second / "pairs/apertium-qab-qad"
    assert translate(pair, "qad-qab", word("qad")) == word("qab")
    # What came from the cache counts as built, for a run from another folder that has no cache.
    before = tiny.stamps(second)
    scons(pair)
    assert tiny.rewritten(second, before) == set()


def test_the_cache_serves_another_layout_and_survives_damage(built, tmp_path):
    first, cache, _ = built
    cache = shutil.copytree(cache, tmp_path / "$cache")
    pair = generated_packages.checkouts(tmp_path / "flat")
    wanted = (first / "pairs/apertium-qaa-qab/qaa-qab.autobil.bin").read_bytes()
    (entry,) = (path for path in tiny.files(cache) if path.read_bytes().endswith(wanted))
    whole = entry.read_bytes()
    entry.write_bytes(whole[:-9])
    result = scons(pair, "--cache-dir=../../$cache")
    assert "this cache entry is damaged" in result.stderr
    assert work_in(result) == ["qaa-qab.autobil.bin"]
    assert entry.read_bytes() == whole


@pytest.mark.slow
def test_sources_and_tool_versions_are_in_the_key(tmp_path):
    def build(name, *arguments, words=3, env=None):
        folder = generated_packages.language(tmp_path / name, "qaa", words)
        lines = 'env.Language("qaa", version="1")'
        declare(folder, f'CacheDir("{tmp_path}/cache")', lines)
        return set(work_in(scons(folder, *arguments, env=env)))

    everything = build("first", "--cache-readonly")
    assert build("second") == everything
    assert build("edited", words=4) == everything - {"qaa.rlx.bin"}
    wrapper = tmp_path / "bin/cg-comp"
    real = shutil.which("cg-comp")
    tiny.write(wrapper, f'#!/bin/sh\n[ "$1" = --version ] && echo v99.0 || exec {real} "$@"\n')
    wrapper.chmod(0o755)
    assert build("upgraded", env={"PATH": f"{wrapper.parent}:/usr/bin:/bin"}) == {"qaa.rlx.bin"}


def test_a_rule_with_two_targets_is_cached_whole(tmp_path):
    rule = "echo one > ${TARGETS[0]}; echo two > ${TARGETS[1]}; chmod +x ${TARGETS[1]}"
    for name in ("first", "second"):
        folder = generated_packages.language(tmp_path / name, "qaa")
        line = f'env.Command(["a.txt", "b.sh"], "AUTHORS", "{rule}")'
        tiny.edit(folder / "SConstruct", "env.Language", f"{line}\nenv.Language")
        result = scons(folder, "b.sh", f"--cache-dir={tmp_path}/new/cache")
    assert work_in(result) == []
    assert (folder / "a.txt").read_text() + (folder / "b.sh").read_text() == "one\ntwo\n"
    assert (folder / "b.sh").stat().st_mode & 0o100
    # Other users of a farm can read it as far as the umask allows.
    assert (tmp_path / "new/cache").stat().st_mode == (tmp_path / "first").stat().st_mode
    refused = scons(folder, "--cache-dir=a.txt/cache", ok=False)
    assert "cannot be used as a cache" in refused.stderr
    tiny.write(tmp_path / "other/config", "[core]\n")
    refused = scons(folder, "-n", f"--cache-dir={tmp_path}/other", ok=False)
    assert "not the config file of a cache" in refused.stderr


@pytest.mark.slow
def test_with_k_broken_pairs_do_not_stop_the_others(built, tmp_path):
    first, cache, _ = built
    folder = copy_sources(first, tmp_path / "workspace")
    pairs = folder / "pairs"
    tiny.edit(pairs / "apertium-qaa-qab/apertium-qaa-qab.qaa-qab.dix", "</section>", "")
    tiny.edit(pairs / "apertium-qab-qac/SConstruct", "qac>=0.2.0", "qac>=9")
    tiny.edit(pairs / "apertium-qac-qad/SConstruct", f", {generated_packages.METADATA}", "")
    targets = ["bundle", "deb", "rpm", "dist", "install", f"--prefix={tmp_path}/prefix"]
    result = scons(folder, "-k", f"--cache-dir={cache}", *targets, ok=False)
    summary = result.stderr.partition("Failed, of 10 packages:")[2]
    assert re.findall(r"(?m)^  apertium-(\S+):", summary) == ["qaa-qab", "qab-qac", "qac-qad"]
    assert "apertium-qac-qad: deb, rpm\n" in summary
    counts = Counter(path.parent.parent.name for path in folder.glob("*/*/dist/*"))
    sound = [*LANGUAGES, "apertium-qaa-qac", "apertium-qab-qad", "apertium-qaa-qad"]
    assert counts == dict.fromkeys(sound, 4) | {"apertium-qaa-qab": 1, "apertium-qac-qad": 2}
    installed = {path.name for path in tmp_path.glob("prefix/share/apertium/apertium-*")}
    assert installed == {*sound, "apertium-qac-qad"}


def test_deps_prints_the_graph_and_an_order(built):
    folder = built[0]
    graph = json.loads(cli("deps", "--json", folder).stdout)
    assert graph["order"][:4] == LANGUAGES
    assert len(graph["order"]) == 10
    assert graph["packages"][4] == {
        "name": "apertium-qaa-qab",
        "version": "0.1.0",
        "kind": "scons",
        "path": str(folder / "pairs/apertium-qaa-qab"),
        "requires": {"apertium-qaa": ">=0.2.0", "apertium-qab": ">=0.2.0"},
        "tools": {},
    }
    edges = re.findall(r'"(\S+)" -> "(\S+)"', cli("deps", "--dot", cwd=folder).stdout)
    assert edges == [(p["name"], name) for p in graph["packages"] for name in p["requires"]]
    text = cli("deps", cwd=folder / "pairs/apertium-qaa-qab").stdout
    assert text.endswith("  1. apertium-qaa apertium-qab\n  2. apertium-qaa-qab\n")


def test_deps_shows_what_is_missing_and_fails(tmp_path):
    result = cli("deps", generated_packages.pair(tmp_path, "qaa", "qab"), ok=False)
    assert "apertium-qaa (not found)" in result.stdout
    assert "apertium-qab>=0.2.0 is needed but was not found" in result.stderr
