"""Compiling rule files: Constraint Grammar, multiwords, lexical selection and transfer."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from apertium_build.engine.step import Step
from apertium_build.engine.tool_input import check_runtime_can_read
from apertium_build.engine.tool_output import ToolFailure
from apertium_build.steps.compiler_choice import done_built_in
from apertium_build.steps.dix import SECTION_SIZES
from apertium_build.steps.origins import in_users_files
from apertium_build.support.errors import BuildError, Problem, did_you_mean, warning
from apertium_build.support.text import read_clean, read_lines

if TYPE_CHECKING:
    from apertium_build.engine.job import Job
    from apertium_build.sources.rules.compiling import Compiled
    from apertium_build.sources.rules.markup import Markup

_CG_SIZES = (
    r"Sections: \d+, Rules: .*|\d+ rules cannot be skipped by index\.|Grammar has \w+ rules\."
)
# A rule for a special case is meant to overlap the general one. One that is wholly hidden is found.
_OVERLAPS = r".*(Paths to rule \d+ blocked by rule|has the same pattern as rule) \d+.*"

# Gives the problems in a tool's lines, and the lines that it can make nothing of.
Explain = Callable[[list[str]], tuple[list[Problem], list[str]]]
# A tool, and what does its work in this process, given the file's text.
BuiltIn = tuple[str, Callable[[bytes], "Compiled"]]

_COMPILER = {"compiler": "builtin"}
_COMPILERS = {"compiler": ("builtin", "apertium")}


def _cg_includes(grammar: Path) -> list[Path]:
    """The files of `INCLUDE name ;`, which cg-comp looks for beside the grammar that names them."""
    text = read_clean(grammar, may_be_empty=True)
    if b"include" not in text.lower():
        return []
    code = re.sub(rb'"(?:\\.|[^"\\\n])*"|(?<![^\s;])#.*', b"", text)
    names = re.findall(rb"(?im)(?:^|;)\s*INCLUDE\s+(?:STATIC\s+)?([^\s;]+)(?=\s*;)", code)
    expanded = (os.path.expanduser(os.path.expandvars(os.fsdecode(name))) for name in names)
    return [grammar.parent / name for name in expanded]


def grammar_files(main: Path) -> list[Path]:
    """The grammar and all that it includes. cg-comp would follow a circle until it crashed."""
    found: dict[Path, None] = {}

    def visit(grammar: Path, above: tuple[Path, ...]) -> None:
        found[grammar] = None
        for each in (Path(os.path.normpath(path)) for path in _cg_includes(grammar)):
            if each in above or not each.is_file():
                fault = "includes this file in turn" if each in above else "does not exist"
                message = f'"{each.name}" is included here, but {fault}'
                named = rf"(?i)^[^#]*\bINCLUDE\b.*{re.escape(each.name)}"
                lines = (
                    n for n, text in enumerate(read_lines(grammar), 1) if re.match(named, text)
                )
                near = [path.name for path in each.parent.glob("*") if path not in above]
                hint = did_you_mean(each.name, near, 0.8) or "correct or remove the INCLUDE"
                raise BuildError(message, hint, grammar, next(lines, None))
            visit(each, (*above, each))

    visit(main, (main,))
    return list(found)


def _cg_comp(job: Job) -> None:
    from apertium_build.sources.rules.grammar import Grammar
    from apertium_build.sources.rules.grammar_messages import explained

    grammars = list(map(Grammar, grammar_files(job.sources[0])))
    faults = [fault for grammar in grammars for fault in grammar.faults()]
    _compile(job, faults, lambda lines: explained(lines, grammars))


def _rtx_comp(job: Job) -> None:
    from apertium_build.sources.rules.recursive import Recursive

    rules = Recursive(job.sources[0])
    if rules.code.lstrip().startswith("<"):  # It takes rules in XML too.
        return _compile(job, [])
    _compile(job, list(rules.faults()), rules.explained)


def _lrx_comp(job: Job) -> None:
    from apertium_build.fst import core
    from apertium_build.sources.rules.compiling import compile_selection, with_sets
    from apertium_build.sources.rules.selection import selection_faults

    def built_in(xml: bytes) -> Compiled:
        # The step for learned rules has these flags beside its own.
        if flags := job.commands.displayed("$LRXCOMPFLAGS").strip():
            raise core.NotCovered(flags)
        return compile_selection(xml, job.sources[0], job.variables.environment())

    markup, dtd = _markup(job), _dtd(job, "lrx")
    breaches = _breaches(markup, dtd and with_sets(dtd), are_refused=False)
    _compile(job, [*breaches, *selection_faults(markup)], built_in=("lrx-comp", built_in))


def _lsx_comp(job: Job) -> None:
    from apertium_build.sources.rules.separable import separable_faults

    _compile(job, list(separable_faults(_markup(job))))


def _check_anaphora(job: Job) -> None:
    """Its DTD is stricter than apertium-anaphora, so a breach of it is only a warning."""
    markup, dtd = _markup(job), _dtd(job, "anaphora")
    if not dtd or job.is_overridden:
        return _compile(job, [])
    job.report(in_users_files(_breaches(markup, dtd, are_refused=False), job.rule_of))
    job.outputs[0].touch()


def _transfer(job: Job) -> None:
    from apertium_build.sources.rules.compiling import compile_transfer
    from apertium_build.sources.rules.transfer import KINDS, transfer_faults

    def built_in(xml: bytes) -> Compiled:
        return compile_transfer(xml, job.sources[0], job.variables.environment())

    markup = _markup(job)
    root, kind = markup.root, str(markup.root.tag)
    if kind not in KINDS:
        raise BuildError(
            f"the outermost element is <{kind}>",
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
    dtd = _dtd(job, kind)
    breaches = _breaches(markup, dtd, are_refused=True)
    # The validator judges any file that its DTD has not passed here.
    first = [] if dtd and not breaches else [f"apertium-validate-{kind} $SOURCE"]
    faults = [*breaches, *transfer_faults(markup)]
    _compile(job, faults, first=first, built_in=("apertium-preprocess-transfer", built_in))


def _markup(job: Job) -> Markup:
    """The tools stop reading at a fault in the XML, and some of them then report success."""
    from apertium_build.sources.rules.markup import Markup

    return Markup(job.sources[0])


def _dtd(job: Job, kind: str) -> bytes | None:
    from apertium_build.sources.rules.dtd import dtd_of

    return dtd_of(f"apertium-validate-{kind}", job.variables.environment().get("PATH"))


def _breaches(markup: Markup, dtd: bytes | None, *, are_refused: bool) -> list[Problem]:
    from apertium_build.sources.rules.dtd import breaches

    return breaches(markup, dtd, are_refused=are_refused) if dtd else []


def _compile(
    job: Job,
    faults: list[Problem],
    explain: Explain | None = None,
    first: Sequence[str] = (),
    built_in: BuiltIn | None = None,
) -> None:
    """Run the commands `first`, and then compile. Only if that fails is any fault an error."""
    from apertium_build.sources.rules.tool_messages import each_once, located, with_refusal

    def read(lines: list[str]) -> list[Problem]:
        problems, rest = explain(lines) if explain else located(lines, job.sources[0])
        if rest:
            message = "messages from its compiler:"
            problems.append(warning(message, "\n".join(rest), job.sources[0], kind="tool-message"))
        return problems

    try:
        lines = [line for text in first for line in job.quiet_shell(text)]
        own = _compile_built_in(job, *built_in) if built_in else None
        said = read(lines + job.quiet_shell()) if own is None else read(lines) + own
    except BuildError as failure:
        reasons = read(failure.lines) if isinstance(failure, ToolFailure) else failure.problems
        told = with_refusal(faults, reasons) or [*faults, *failure.problems]
        raise BuildError.of(in_users_files(told, job.rule_of)) from None
    warnings = [each._replace(severity="warning") for each in each_once([*faults, *said])]
    job.report(in_users_files(warnings, job.rule_of))


def _compile_built_in(
    job: Job, tool: str, compiler: Callable[[bytes], Compiled]
) -> list[Problem] | None:
    """The warnings that `tool` would give, or None if the work is left to it."""
    warnings: list[Problem] = []

    def work() -> None:
        compiled = compiler(job.readable(job.sources[0]).read_bytes())
        job.outputs[0].write_bytes(compiled.data)
        warnings.extend(compiled.warnings)

    return warnings if done_built_in(job, tool, work) else None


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
        run=_lrx_comp,
        options=_COMPILER,
        choices=_COMPILERS,
        noise=r"\d+: \d+@\d+",
    ),
    Step(
        "LsxComp",
        "Compiling",
        "lsx-comp $LSXCOMPFLAGS $direction $SOURCE $TARGET",
        run=_lsx_comp,
        options={"direction": "lr"},
        choices={"direction": ("lr", "rl")},
        noise=SECTION_SIZES,
    ),
    Step(
        "CheckAnaphora",
        "Checking $SOURCE",
        "(apertium-validate-anaphora $SOURCE || true) && touch $TARGET",
        run=_check_anaphora,
    ),
    Step("RtxComp", "Compiling", "rtx-comp $RTXCOMPFLAGS $SOURCE $TARGET", run=_rtx_comp),
    Step(
        "Transfer",
        "Compiling",
        "apertium-preprocess-transfer $TRANSFERFLAGS $SOURCE $TARGET",
        run=_transfer,
        options=_COMPILER,
        choices=_COMPILERS,
        programs=lambda options: [
            "apertium-preprocess-transfer",
            "apertium-validate-transfer",
            "xmllint",
        ],
        noise=_OVERLAPS,
    ),
)
