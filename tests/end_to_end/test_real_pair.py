"""The released afr-nld, given three-line SConstructs, passes as its Autotools build does."""

import sys

import pytest
from helpers.commands import (
    GIT_IDENTITY,
    OUTSIDE,
    REPO,
    copy_sources,
    declare,
    install_into,
    run,
    snapshot,
    translate,
)

DECLARATIONS = {
    "apertium-afr": 'env.Language("afr", version="0.2.0")',
    "apertium-nld": 'env.Language("nld", version="0.2.0")',
    "apertium-afr-nld": 'env.Pair("afr-nld", version="0.3.0", '
    'requires=["apertium-afr>=0.2.0", "apertium-nld>=0.2.0"])',
}


@pytest.fixture
def pair(corpus, tmp_path):
    for name, line in DECLARATIONS.items():
        declare(copy_sources(corpus / name, tmp_path / name), line)
    return tmp_path / "apertium-afr-nld"


def check(pair, *scons, env=None):
    assert "142 of 142" in run(*scons, "test", cwd=pair, env=env).stdout
    sentence = "Ek het gister 'n huis gesien."
    assert translate(pair, "afr-nld", sentence) == "Ik heb gisteren een huis gezien."
    assert "is up to date" in run(*scons, cwd=pair, env=env).stdout


@pytest.mark.slow
def test_from_this_checkout(pair):
    check(pair, sys.executable, "-m", "SCons")


@pytest.mark.slow
def test_from_a_wheel_on_the_oldest_scons(pair, wheel_bin):
    assert "v4.4.0" in run(wheel_bin / "scons", "--version", env=OUTSIDE).stdout
    check(pair, wheel_bin / "scons", env=OUTSIDE)


@pytest.mark.slow
def test_examples_on_the_oldest_scons(wheel_bin, tmp_path):
    examples = copy_sources(REPO / "examples", tmp_path / "examples")
    run(wheel_bin / "scons", "test", "bundle", cwd=examples, env=OUTSIDE)
    pair = examples / "pairs/apertium-spa-cat"
    translated = translate(pair, "spa-cat", "vi <em>una señal</em>", "-f", "html")
    assert translated == "vaig veure <em>un senyal</em>"


@pytest.mark.slow
def test_from_a_git_url(pair, tmp_path_factory):
    repository = snapshot(tmp_path_factory.mktemp("repository"))
    for command in (["init"], ["add", "--all"], ["commit", "--message", "Snapshot"]):
        run("git", *command, cwd=repository, env=GIT_IDENTITY)
    programs = install_into(tmp_path_factory.mktemp("venv"), f"git+{repository.as_uri()}")
    check(pair, programs / "scons", env=OUTSIDE)
