"""`scons report`."""

from __future__ import annotations

from functools import partial
from pathlib import Path

import SCons.Script

from apertium_build.checks.coverage import decomposed_letters
from apertium_build.checks.report.facts import gather
from apertium_build.checks.report.page import render
from apertium_build.checks.suite import run_tests
from apertium_build.package.model import Package, is_language_code
from apertium_build.scons import console
from apertium_build.scons.checks import REPORT_PAGE, settings
from apertium_build.scons.package_build import PackageBuild
from apertium_build.scons.session import session
from apertium_build.support import atomic
from apertium_build.support.errors import BuildError, shown
from apertium_build.support.text import read_text


def declare(build: PackageBuild) -> None:
    work = partial(_write, build, _corpora(build.package), settings.time_limit())
    build.task("report", work, [build.everything])


def _write(build: PackageBuild, corpora: dict[str, Path], time_limit: float) -> None:
    package, facts = build.package, []
    with console.running(f"report {package.name}"):
        for direction in settings.chosen_directions(build):
            source = direction.pipeline.mode.partition("-")[0]
            path = corpora.get(source) or corpora.get(source.partition("_")[0])
            text = read_text(path) if path else ""
            console.report(decomposed_letters(text, path))
            facts.append(gather(direction, path.name if path else "", text))
        results = run_tests(build.root, time_limit)
        page = render(f"{package.name} {package.version}", facts, results)
    atomic.write_text(build.root / REPORT_PAGE, page)
    console.say(f"Wrote {shown(build.root / REPORT_PAGE)}")


def _corpora(package: Package) -> dict[str, Path]:
    """The --corpus files by language. One that names none is in the pair's first."""
    corpora, in_workspace = {}, bool(session().workspace)
    for given in SCons.Script.GetOption("corpus") or ():
        language, equals, name = given.partition("=")
        if not (equals and is_language_code(language)) or settings.typed_path(given).exists():
            if in_workspace:
                raise BuildError("--corpus names no language", f"write --corpus=LANG={given}")
            language, name = package.languages[0], given
        if language.partition("_")[0] not in package.languages and not in_workspace:
            hint = f"the languages here are {' and '.join(package.languages)}"
            raise BuildError(f'--corpus names the language "{language}"', hint)
        corpora[language] = settings.typed_path(name)
        if not corpora[language].exists():
            raise BuildError("there is no such corpus", "check its name", corpora[language])
    return corpora
