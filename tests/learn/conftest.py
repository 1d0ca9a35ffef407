import os
import shutil

import pytest
from helpers.commands import REPO, copy_sources, scons

from apertium_build.cli.main import main

PAIR = "pairs/apertium-eng-spa"


@pytest.fixture(scope="session")
def built_example(tmp_path_factory):
    """The example pair eng-spa, without its learned weights. Tests change nothing in it."""
    folder = tmp_path_factory.mktemp("learn")
    for name in ("languages/apertium-eng", "languages/apertium-spa", PAIR):
        copy_sources(REPO / "examples" / name, folder / name)
    (folder / PAIR / "apertium-eng-spa.spa-eng.rtx.weights").unlink()
    scons(folder / PAIR)
    return folder / PAIR


@pytest.fixture
def example(built_example, tmp_path):
    """A built copy of this test's own."""
    old, new = built_example.parent.parent, tmp_path / "copy"
    shutil.copytree(old, new)
    for script in new.glob("*/*/modes/*.mode"):
        script.write_bytes(script.read_bytes().replace(os.fsencode(old), os.fsencode(new)))
    return new / PAIR


@pytest.fixture
def command(capsys):
    """Runs apertium-build in this process, and gives what it printed."""

    def run(*arguments, ok=True):
        status = main(list(map(str, arguments)))
        printed = capsys.readouterr()
        assert (status == 0) == ok, printed.out + printed.err
        return printed

    return run
