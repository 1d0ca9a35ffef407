import shutil
from pathlib import Path

import pytest
from helpers.commands import copy_sources, scons


@pytest.fixture(scope="session")
def built_sample(tmp_path_factory):
    """The packages of sample/, built. Tests share them, and so change no file."""
    top = copy_sources(
        Path(__file__).with_name("sample"), tmp_path_factory.mktemp("lint") / "sample"
    )
    assert "warning" not in scons(top).output
    # The tagger's model now stays as it is.
    shutil.rmtree(top / "apertium-eng/corpus")
    shutil.rmtree(top / "apertium-eng/.deps")
    scons(top)
    return top


@pytest.fixture
def sample(built_sample, tmp_path):
    return shutil.copytree(built_sample, tmp_path / "sample")
