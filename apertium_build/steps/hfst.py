"""Building a morphology with HFST and lexd.

Nothing is minimised after the rules apply: that would change the order in which lt-proc lists a
word's forms, which regression tests record.
"""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from apertium_build.engine.step import Step
from apertium_build.support.errors import BuildError
from apertium_build.support.text import read_lines

if TYPE_CHECKING:
    from apertium_build.engine.job import Job


def _lexicon(job: Job) -> None:
    omit = job.options["omit"]
    marks = [omit] if isinstance(omit, str) else omit
    copies = []
    for source in job.sources:
        # An omitted line stays as a blank one, so that the tool's line numbers are right.
        lines = ["" if any(mark in line for mark in marks) else line for line in read_lines(source)]
        copies.append(job.stand_in(source, "\n".join([*lines, ""]).encode()))
    job.shell(SOURCES=copies)
    refuse_empty(job, "the lexicon has no words", "check that its lexicons lead to an end")


def refuse_empty(job: Job, message: str, hint: str) -> None:
    """The tools report success for a transducer that accepts nothing."""
    summary = job.scratch / "summary.txt"
    job.shell("hfst-summarize $SOURCE > $TARGET", SOURCES=job.outputs, TARGETS=[summary])
    if b"# of final states: 0\n" in summary.read_bytes():
        raise BuildError(message, hint, job.sources[-1])


def _optimise(job: Job) -> None:
    source: Path = job.sources[0]
    if source.name.endswith((".att", ".att.gz")):
        source = job.scratch / "read.hfst"
        job.shell("gzip -dcf $SOURCE | hfst-txt2fst -o $TARGET", TARGETS=[source])
    if job.options["invert"]:
        upright, source = source, job.scratch / "inverted.hfst"
        job.shell("hfst-invert $SOURCE -o $TARGET", SOURCES=[upright], TARGETS=[source])
    job.shell(SOURCES=[source])


STEPS = (
    Step(
        "HfstLexc",
        "Compiling",
        "hfst-lexc $HFSTLEXCFLAGS $SOURCES -o $TARGET",
        run=_lexicon,
        options={"omit": ()},
        sources=(1, None),
        noise=r".*Defaulting to OpenFst tropical type|(\S+\.\.\.\d* )*\S+\.\.\.\d*",
    ),
    Step(
        "Lexd",
        "Compiling",
        "lexd $LEXDFLAGS $SOURCE | hfst-txt2fst -o $TARGET",
        run=_lexicon,
        options={"omit": ()},
    ),
    Step("HfstRegexp", "Compiling", "hfst-regexp2fst -S $HFSTREGEXPFLAGS $SOURCE -o $TARGET"),
    Step(
        "HfstCompose",
        "Composing",
        "hfst-compose $HFSTCOMPOSEFLAGS -1 ${SOURCES[0]} -2 ${SOURCES[1]} -o $TARGET",
        sources=(2, 2),
    ),
    Step(
        "HfstOptimise",
        "Optimising",
        # The name that HFST gives a transducer lists the paths of all that it was made from.
        "hfst-name -n ${TARGET.file} $SOURCE | hfst-fst2fst -w $HFSTOPTIMISEFLAGS -o $TARGET",
        run=_optimise,
        options={"invert": False},
        choices={"invert": (False, True)},
    ),
    Step("HfstPrint", "Printing", "hfst-fst2txt $HFSTPRINTFLAGS $SOURCE | gzip -n > $TARGET"),
)
