"""Trimming an analyser against a bidix. Further sources are lsx dictionaries that run before it."""

from __future__ import annotations

import shlex
from typing import TYPE_CHECKING

from apertium_build.engine.step import Step
from apertium_build.steps.dix import SECTION_SIZES, normal_form_warnings
from apertium_build.support.errors import BuildError, shown

if TYPE_CHECKING:
    from apertium_build.engine.job import Job

_LT_TRIM = "lt-trim $TRIMFLAGS $SOURCES $TARGET"


def _run(job: Job) -> None:
    from concurrent.futures import ThreadPoolExecutor

    # Loaded here, since two threads that load one package can each get half of it.
    from apertium_build import fst  # noqa: F401

    # The check reads both dictionaries, which a translation should not have to wait for.
    with ThreadPoolExecutor(1) as beside:
        checking = beside.submit(normal_form_warnings, job)
        try:
            _trim(job)
        finally:
            job.report(checking.result())


def _trim(job: Job) -> None:
    if not job.is_overridden:
        if job.options["trim"] == "exact":
            return _trim_exactly(job)
        _check_lt_trim_can(job)
    job.shell()
    job.say(f"Trimmed {shown(job.targets[0])} against {shown(job.sources[1])}")


def _trim_exactly(job: Job) -> None:
    from apertium_build import fst

    analyser, bidix, *separable = job.sources
    sections, keep = _sections_to_match(job), _lemmas_to_keep(job)
    tilde_joins = bool(job.options["tilde_joins"])
    flags = [
        *(["--tilde-joins"] if tilde_joins else []),
        *(f"--match-section={name}" for name in sections),
        *(f"--keep={lemma}" for lemma in keep),
        *(f"--separable={shown(path)}" for path in separable),
    ]
    job.trace(["apertium-build", "trim", *flags, analyser, bidix, job.targets[0]])
    result = fst.trim_file(
        analyser,
        bidix,
        job.outputs[0],
        tilde_joins=tilde_joins,
        match_sections=sections,
        keep=keep,
        separable=separable,
    )
    job.say(f"Trimmed {shown(job.targets[0])}: {result.summary}")
    job.report(result.warnings)


def _lemmas_to_keep(job: Job) -> list[str]:
    keep = job.options["keep"]
    if not isinstance(keep, list | tuple) or not all(isinstance(each, str) for each in keep):
        raise BuildError(
            f"env.Trim cannot take keep={keep!r}",
            'write a list of lemmas, such as keep=["amok", "dint<n>"]',
            job.root / "SConstruct",
        )
    return list(keep)


def _sections_to_match(job: Job) -> list[str]:
    """`$TRIMFLAGS` holds lt-trim's flags, whichever trimmer runs."""
    from getopt import GetoptError, getopt

    flags = job.flags()
    try:
        given, rest = getopt(flags, "s:", ["match-section="])
    except (GetoptError, ValueError):
        given, rest = [], flags
    if rest:
        raise BuildError(
            f'the trimmer cannot take TRIMFLAGS="{shlex.join(flags)}"',
            "its one flag is --match-section ID@TYPE",
            job.root / "SConstruct",
        )
    return [name for _, name in given]


def _check_lt_trim_can(job: Job) -> None:
    beyond_it = {
        "keep lemmas that the bidix lacks": job.options["keep"],
        "take ~ for a join": job.options["tilde_joins"],
        "take more than an analyser and a bidix": job.sources[2:],
        "read or write HFST or AT&T files": any(
            path.suffix in (".hfst", ".att", ".gz") for path in (*job.sources, *job.targets)
        ),
    }
    for wish, is_wanted in beyond_it.items():
        if is_wanted:
            raise BuildError(
                f"lt-trim cannot {wish}, as {job.targets[0].name} needs",
                'remove trim="lttoolbox", so that the exact trimmer is used',
                job.root / "SConstruct",
            )


STEPS = (
    Step(
        "Trim",
        "",
        _LT_TRIM,
        run=_run,
        options={"trim": "exact", "tilde_joins": False, "keep": ()},
        choices={"trim": ("exact", "lttoolbox"), "tilde_joins": (False, True)},
        programs=lambda options: ["lt-trim"] if options["trim"] == "lttoolbox" else [],
        sources=(2, None),
        noise=SECTION_SIZES,
    ),
)
