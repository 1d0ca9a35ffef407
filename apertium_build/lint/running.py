"""Running the checks of a subject. One that cannot run says so."""

from __future__ import annotations

from collections.abc import Iterator

from apertium_build.lint.files import Files
from apertium_build.lint.rules.build import NOT_CHECKED
from apertium_build.lint.subject import Subject
from apertium_build.lint.table import CHECKS
from apertium_build.sources.places import is_about_a_name, one_for_each_cause
from apertium_build.support.errors import BuildError, Problem


def problems_of(subject: Subject, files: Files, *, as_compiler: bool) -> list[Problem]:
    """With `as_compiler`, also what the step that compiles the subject would report."""
    return one_for_each_cause(_found(subject, files, as_compiler), is_about_a_name)


def _found(subject: Subject, files: Files, as_compiler: bool) -> Iterator[Problem]:
    for check in CHECKS:
        if subject.topic not in check.topics or (check.is_compilers and not as_compiler):
            continue
        try:
            yield from check.find(subject, files)
        except BuildError as error:
            # The file's own errors are its compiler's to report.
            if check.is_compilers:
                yield from error.problems
            elif not as_compiler or error.problems[0].path not in subject.paths:
                yield _not_checked(subject, "a file cannot be read", str(error.problems[0]))
        except OSError as error:
            hint = (
                f"{BuildError.from_os(error).problems[0]._replace(hint='')}\nrun scons to make it"
            )
            yield _not_checked(subject, "a file cannot be read", hint)
        except Exception as error:  # A check never fails a build.
            hint = f"{error!r}\nthe build is not affected; please report it"
            yield _not_checked(subject, "apertium-build has a bug", hint)


def _not_checked(subject: Subject, reason: str, hint: str) -> Problem:
    return NOT_CHECKED.at(subject.path, None, f"this was not fully checked, since {reason}", hint)
