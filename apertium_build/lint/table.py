"""The table of findings: every `Finding` and `Check` that a file in rules/ declares."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path

from apertium_build.lint.finding import NOTE, WARNING, Check, Finding
from apertium_build.package.model import Package
from apertium_build.sources.places import quoted_in
from apertium_build.support.errors import BuildError, Problem, did_you_mean

# The name of a warning that was given none.
UNNAMED = "other"

_MODULES = [
    import_module(f"{__package__}.rules.{path.stem}")
    for path in sorted(Path(__file__).with_name("rules").glob("[a-z]*.py"))
]
# Each file's title, and its findings. One that several files use is listed by only one.
SECTIONS: dict[str, tuple[Finding, ...]] = {each.TITLE: each.FINDINGS for each in _MODULES}
FINDINGS = {finding.name: finding for section in SECTIONS.values() for finding in section}
CHECKS = list(
    dict.fromkeys(
        value for module in _MODULES for value in vars(module).values() if isinstance(value, Check)
    )
)


def ranked(problem: Problem) -> Problem:
    """The compilers know only errors and warnings, and the table knows which do no harm."""
    if problem.severity != WARNING:
        return problem
    finding = FINDINGS.get(problem.kind)
    if finding and finding.severity == NOTE:
        return problem._replace(severity=NOTE)
    return problem if problem.kind else problem._replace(kind=UNNAMED)


def named(name: str) -> Finding:
    if name not in FINDINGS:
        hint = did_you_mean(name, FINDINGS) or "apertium-build explain lists the names"
        raise BuildError(f'no finding is called "{name}"', hint)
    return FINDINGS[name]


def explanation_of(finding: Finding) -> str:
    """On one line."""
    return " ".join(finding.explanation.split())


def examples_of(finding: Finding) -> Iterator[tuple[str, str]]:
    """Each piece of text under its heading."""
    if example := finding.example:
        for where, text in example.given.items():
            yield f"Given ({where})", tidy(text)
        yield f"Wrong ({example.where})", tidy(example.wrong)
        yield "Right", tidy(example.right) or "(nothing)"


def tidy(text: str) -> str:
    return textwrap.dedent(text).strip("\n").rstrip()


def explained(name: str) -> str:
    """All that the table says of a finding, as plain text."""
    finding = named(name)
    parts = [f"{name} ({finding.severity})", textwrap.fill(explanation_of(finding), 80)]
    parts += [f"{title}:\n{textwrap.indent(text, '    ')}" for title, text in examples_of(finding)]
    if finding.fix:
        parts.append(f"scons lint --fix {finding.fix.action}.")
    return "\n\n".join(parts)


def misspelt_names(package: Package) -> Iterator[Problem]:
    """The names in `silence` that the table lacks."""
    sconstruct = package.root / "SConstruct"
    for name in (each for each in package.silence if each not in FINDINGS):
        hint = did_you_mean(name, FINDINGS) or "apertium-build explain lists the names"
        message = f'silence names "{name}", but no finding is called that'
        line, span = quoted_in(sconstruct, name)
        yield FINDINGS["unknown-finding"].at(sconstruct, line, message, hint, span)
