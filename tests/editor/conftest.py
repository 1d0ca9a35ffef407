from types import SimpleNamespace

import pytest
from helpers.commands import REPO
from helpers.editor_client import Editor
from helpers.example_pair import copy_built


@pytest.fixture(scope="session")
def running(built):
    """One server for most tests, since it takes a second to start. It trusts only `built`."""
    with Editor("--trust", str(built.parent.parent)) as editor:
        yield editor


@pytest.fixture
def editor(running):
    yield running
    running.close_all()


def _files_of(pair):
    languages = pair.parent.parent / "languages"
    return SimpleNamespace(
        eng=languages / "apertium-eng/apertium-eng.eng.dix",
        cat=languages / "apertium-cat/apertium-cat.cat.dix",
        grammar=languages / "apertium-eng/apertium-eng.eng.rlx",
        bidix=pair / "apertium-eng-cat.eng-cat.dix",
        transfer=pair / "apertium-eng-cat.eng-cat.t1x",
        modes=pair / "modes.xml",
        tests=pair / "test/eng-cat.tsv",
    )


@pytest.fixture
def files(built):
    """Those of the built pair, and some of the examples as they are. Save none of them."""
    examples, found = REPO / "examples", _files_of(built)
    found.lexc = examples / "languages/apertium-sme/apertium-sme.sme.lexc"
    found.twol = found.lexc.with_suffix(".twol")
    found.lexd = examples / "languages/apertium-smj/apertium-smj.smj.lexd"
    found.sami_bidix = examples / "pairs/apertium-sme-smj/apertium-sme-smj.sme-smj.dix"
    found.lrx = examples / "pairs/apertium-eng-spa/apertium-eng-spa.eng-spa.lrx"
    found.rtx, found.lsx = found.lrx.with_suffix(".rtx"), found.lrx.with_suffix(".lsx")
    found.shared_eng = examples / "languages/apertium-eng/apertium-eng.eng.dix"
    return found


@pytest.fixture
def at_home(built, tmp_path):
    """A copy in ~/apertium, if `tmp_path` is the home. Emacs 30.1 needs a path in ASCII."""
    return _files_of(copy_built(built, tmp_path / "apertium"))


@pytest.fixture
def own(pair):
    """The files of a copy that may be saved."""
    return _files_of(pair)
