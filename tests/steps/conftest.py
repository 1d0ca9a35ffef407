import pytest
from helpers.commands import REPO, copy_sources, run


@pytest.fixture
def example(tmp_path):
    """Copies example packages, such as "sme" or "sme-smj", side by side; gives the last one."""

    def copy(*codes, into=tmp_path):
        for code in codes:
            source = REPO / "examples" / ("pairs" if "-" in code else "languages")
            folder = copy_sources(source / f"apertium-{code}", into / f"apertium-{code}")
            for model in folder.glob("*.prob"):
                model.unlink()
        return folder

    return copy


@pytest.fixture
def look_up():
    """What lt-proc makes of a text, with one of a package's binaries."""

    def call(binary, text, *flags):
        return run("lt-proc", *flags, binary, stdin=text + "\n").stdout.strip()

    return call
