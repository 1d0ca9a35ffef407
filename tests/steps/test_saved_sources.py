"""Every stage's sources, saved in odd ways in an odd folder, give the same bytes."""

import codecs

import pytest
from helpers import tiny
from helpers.commands import REPO, copy_sources, scons

BUILT = (".bin", ".hfst", ".gz", ".prob", ".zhfst")
SAVED = {
    "mark and CRLF": lambda text: codecs.BOM_UTF8 + text.replace("\n", "\r\n").rstrip().encode(),
    "UTF-16": lambda text: (text + "\n\n").encode("utf-16"),
}


def build(folder, save=None):
    copy_sources(REPO / "examples", folder)
    for model in folder.rglob("*.prob"):
        model.unlink()
    for path in folder.rglob("*") if save else ():
        if path.is_file() and (path.name.startswith("apertium-") or path.suffix == ".tagged"):
            path.write_bytes(save(path.read_text(encoding="utf-8")))
    result = scons(folder, "test", "apertium-sme", env={"LC_ALL": "C"})
    assert "warning" not in result.output
    built = [path for path in tiny.files(folder) if path.suffix in BUILT]
    return {path.name: path.read_bytes() for path in built}


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    return build(tmp_path_factory.mktemp("clean") / "examples")


@pytest.mark.slow
@pytest.mark.parametrize("way", SAVED)
def test_same_bytes(clean, tmp_path, way):
    built = build(tmp_path / 'Sámi\'s "big" $work', SAVED[way])
    assert len(built) > 60
    assert [name for name in clean if built[name] != clean[name]] == []
