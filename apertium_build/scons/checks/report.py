"""`scons report`."""

from __future__ import annotations

from functools import partial
from pathlib import Path

import SCons.Script

from apertium_build.measure.corpora import corpus_for, read_corpus_options
from apertium_build.package.model import Package
from apertium_build.pipeline.coverage import decomposed_letters
from apertium_build.pipeline.stages import Pipeline
from apertium_build.report.facts import Corpus, CorpusFacts, gather, of_language
from apertium_build.report.page import render
from apertium_build.scons import console
from apertium_build.scons.checks import REPORT_PAGE, lint, settings
from apertium_build.scons.package_build import PackageBuild
from apertium_build.support import atomic
from apertium_build.support.errors import shown
from apertium_build.support.text import read_text
from apertium_build.testing.suite import run_tests
from apertium_build.testing.testvoc.analyses import Sampling


def declare(build: PackageBuild) -> None:
    languages = None if build.session.workspace else build.package.languages
    given = SCons.Script.GetOption("corpus") or ()
    corpora = read_corpus_options(given, languages, settings.typed_path)
    usual = Sampling()
    sampling = Sampling(settings.number("sample", usual.size), settings.number("seed", usual.seed))
    work = partial(_write, build, corpora, sampling, settings.time_limit())
    settings.remove_earlier(build.root / REPORT_PAGE)
    build.task("report", work, [build.everything, *lint.needs(build)])


def _write(
    build: PackageBuild, corpora: dict[str, Path], sampling: Sampling, time_limit: float
) -> None:
    package = build.package
    packages = build.session.packages
    with console.running(f"report {package.name}"):
        facts = [
            gather(direction, packages, _corpus(direction.pipeline.mode, corpora), sampling)
            for direction in settings.chosen_directions(build)
        ]
        language = None if package.is_pair else _of_language(package, corpora, time_limit)
        results = run_tests(build.root, time_limit)
        title = f"{package.name} {package.version}"
        page = render(title, facts, results, lint.findings(build), language)
    atomic.write_text(build.root / REPORT_PAGE, page)
    console.say(f"Wrote {shown(build.root / REPORT_PAGE)}")


def _of_language(
    package: Package, corpora: dict[str, Path], time_limit: float
) -> CorpusFacts | None:
    """The first mode that starts with an analyser says how to run it."""
    corpus = _corpus(package.code, corpora)
    for mode in package.modes:
        if corpus and set(mode.files) <= set(package.outputs):
            pipeline = Pipeline.load(package.root, mode.name, time_limit)
            if pipeline.stages[0].role == "analyser":
                return of_language(pipeline, pipeline.stages[0], [package], corpus)
    return None


def _corpus(mode: str, corpora: dict[str, Path]) -> Corpus | None:
    if not (path := corpus_for(mode, corpora)):
        return None
    text = read_text(path)
    console.report(decomposed_letters(text, path))
    return Corpus(path.name, text)
