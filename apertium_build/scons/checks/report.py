"""`scons report`."""

from __future__ import annotations

from functools import partial
from pathlib import Path

import SCons.Script

from apertium_build import _atomic
from apertium_build._errors import BuildError, shown
from apertium_build._text import read_text
from apertium_build.checks.coverage import decomposed_letters
from apertium_build.checks.report.facts import gather
from apertium_build.checks.report.page import render
from apertium_build.checks.suite import run_tests
from apertium_build.project.package import Package, is_language_code
from apertium_build.scons import console
from apertium_build.scons.checks import REPORT_PAGE, settings
from apertium_build.scons.member import Member
from apertium_build.scons.session import session


def declare(member: Member) -> None:
    work = partial(_write, member, _corpora(member.package), settings.time_limit())
    member.task("report", work, [member.everything])


def _write(member: Member, corpora: dict[str, Path], time_limit: float) -> None:
    package, facts = member.package, []
    with console.progress.running(f"report {package.name}"):
        for direction in settings.chosen_directions(member):
            source = direction.pipeline.mode.partition("-")[0]
            path = corpora.get(source) or corpora.get(source.partition("_")[0])
            text = read_text(path) if path else ""
            console.report(decomposed_letters(text, path))
            facts.append(gather(direction, path.name if path else "", text))
        results = run_tests(member.root, time_limit)
        page = render(f"{package.name} {package.version}", facts, results)
    _atomic.write_text(member.root / REPORT_PAGE, page)
    console.say(f"Wrote {shown(member.root / REPORT_PAGE)}")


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
