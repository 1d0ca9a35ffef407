"""Compiling the lexicon of an HFST language.

By convention nothing is minimised after the rules apply: that would change the order in which
lt-proc lists a word's forms, which regression tests record.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from apertium_build.engine.step import Step
from apertium_build.engine.tool_output import ToolFailure
from apertium_build.steps import hfst_operations
from apertium_build.steps.compiler_choice import done_built_in, with_compiler_option
from apertium_build.steps.lexc_findings import omitted_marks
from apertium_build.steps.origins import in_users_files
from apertium_build.support.errors import BuildError
from apertium_build.support.text import read_lines

if TYPE_CHECKING:
    from apertium_build.engine.job import Job

_ALIGN, _STRICT = ("-A", "--alignStrings"), ("-W", "--Werror")
_FORMAT_FLAGS = ("-f", "--format")
# Whichever of these is asked for, the file is in OpenFst's format, which all HFST's tools read.
_FORMATS = ("openfst-tropical", "foma")
_LEXC_FLAGS = (
    *_ALIGN, *_STRICT, *_FORMAT_FLAGS, *_FORMATS, *(f"--format={each}" for each in _FORMATS)
)  # fmt: skip
_NO_WORDS = ("the lexicon has no words", "check that its lexicons lead to an end")


def _lexc(job: Job) -> None:
    from apertium_build.fst import core
    from apertium_build.sources import lexc

    flags = job.flags()
    align, strict = (any(each in flags for each in names) for names in (_ALIGN, _STRICT))
    lexicon = lexc.load(*job.sources).without_lines(omitted_marks(job.options["omit"]))
    problems = lexc.findings(lexicon, align=align, strict=strict)
    errors = [each for each in problems if each.severity == "error"]
    # A command of the user's own may read another dialect.
    if not (job.is_overridden and errors):
        job.report(each for each in problems if each.severity != "error")

    def work() -> None:
        if errors:
            raise BuildError.of(errors)
        transducer = lexicon.compile(align=align)
        if transducer.is_empty():
            raise BuildError(*_NO_WORDS, job.sources[-1])
        if any(each.endswith("foma") for each in flags) and lexicon.has_weights():
            raise core.NotCovered("weights in foma's format")
        job.outputs[0].write_bytes(core.write_hfst(transducer, name=job.targets[0].name))

    if done_built_in(job, "hfst-lexc", work, _LEXC_FLAGS):
        return
    try:
        _with_tool(job)
    except BuildError:
        if errors and not job.is_overridden:
            raise BuildError.of(errors) from None
        raise


def _lexd(job: Job) -> None:
    try:
        _with_tool(job)
    except ToolFailure as failure:
        from apertium_build.sources.lexd import refusal

        problems = refusal(failure.lines, job.sources[0]) or failure.problems
        raise BuildError.of(in_users_files(problems, job.rule_of)) from None


def _with_tool(job: Job) -> None:
    marks = omitted_marks(job.options["omit"])
    copies = []
    for source in job.sources:
        # An omitted line stays as a blank one, so that the tool's line numbers are right.
        lines = ["" if any(mark in line for mark in marks) else line for line in read_lines(source)]
        copies.append(job.stand_in(source, "\n".join([*lines, ""]).encode()))
    job.shell(SOURCES=copies)
    refuse_empty(job, *_NO_WORDS)


def refuse_empty(job: Job, message: str, hint: str) -> None:
    """The tools report success for a transducer that accepts nothing."""
    from apertium_build.fst import core

    try:
        is_empty = any(each.is_empty() for each in hfst_operations.read_all(job.outputs[0]))
    except core.NotCovered:
        summary = job.scratch / "summary.txt"
        job.shell("hfst-summarize $SOURCE > $TARGET", SOURCES=job.outputs, TARGETS=[summary])
        is_empty = b"# of final states: 0\n" in summary.read_bytes()
    if is_empty:
        raise BuildError(message, hint, job.sources[-1])


STEPS = (
    with_compiler_option(
        Step(
            "HfstLexc",
            "Compiling",
            "hfst-lexc $HFSTLEXCFLAGS $SOURCES -o $TARGET",
            run=_lexc,
            options={"omit": ()},
            sources=(1, None),
            noise=r".*Defaulting to OpenFst tropical type|(\S+\.\.\.\d* )*\S+\.\.\.\d*"
            r"|.*Warning: Sublexicon is mentioned but not defined.*",
        ),
        ["hfst-lexc"],
    ),
    Step(
        "Lexd",
        "Compiling",
        "lexd $LEXDFLAGS $SOURCE | hfst-txt2fst -o $TARGET",
        run=_lexd,
        options={"omit": ()},
    ),
    Step("HfstRegexp", "Compiling", "hfst-regexp2fst -S $HFSTREGEXPFLAGS $SOURCE -o $TARGET"),
    *hfst_operations.STEPS,
)
