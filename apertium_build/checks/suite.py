"""All the tests of a built package."""

from __future__ import annotations

from pathlib import Path

from apertium_build.checks import tsv
from apertium_build.checks.regtest import run_regtest
from apertium_build.checks.results import Result
from apertium_build.pipeline.process import TIME_LIMIT


def run_tests(root: Path, time_limit: float = TIME_LIMIT) -> list[Result]:
    """Run test/tests.json and test/*.tsv in a package that SCons or Autotools has built."""
    root = root.absolute()
    paths = sorted(path for path in root.glob("test/*.tsv") if not path.name.startswith("."))
    files = {path: tsv.read_cases(path) for path in paths}
    results = run_regtest(root, time_limit) if (root / "test/tests.json").exists() else []
    for path, cases in files.items():
        results += tsv.run_cases(path, cases, time_limit)
    return results
