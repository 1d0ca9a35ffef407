"""Compiling rule files: Constraint Grammar, lexical selection and transfer."""

from __future__ import annotations

from typing import TYPE_CHECKING

from apertium_build._errors import BuildError
from apertium_build.project.tool_input import check_runtime_can_read
from apertium_build.scons.step import Step

if TYPE_CHECKING:
    from apertium_build.scons.job import Job

_TRANSFER_KINDS = ("transfer", "interchunk", "postchunk")


def _transfer(job: Job) -> None:
    from apertium_build._xml import read_xml

    root = read_xml(job.sources[0])
    if root.tag not in _TRANSFER_KINDS:
        raise BuildError(
            f"the outermost element is <{root.tag!s}>",
            "it must be <transfer>, <interchunk> or <postchunk>",
            job.sources[0],
            root.sourceline,
        )
    check_runtime_can_read(job.sources[0])
    job.shell(f"apertium-validate-{root.tag!s} $SOURCE")
    job.shell()


STEPS = (
    Step(
        "CgComp",
        "Compiling",
        "cg-comp $CGCOMPFLAGS $SOURCE $TARGET",
        noise=r"Sections: \d+, Rules: .*|\d+ rules cannot be skipped by index\.",
    ),
    Step("LrxComp", "Compiling", "lrx-comp $LRXCOMPFLAGS $SOURCE $TARGET", noise=r"\d+: \d+@\d+"),
    Step(
        "Transfer",
        "Compiling",
        "apertium-preprocess-transfer $TRANSFERFLAGS $SOURCE $TARGET",
        run=_transfer,
        programs=lambda options: [
            "apertium-preprocess-transfer",
            "apertium-validate-transfer",
            "xmllint",
        ],
    ),
)
