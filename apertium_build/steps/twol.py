"""Compiling two-level rules, and applying them to a lexicon."""

from __future__ import annotations

from typing import TYPE_CHECKING

from apertium_build.engine.step import Step
from apertium_build.steps.compiler_choice import done_built_in, with_compiler_option
from apertium_build.steps.hfst import refuse_empty
from apertium_build.steps.hfst_operations import read_all
from apertium_build.steps.lexc_findings import warn_of_unknown_letters
from apertium_build.support.errors import BuildError

if TYPE_CHECKING:
    from apertium_build.engine.job import Job

_RESOLVE_LEFT = {"-R", "--resolve", "--resolve-left"}
_KEEP_RIGHT = {"-D", "--dont-resolve-right"}
_INVERT = "hfst-invert $SOURCE -o $TARGET"
_ALL_FORBIDDEN = (
    "the two-level rules forbid every word of the lexicon",
    "look for rules that conflict, and for symbols that their Alphabet lacks",
)


def _compile(job: Job) -> None:
    from apertium_build.sources import twol

    if job.is_overridden:  # The user's command may read another language than hfst-twolc's.
        return job.shell()
    rules, flags = twol.load(job.sources[0]), set(job.flags())
    job.report(rules.warnings())

    def work() -> None:
        data, conflicts = rules.compile(
            resolve_left=bool(flags & _RESOLVE_LEFT), resolve_right=not flags & _KEEP_RIGHT
        )
        job.report(conflicts)
        job.outputs[0].write_bytes(data)

    # hfst-twolc has the last word on syntax, as it lets some typos pass, and says so at once.
    known = _RESOLVE_LEFT | _KEEP_RIGHT
    if not rules.syntax_errors() and done_built_in(job, "hfst-twolc", work, known):
        return
    try:
        job.shell()
    except BuildError as failure:
        # The tool's own errors give a wrong line, and symbols under names of its own.
        raise BuildError.of(rules.errors() or failure.problems) from None
    job.report(
        error._replace(
            message=f"{error.message}; hfst-twolc lets that pass, so it compiled the file",
            severity="warning",
            kind="twol-syntax",
        )
        for error in rules.syntax_errors()
    )


def _intersect(job: Job) -> None:
    from apertium_build.fst import core, files
    from apertium_build.sources import twol

    warn_of_unknown_letters(job, twol.alphabet)
    inverts_before = job.options["side"] == "analysis"
    inverts_after = inverts_before != job.options["invert"]

    def work() -> None:
        lexicons, rules = map(read_all, job.sources)
        with job.outputs[0].open("wb") as output, files.blaming(job.sources[1]):
            for lexicon in lexicons:
                words = lexicon.inverted() if inverts_before else lexicon
                words = core.compose_intersect(words, rules)
                if words.is_empty():
                    raise BuildError(*_ALL_FORBIDDEN)
                words = words.inverted() if inverts_after else words
                words = words.minimised() if job.options["minimise"] else words
                output.write(core.write_hfst(words, name=job.targets[0].name))

    if done_built_in(job, "hfst-compose-intersect", work):
        return
    commands = [*[_INVERT] * inverts_before, "$HFSTINTERSECTCOM", *[_INVERT] * inverts_after]
    commands += ["hfst-minimize $SOURCE -o $TARGET"] * job.options["minimise"]
    source = job.sources[0]
    for number, command in enumerate(commands, 1):
        result = job.targets[0] if number == len(commands) else job.scratch / f"{number}.hfst"
        job.shell(command, job.sources[1], SOURCES=[source, job.sources[1]], TARGETS=[result])
        source = result
    refuse_empty(job, *_ALL_FORBIDDEN)


STEPS = (
    with_compiler_option(
        # With -q, hfst-twolc would not say where a fault is.
        Step(
            "HfstTwolc",
            "Compiling",
            "hfst-twolc $HFSTTWOLCFLAGS $SOURCE -o $TARGET",
            run=_compile,
            noise=r"(Reading|Writing|Compiling|Storing) .*\.|Aborted\.|Exception: HfstException .*",
        ),
        ["hfst-twolc"],
    ),
    with_compiler_option(
        Step(
            "HfstIntersect",
            "Applying rules for",
            "hfst-compose-intersect $HFSTINTERSECTFLAGS -1 $SOURCE -2 ${SOURCES[1]} -o $TARGET",
            run=_intersect,
            options={"side": "surface", "invert": False, "minimise": False},
            choices={
                "side": ("surface", "analysis"),
                "invert": (False, True),
                "minimise": (False, True),
            },
            sources=(2, 2),
        ),
        ["hfst-compose-intersect"],
    ),
)
