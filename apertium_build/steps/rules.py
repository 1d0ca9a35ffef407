"""Compiling rule files: Constraint Grammar, multiwords, lexical selection and transfer."""

from __future__ import annotations

import os
import re
from pathlib import Path
from typing import TYPE_CHECKING

from apertium_build.engine.step import Step
from apertium_build.engine.tool_input import check_runtime_can_read
from apertium_build.steps.dix import SECTION_SIZES
from apertium_build.support.errors import BuildError
from apertium_build.support.text import read_clean

if TYPE_CHECKING:
    from apertium_build.engine.job import Job

_CG_SIZES = r"Sections: \d+, Rules: .*|\d+ rules cannot be skipped by index\."
_TRANSFER_KINDS = ("transfer", "interchunk", "postchunk")


def _cg_includes(grammar: Path) -> list[Path]:
    """The files of `INCLUDE name ;`, which cg-comp looks for beside the grammar that names them."""
    text = read_clean(grammar, may_be_empty=True)
    if b"include" not in text.lower():
        return []
    code = re.sub(rb'"(?:\\.|[^"\\\n])*"|(?<![^\s;])#.*', b"", text)
    names = re.findall(rb"(?im)(?:^|;)\s*INCLUDE\s+(?:STATIC\s+)?([^\s;]+)(?=\s*;)", code)
    expanded = (os.path.expanduser(os.path.expandvars(os.fsdecode(name))) for name in names)
    return [grammar.parent / name for name in expanded]


def _cg_comp(job: Job) -> None:
    """cg-comp follows a circle of includes until it crashes."""

    def visit(grammar: Path, above: tuple[Path, ...]) -> None:
        for each in (Path(os.path.normpath(path)) for path in _cg_includes(grammar)):
            if each in above or not each.is_file():
                fault = "includes this file in turn" if each in above else "does not exist"
                message = f'"{each.name}" is included here, but {fault}'
                raise BuildError(message, "correct or remove the INCLUDE", grammar)
            visit(each, (*above, each))

    visit(job.sources[0], (job.sources[0],))
    job.shell()


def _checked_xml(job: Job) -> None:
    """These tools stop reading at a fault in the XML, and some of them then report success."""
    from apertium_build.support.xml import read_xml

    read_xml(job.sources[0])
    job.shell()


def _transfer(job: Job) -> None:
    from apertium_build.support.xml import read_xml

    root = read_xml(job.sources[0])
    if root.tag not in _TRANSFER_KINDS:
        raise BuildError(
            f"the outermost element is <{root.tag!s}>",
            "it must be <transfer>, <interchunk> or <postchunk>",
            job.sources[0],
            root.sourceline,
        )
    check_runtime_can_read(job.sources[0])
    if (marked := root.find("section-rules/rule[@v]")) is not None:
        plain = job.targets[0].name.removesuffix(".bin")
        raise BuildError(
            "this rule is for one variant, but the mode runs the file with every variant in it",
            f'in modes.xml, name "{plain}" in place of this file, and declare the variants',
            job.sources[0],
            marked.sourceline,
        )
    job.shell(f"apertium-validate-{root.tag!s} $SOURCE")
    job.shell()


STEPS = (
    Step(
        "CgComp",
        "Compiling",
        "cg-comp $CGCOMPFLAGS $SOURCE $TARGET",
        run=_cg_comp,
        includes=_cg_includes,
        noise=_CG_SIZES,
    ),
    Step(
        "CgRelabel",
        "Relabelling",
        "cg-relabel $CGRELABELFLAGS $SOURCES $TARGET",
        sources=(2, 2),
        noise=_CG_SIZES,
    ),
    Step(
        "LrxComp",
        "Compiling",
        "lrx-comp $LRXCOMPFLAGS $SOURCE $TARGET",
        run=_checked_xml,
        noise=r"\d+: \d+@\d+",
    ),
    Step(
        "LsxComp",
        "Compiling",
        "lsx-comp $LSXCOMPFLAGS $direction $SOURCE $TARGET",
        run=_checked_xml,
        options={"direction": "lr"},
        choices={"direction": ("lr", "rl")},
        noise=SECTION_SIZES,
    ),
    # Its schema is stricter than apertium-anaphora, so a breach of it is only a warning.
    Step(
        "CheckAnaphora",
        "Checking $SOURCE",
        "(apertium-validate-anaphora $SOURCE || true) && touch $TARGET",
        run=_checked_xml,
    ),
    Step("RtxComp", "Compiling", "rtx-comp $RTXCOMPFLAGS $SOURCE $TARGET"),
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
