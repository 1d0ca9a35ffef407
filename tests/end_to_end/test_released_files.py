"""What the first release built and stored still works.

released/first.tar.gz holds the model-written toy pair as commit d6c5bc6 left it after
`scons --with-lang1=../elsewhere/apertium-aaa test bundle testvoc --update-baseline`.
Its second language is pinned, and has been cloned. Never make this archive again.
"""

from pathlib import Path

import pytest
from helpers import tiny
from helpers.commands import cli, run, scons, translate

STORED = (".apertium-build-options.json", "apertium-build.lock", "test/*")


@pytest.fixture
def old(tmp_path):
    run("tar", "-xf", Path(__file__).parent / "released/first.tar.gz", cwd=tmp_path)
    return tmp_path / "apertium-aaa-bbb"


def stored(folder):
    return {path: path.read_bytes() for pattern in STORED for path in folder.glob(pattern)}


def test_its_options_lock_file_tests_and_baseline_open_unchanged(old):
    before = stored(old)
    assert len(before) == 4
    # Only the options lead to the first language, and only the lock file to the second.
    assert "2 of 2 tests pass" in scons(old, "--offline", "test", "testvoc").stdout
    assert stored(old) == before
    next(path for path in before if "testvoc" in path.name).unlink()
    assert "señal" in scons(old, "--offline", "testvoc", ok=False).stdout


def test_its_built_files_are_known_as_built_and_follow_their_sources(old):
    language = old.parent / "elsewhere/apertium-aaa"
    tiny.edit(language / "apertium-aaa.aaa.dix", "<l>cat</l>", "<l>kitty</l>")
    (language / "aaa.prob").write_text("second model")
    scons(old, "--offline")
    assert translate(old, "aaa-bbb", "kitty") == "gat"
    assert (old / "aaa-bbb.prob").read_text() == "second model"
    scons(old, "--offline", "--question")


def test_its_bundle_verifies(old):
    (bundle,) = old.glob("dist/*.bundle.tar.gz")
    assert "apertium-aaa-bbb" in cli("verify", bundle).stdout
