"""Faults that show only in later steps, but lie in the lexicon."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from apertium_build.support.errors import BuildError

if TYPE_CHECKING:
    from apertium_build.engine.job import Job
    from apertium_build.fst.core import Hfst
    from apertium_build.package.model import Rule


def omitted_marks(omit: str | list[str]) -> list[str]:
    return [omit] if isinstance(omit, str) else list(omit)


def _lexicon_rule(job: Job, path: Path) -> Rule | None:
    """The nearest HfstLexc rule that `path` comes from; of two, the one by earlier sources."""
    paths = [path]
    for each in paths:
        if rule := job.rule_of(each):
            if rule.builder == "HfstLexc":
                return rule
            paths += [source for source in rule.sources if source not in paths]
    return None


def warn_of_unknown_letters(
    job: Job, alphabet: Callable[[Path], tuple[set[str], set[str]]]
) -> None:
    """For a job that applies its second source's rules to its first source."""
    made, compiled = _lexicon_rule(job, job.sources[0]), job.rule_of(job.sources[1])
    if not made or not compiled or compiled.builder != "HfstTwolc":
        return
    # Further rule files, as for misspellings or other scripts, know only the letters they change.
    rules = compiled.sources[0]
    if rules.suffix != ".twol" or _language(rules) not in map(_language, made.sources):
        return

    from apertium_build.sources import lexc

    with suppress(BuildError):  # The steps that read these files report their faults.
        job.report(lexc.unknown_letters(lexc.load(*made.sources), rules, *alphabet(rules)))


def _language(path: Path) -> str:
    """ "tat" for apertium-tat.tat.twol, and for tat.LR.lexc."""
    parts = path.name.split(".")
    return parts[0] if not path.name.startswith("apertium-") else ".".join(parts[1:-1])


def refuse_unusable(job: Job, transducer: Hfst) -> None:
    """For a job that prints the text from which an analyser or a generator is compiled."""
    is_analyser = ".automorf" in job.targets[0].name
    if not is_analyser and ".autogen" not in job.targets[0].name:
        return
    if not transducer.unusable_path():
        return

    from apertium_build.sources import lexc

    lexicon = None
    if made := _lexicon_rule(job, job.sources[0]):
        lexicon = lexc.load(*made.sources).without_lines(omitted_marks(made.options["omit"]))
    problem = lexc.unusable_path_problem(
        transducer, job.sources[0], lexicon, is_analyser=is_analyser
    )
    if problem and problem.severity == "error":
        raise BuildError.of([problem])
    job.report([problem] if problem else [])
