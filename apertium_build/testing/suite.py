"""All the tests of a built package."""

from __future__ import annotations

from collections.abc import Collection
from pathlib import Path

from apertium_build.pipeline.process import TIME_LIMIT
from apertium_build.testing import tsv, tsv_files
from apertium_build.testing.regtest import run_regtest
from apertium_build.testing.regtest_files import LIST, Corpus, read_corpora
from apertium_build.testing.results import Result


def run_tests(
    root: Path, time_limit: float = TIME_LIMIT, only: Collection[str | Path] | None = None
) -> list[Result]:
    """Run test/tests.json and test/*.tsv in a package that SCons or Autotools has built.

    `only` limits this to the tests of some modes, given by name, and some files, given as paths.
    """
    root = root.absolute()
    chosen = {each.resolve() if isinstance(each, Path) else each for each in only or ()}
    files = {
        path: tsv_files.read_cases(path)
        for path in tsv_files.files_of(root)
        if only is None or chosen & {path.stem, path.resolve()}
    }
    corpora = [each for each in read_corpora(root) if only is None or chosen & _names(each)]
    results = run_regtest(corpora, time_limit)
    for path, cases in files.items():
        results += tsv.run_cases(path, cases, time_limit)
    return results


def _names(corpus: Corpus) -> set[object]:
    """A corpus is chosen by its mode, or by any of its files."""
    files = [corpus.file(stage, kind) for stage in corpus.stages for kind in ("expected", "gold")]
    files += filter(None, [corpus.input_file, corpus.root / LIST])
    return {corpus.settings.get("mode"), *(path.resolve() for path in files)}
