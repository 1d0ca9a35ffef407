import os
from pathlib import Path

import pytest

pytest.register_assert_rewrite("support")


@pytest.fixture(scope="session")
def corpus():
    """The folder of released Apertium packages. It is read-only: copy what you build."""
    folder = os.environ.get("APERTIUM_BUILD_CORPUS")
    if not folder:
        pytest.skip("APERTIUM_BUILD_CORPUS does not name a folder of real Apertium packages")
    return Path(folder).resolve()
