"""The steps that make one HFST transducer from others, or print one."""

from __future__ import annotations

import re
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from apertium_build.engine.step import Step
from apertium_build.steps.compiler_choice import done_built_in, with_compiler_option
from apertium_build.steps.lexc_findings import refuse_unusable
from apertium_build.support.errors import warning

if TYPE_CHECKING:
    from apertium_build.engine.job import Job
    from apertium_build.fst.core import Hfst

_PASS_FLAGS = ("-F", "--harmonize-flags")
# Options for what often follows a tool in a pipeline, in the order in which they apply.
_FINISHING = {"invert": "hfst-invert", "minimise": "hfst-minimize"}
_YES_OR_NO = dict.fromkeys(_FINISHING, (False, True))


def read_all(path: Path) -> list[Hfst]:
    from apertium_build.fst import core, files

    with files.blaming(path):
        return core.read_hfst(path.read_bytes())


def _read_one(path: Path) -> Hfst:
    from apertium_build.fst import core

    transducer, *others = read_all(path)
    if others:
        raise core.NotCovered(f"the {len(others) + 1} transducers of {path.name}")
    return transducer


def _finished(job: Job, transducer: Hfst) -> Hfst:
    if job.options.get("invert"):
        transducer = transducer.inverted()
    return transducer.minimised() if job.options.get("minimise") else transducer


def _finishing_commands(job: Job) -> list[str]:
    return [
        f"{tool} $SOURCE -o $TARGET" for name, tool in _FINISHING.items() if job.options.get(name)
    ]


def _run_in_turn(job: Job, commands: list[str | None], **values: Any) -> None:
    """Each command reads what the one before it wrote. None is the step's own."""
    sources = job.sources
    for number, command in enumerate(commands, 1):
        result = job.targets[0] if number == len(commands) else job.scratch / f"{number}.hfst"
        job.shell(command, SOURCES=sources, TARGETS=[result], **values)
        sources = [result]


def _operate(tool: str, operation: Callable[..., Hfst], flags: tuple[str, ...], job: Job) -> None:
    def work() -> None:
        from apertium_build.fst import core, files

        with files.blaming(job.sources[0]):
            result = _finished(job, operation(job, *map(_read_one, job.sources)))
        job.outputs[0].write_bytes(core.write_hfst(result, name=job.targets[0].name))

    if not done_built_in(job, tool, work, flags):
        _run_in_turn(job, [None, *_finishing_commands(job)])


def _operation(
    name: str,
    verb: str,
    command: str,
    operation: Callable[..., Hfst],
    *,
    flags: tuple[str, ...] = (),
    finishing: tuple[str, ...] = tuple(_FINISHING),
    **choices: tuple[str, ...],
) -> Step:
    tool, sources = command.split()[0], 2 if "SOURCES[1]" in command else 1
    choices_of = {**choices, **{each: _YES_OR_NO[each] for each in finishing}}
    step = Step(
        name,
        verb,
        command,
        run=partial(_operate, tool, operation, flags),
        options={option: values[0] for option, values in choices_of.items()},
        choices=choices_of,
        sources=(sources, sources),
    )
    return with_compiler_option(step, [tool])


def _compose(job: Job, first: Hfst, second: Hfst) -> Hfst:
    pass_flags = any(flag in _PASS_FLAGS for flag in job.flags())
    if not pass_flags and (blocked := sorted(_flags_in(first) ^ _flags_in(second))):
        job.report(
            [
                warning(
                    f"paths with the flag diacritic {blocked[0]} are lost in {job.targets[0].name}",
                    'only one of its sources has that flag; set HFSTCOMPOSEFLAGS="-F" to keep them',
                    job.root / "SConstruct",
                    kind="flag-blocked-in-composition",
                )
            ]
        )
    return first.composed(second, pass_flags)


def _flags_in(transducer: Hfst) -> set[str]:
    return {each for each in transducer.symbols if re.fullmatch(r"@[PNDRCU]\..+@", each)}


def _optimise(job: Job) -> None:
    is_text = job.sources[0].name.endswith((".att", ".att.gz"))
    weighted = job.options["weighted"]

    def work() -> None:
        from apertium_build.fst import core

        kind = core.HfstFormat.WEIGHTED_LOOKUP if weighted else core.HfstFormat.LOOKUP
        transducers = [_finished(job, each) for each in read_all(job.sources[0])]
        name = job.targets[0].name
        job.outputs[0].write_bytes(
            b"".join(core.write_hfst(each, kind, name) for each in transducers)
        )

    if is_text or not done_built_in(job, "hfst-fst2fst", work):
        reading = ["gzip -dcf $SOURCE | hfst-txt2fst -o $TARGET"] * is_text
        _run_in_turn(
            job, [*reading, *_finishing_commands(job), None], format="-w" if weighted else "-O"
        )


def _print(job: Job) -> None:
    from apertium_build.fst import core, hfst

    def work() -> None:
        transducers = read_all(job.sources[0])
        for each in transducers:
            refuse_unusable(job, each)
        job.outputs[0].write_bytes(hfst.gzipped_text(transducers))

    if not done_built_in(job, "hfst-fst2txt", work):
        job.shell()
        with suppress(core.NotCovered):
            for each in read_all(job.sources[0]):
                refuse_unusable(job, each)


_TWO = "-1 ${SOURCES[0]} -2 ${SOURCES[1]} -o $TARGET"

STEPS = (
    _operation(
        "HfstCompose",
        "Composing",
        f"hfst-compose $HFSTCOMPOSEFLAGS {_TWO}",
        _compose,
        flags=_PASS_FLAGS,
    ),
    _operation(
        "HfstUnion",
        "Uniting",
        f"hfst-union $HFSTUNIONFLAGS {_TWO}",
        lambda job, first, second: first.united(second),
    ),
    _operation(
        "HfstSubtract",
        "Subtracting for",
        f"hfst-subtract $HFSTSUBTRACTFLAGS {_TWO}",
        lambda job, first, second: first.subtracted(second),
    ),
    _operation(
        "HfstConcatenate",
        "Concatenating",
        f"hfst-concatenate $HFSTCONCATENATEFLAGS {_TWO}",
        lambda job, first, second: first.concatenated(second),
    ),
    _operation(
        "HfstProject",
        "Projecting",
        "hfst-project -p $side $HFSTPROJECTFLAGS $SOURCE -o $TARGET",
        lambda job, whole: whole.projected(job.options["side"] == "output"),
        finishing=("minimise",),
        side=("input", "output"),
    ),
    _operation(
        "HfstInvert",
        "Inverting",
        "hfst-invert $HFSTINVERTFLAGS $SOURCE -o $TARGET",
        lambda job, upright: upright.inverted(),
        finishing=("minimise",),
    ),
    _operation(
        "HfstMinimise",
        "Minimising",
        "hfst-minimize $HFSTMINIMISEFLAGS $SOURCE -o $TARGET",
        lambda job, large: large.minimised(),
        finishing=(),
    ),
    with_compiler_option(
        Step(
            "HfstOptimise",
            "Optimising",
            # The name that HFST gives a transducer lists the paths of all that it was made from.
            "hfst-name -n ${TARGET.file} $SOURCE | "
            "hfst-fst2fst $format $HFSTOPTIMISEFLAGS -o $TARGET",
            run=_optimise,
            options={"invert": False, "minimise": False, "weighted": True},
            choices={**_YES_OR_NO, "weighted": (False, True)},
        ),
        ["hfst-name", "hfst-fst2fst"],
    ),
    with_compiler_option(
        Step(
            "HfstPrint",
            "Printing",
            "hfst-fst2txt $HFSTPRINTFLAGS $SOURCE | gzip -n > $TARGET",
            run=_print,
        ),
        ["hfst-fst2txt", "gzip"],
    ),
)
