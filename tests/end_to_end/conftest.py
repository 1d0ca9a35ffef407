import shutil

import pytest
from helpers import tiny
from helpers.commands import scons


@pytest.fixture
def pair(tmp_path):
    return tiny.checkouts(tmp_path)


@pytest.fixture(scope="session")
def reference(tmp_path_factory):
    """The folder above a clean build of the toy pair. Do not change it."""
    parent = tmp_path_factory.mktemp("reference")
    scons(tiny.checkouts(parent))
    return parent


@pytest.fixture
def built(reference, tmp_path):
    """A built pair of this test's own."""
    shutil.copytree(reference, tmp_path, dirs_exist_ok=True)
    scons(tmp_path / "apertium-aaa-bbb")
    return tmp_path / "apertium-aaa-bbb"
