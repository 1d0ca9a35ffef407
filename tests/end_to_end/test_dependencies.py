"""Finding languages and tools, and using each kind of language."""

import json
import os
import shutil
from pathlib import Path

import pytest
from helpers import tiny
from helpers.commands import GIT_IDENTITY, declare, run, scons, translate

from apertium_build.package.versions import parse_requirement, satisfies

OPTIONS = ".apertium-build-options.json"


@pytest.mark.parametrize(
    ("version", "requirement", "fits"),
    [
        ("0.10.0", "x>=0.9", True),
        ("0.1.0~r59158", "x>=0.1.0", True),
        ("0.1.0~r59158", "x>=0.2.0", False),
        ("1.2.0+g412~8f3a1c2d", "x==1.2.0", True),
        ("1.2.0+g412~8f3a1c2d", "x>=1.0,<1.2", False),
        ("0.1.0", "x>=0.1.0~r59158", True),
        ("1.3.9.13892", "x ~= 1.3", True),
        ("2.0.0rc1", "x>=1", True),
        ("unknown", "x>=1", False),
    ],
)
def test_versions(version, requirement, fits):
    assert satisfies(version, parse_requirement(requirement).specifier) == fits


def test_a_marker_can_rule_a_requirement_out():
    assert parse_requirement('cg3; python_version < "3"') is None


def path_without(folder, *programs):
    """A PATH like this one, on which `programs` are not installed."""
    for entry in os.environ["PATH"].split(os.pathsep):
        for program in Path(entry).glob("*"):
            if program.name not in programs and not (folder / program.name).is_symlink():
                (folder / program.name).symlink_to(program)
    return {"PATH": folder}


def test_everything_missing_is_listed_before_compiling(pair, tmp_path_factory):
    shutil.rmtree(pair.parent / "apertium-bbb")
    requires = ["apertium-aaa>=3", "apertium-bbb", "lttoolbox>=99"]
    declare(pair, f'env.Pair("aaa-bbb", version="1", requires={requires})')
    path = path_without(tmp_path_factory.mktemp("bin"), "lrx-comp", "hfst-lexc", "rtx-comp")
    error = scons(pair, ok=False, env=path).stderr
    for expected in (
        "apertium-aaa>=3 is needed, but ../apertium-aaa has version 0.2.0",
        "apertium-bbb is needed but was not found",
        "../apertium-bbb (no such folder)",
        "languages/apertium-bbb",
        "pkg-config",
        "git clone https://github.com/apertium/apertium-bbb",
        "lttoolbox>=99 is needed, but 3.",
        "lrx-comp is needed but not installed",
        "sudo apt install apertium-lex-tools-dev",
    ):
        assert expected in error
    assert "hfst" not in error
    assert "rtx" not in error
    assert not tiny.binaries(pair.parent)
    scons(pair, "-c", env=path)


@pytest.mark.slow
def test_search_order(tmp_path):
    pair = tiny.pair(tmp_path / "pairs")
    tiny.language(tmp_path / "pairs", "bbb")

    def taken(*arguments, **options):
        return scons(pair, "-n", *arguments, **options).stdout.split(" from ")[1].split()[0]

    tiny.language(tmp_path / "languages", "aaa")
    assert taken() == "../../languages/apertium-aaa"
    tiny.language(tmp_path / "pairs", "aaa")
    assert taken() == "../apertium-aaa"
    listed = tiny.language(tmp_path / "listed", "aaa")
    for entry in (listed, listed.parent):
        path = {"APERTIUM_LANGUAGE_PATH": f"/nowhere{os.pathsep}{entry}"}
        assert taken(env=path) == "../../listed/apertium-aaa"
    assert taken("--with-lang1=../../languages/apertium-aaa", env=path).startswith("../../lang")


@pytest.mark.slow
def test_with_lang_is_checked_remembered_and_forgotten(built):
    elsewhere = built.parent / "elsewhere"
    (built.parent / "apertium-bbb").rename(elsewhere)
    assert "declares apertium-bbb" in scons(built, "--with-lang1=../elsewhere", ok=False).stderr
    assert "no language 3" in scons(built, "--with-lang3=../elsewhere", ok=False).stderr
    assert "with = and no space" in scons(built, "--with-lang2", "../elsewhere", ok=False).stderr
    assert not (built / OPTIONS).exists()
    scons(built, "--with-lang2=../elsewhere")
    assert json.loads((built / OPTIONS).read_text()) == {
        "format": 1,
        "languages": {"apertium-bbb": "../elsewhere"},
    }
    assert "from ../elsewhere" in scons(built).stdout
    elsewhere.rename(built.parent / "apertium-bbb")
    assert "forget it with --with-lang2=" in scons(built, ok=False).stderr
    scons(built, "--with-lang2=")
    assert "from ../apertium-bbb" in scons(built).stdout


@pytest.mark.parametrize(
    ("stored", "message"), [('{"format": 2}', "a newer apertium-build"), ("[1", "is damaged")]
)
def test_unreadable_remembered_options(pair, stored, message):
    (pair / OPTIONS).write_text(stored)
    assert message in scons(pair, ok=False).stderr


def test_circular_requirement(pair):
    declare(pair.parent / "apertium-aaa", 'env.Language("aaa", "1", ["apertium-bbb"])')
    declare(pair.parent / "apertium-bbb", 'env.Language("bbb", "1", ["apertium-aaa"])')
    assert "that it requires itself" in scons(pair, ok=False).stderr


def test_installed_language_is_used_as_it_is(tmp_path):
    installed = Path(run("pkg-config", "--variable=srcdir", "apertium-hin").stdout.strip())
    before = tiny.stamps(installed)
    pair = tmp_path / "apertium-hin-bbb"
    tiny.language(tmp_path, "bbb")
    tiny.write(pair / "apertium-hin-bbb.hin-bbb.dix", tiny.bidix([("घर", "casa")]))
    stages = ("lt-proc", "hin-bbb.automorf.bin"), ("cg-proc", "hin-bbb.rlx.bin")
    tiny.write_modes(pair, tiny.mode("hin-bbb", *stages))
    declare(pair, 'env.Pair("hin-bbb", "1", ["apertium-hin>=0.1.0", "apertium-bbb"])')
    assert "(installed)" in scons(pair).stdout
    analysed = translate(pair, "hin-bbb", "घर पानी")
    assert "घर<n>" in analysed
    assert "*पानी" in analysed
    scons(pair, "-c")
    assert tiny.stamps(installed) == before


@pytest.mark.slow
def test_autotools_checkout_is_built_by_its_own_make(pair):
    language = pair.parent / "apertium-aaa"
    shutil.rmtree(language)
    run("apertium-init", "aaa", cwd=pair.parent, env=GIT_IDENTITY)
    tiny.write(language / "apertium-aaa.aaa.dix", tiny.monodix(["cat"]))
    assert "has version 0.1.0" in scons(pair, ok=False).stderr
    tiny.edit(pair / "SConstruct", ">=0.2", ">=0.1")
    assert "(Autotools checkout)" in scons(pair).stdout
    assert translate(pair, "aaa-bbb", "cat señal") == "gat *señal"
    assert "is up to date" in scons(pair).stdout
    tiny.write(language / "apertium-aaa.aaa.dix", tiny.monodix(["cat", "señal"]))
    scons(pair)
    assert translate(pair, "aaa-bbb", "cat señal") == "gat senyal"
    # What a make that was killed leaves: a new, empty file.
    tiny.write(language / ".deps/apertium-build/make-unfinished", "")
    tiny.write(language / "aaa.automorf.bin", "")
    scons(pair)
    assert translate(pair, "aaa-bbb", "cat señal") == "gat senyal"
    before = tiny.stamps(language)
    scons(pair, "-c")
    assert tiny.stamps(language) == before
