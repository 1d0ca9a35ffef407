import os
import sys
from pathlib import Path

import pytest
from filelock import FileLock

pytest.register_assert_rewrite("helpers")
pytest_plugins = ["helpers.example_pair"]

NO_CORPUS = "APERTIUM_BUILD_CORPUS does not name a folder of real Apertium packages"


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_terminal_summary(terminalreporter):
    """A green run that has seen no real data must say so, where it is read: at the end."""
    result = yield
    skipped = terminalreporter.stats.get("skipped", [])
    count = sum(NO_CORPUS in str(report.longrepr) for report in skipped)
    terminalreporter.write_line(f"Real-data tests skipped for want of the corpus: {count}")
    return result


@pytest.fixture(scope="session")
def corpus():
    """The folder of released Apertium packages. It is read-only: copy what you build."""
    folder = os.environ.get("APERTIUM_BUILD_CORPUS")
    if not folder:
        pytest.skip(NO_CORPUS)
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def wheel_bin(tmp_path_factory):
    """The bin/ of a virtual environment with our wheel, built from our sdist, and SCons 4.4.

    Run its programs with `env=support.OUTSIDE`. Parallel test processes share it.
    """
    from helpers.commands import install_into, run, snapshot

    base = tmp_path_factory.getbasetemp()
    shared = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "wheel"
    with FileLock(f"{shared}.lock"):
        if not (shared / "venv/bin/apertium-build").exists():
            source = snapshot(tmp_path_factory.mktemp("source"))
            run(sys.executable, "-m", "build", "--outdir", shared, source)
            install_into(shared / "venv", *shared.glob("*.whl"), "scons==4.4.0")
    return shared / "venv/bin"


@pytest.fixture(scope="session")
def browser(tmp_path_factory):
    from helpers.browser import chromium

    with chromium(tmp_path_factory.mktemp("profile")) as driver:
        yield driver
