"""Compiling dictionaries and AT&T text, and printing binaries as AT&T text."""

from __future__ import annotations

import shlex
import threading
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from apertium_build.engine.step import Step
from apertium_build.support.errors import BuildError, Problem, StrPath
from apertium_build.support.stamps import Stamp, stamp_of

if TYPE_CHECKING:
    from apertium_build.engine.job import Job
    from apertium_build.sources.dix import Dictionary, Settings

SECTION_SIZES = r"\S+@\w+ \d+ \d+"

_VARIANT_OPTIONS = ("var", "alt", "var_left", "var_right")
# The validator's complaints are only warnings, as they are with the built-in compiler.
_LT_COMP = (
    "apertium-validate-dictionary $SOURCE || true; "
    "lt-comp $LTCOMPFLAGS $variant_flags $direction $SOURCE $TARGET ${SOURCES[1:]}"
)
_LT_COMP_ATT = (
    "gzip -dcf $SOURCE > $plain && lt-comp $LTCOMPFLAGS $symbols $direction $plain $TARGET"
)

_loading: dict[StrPath, threading.Lock] = {}


def load_dictionary(path: StrPath) -> Dictionary:
    """The dictionary, read once for all its directions and variants, even by parallel jobs."""
    with _loading.setdefault(path, threading.Lock()):
        return _load_version(Path(path), stamp_of(path))


@lru_cache(maxsize=16)
def _load_version(path: Path, stamp: Stamp | None) -> Dictionary:
    from apertium_build.sources import dix

    return dix.load(path)


def _compile(job: Job) -> None:
    from apertium_build import fst
    from apertium_build.sources import dix

    source, *acx = job.sources
    variants: dict[str, Any] = {name: job.options[name] or "" for name in _VARIANT_OPTIONS}
    settings = dix.Settings(job.options["direction"], acx[0] if acx else None, **variants)
    settings.check()
    # Without -H, lt-comp takes the Greek letter ε for the empty symbol.
    is_printed = (made := job.rule_of(source)) and made.builder == "HfstPrint"
    if is_printed or (dix.is_att(source) and fst.has_hfst_symbols(source)):
        settings = settings._replace(hfst=True)
    if job.options["compiler"] == "lttoolbox" and dix.is_att(source) and not job.is_overridden:
        job.shell(_LT_COMP_ATT, plain=job.scratch / "plain.att", symbols=["-H"] * settings.hfst)
    elif job.options["compiler"] == "lttoolbox" or job.is_overridden:
        job.shell(variant_flags=settings.flags())
    else:
        if flags := job.flags():
            settings = _with_flags(settings, flags)
        environ = job.variables.environment()
        files = [source, job.targets[0], *acx]
        job.trace(["apertium-build", "compile", *settings.flags(), settings.direction, *files])
        try:
            compiled = dix.compile_file(source, settings._replace(environ=environ), load_dictionary)
        except BuildError as error:
            raise BuildError.of(_in_users_files(error.problems, job)) from None
        job.uses(*compiled.programs)
        job.report(_in_users_files(compiled.problems, job))
        job.outputs[0].write_bytes(compiled.data)


def _in_users_files(problems: Sequence[Problem], job: Job) -> Sequence[Problem]:
    if not problems:
        return problems

    from apertium_build.steps.origins import in_users_files

    return in_users_files(problems, job.rule_of)


def _with_flags(settings: Settings, flags: list[str]) -> Settings:
    import argparse

    from apertium_build.sources import dix

    parser = argparse.ArgumentParser(add_help=False, exit_on_error=False, allow_abbrev=False)
    dix.add_flags(parser)
    try:
        args, unknown = parser.parse_known_args(flags)
    except argparse.ArgumentError:
        unknown = flags
    if unknown:
        raise BuildError(
            f'the built-in compiler does not understand "{shlex.join(unknown)}" in LTCOMPFLAGS',
            'see apertium-build compile --help, or declare compiler="lttoolbox"',
        )
    return settings.with_flags(args)


def _programs(options: Mapping[str, Any]) -> list[str]:
    return ["apertium-validate-dictionary", "lt-comp"] if options["compiler"] == "lttoolbox" else []


def _print(job: Job) -> None:
    from apertium_build import fst

    fst.save_att(fst.load(job.sources[0]), job.outputs[0])


def normal_form_warnings(job: Job) -> list[Problem]:
    """For a job that trims its first source against its second, if both came from dictionaries."""
    analyser, bidix = (_compiled_from(binary, job) for binary in job.sources[:2])
    if analyser and bidix:
        from apertium_build.sources import dix

        # A source that lies beside an installed binary may be unreadable, and is not needed.
        with suppress(BuildError):
            return dix.normal_form_warnings(analyser[0], *bidix, load_dictionary)
    return []


def _compiled_from(binary: Path, job: Job) -> tuple[Path, str] | None:
    """The dictionary and direction behind a binary. Languages built elsewhere keep it alongside."""
    from apertium_build.steps.origins import original

    binary = original(binary, job.rule_of)
    rule = job.rule_of(binary)
    if rule and rule.builder == "LtComp":
        source, direction = rule.sources[0], rule.options["direction"]
    else:
        code = binary.name.partition(".")[0]
        source, direction = binary.with_name(f"apertium-{code}.{code}.dix"), "lr"
    return (source, direction) if source.suffix == ".dix" and source.is_file() else None


STEPS = (
    Step(
        "LtComp",
        "Compiling",
        _LT_COMP,
        run=_compile,
        options={"direction": "lr", "compiler": "builtin", **dict.fromkeys(_VARIANT_OPTIONS, "")},
        choices={"direction": ("lr", "rl", "u"), "compiler": ("builtin", "lttoolbox")},
        programs=_programs,
        sources=(1, 2),
        noise=SECTION_SIZES + r"|.* validates",
    ),
    Step("LtPrint", "Printing", run=_print),
)
