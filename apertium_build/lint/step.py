"""A batch of subjects as a step of the build, whose findings are kept with its receipt."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from apertium_build.engine.key import python_digest
from apertium_build.engine.step import Step
from apertium_build.lint.plan import Batch
from apertium_build.lint.subject import Part, Subject
from apertium_build.package.model import STATE_FOLDER
from apertium_build.sources.kinds import kind_of
from apertium_build.steps import step_named
from apertium_build.steps.origins import in_users_files

if TYPE_CHECKING:
    from apertium_build.engine.job import Job

FOLDER = f"{STATE_FOLDER}/checked"


def stamp_of(batch: Batch) -> Path:
    return batch.root / FOLDER / f"{batch.name}.checked"


def sources_and_options(batch: Batch) -> tuple[list[Path], Mapping[str, Any]]:
    """Options hold no path, so that a result serves in any checkout."""
    numbers: dict[Path, int] = {}

    def number(path: Path) -> int:
        return numbers.setdefault(path, len(numbers))

    subjects = [
        [
            subject.topic,
            list(map(number, subject.paths)),
            [[[p.role, number(p.path), *p[2:]] for p in each] for each in subject.pipelines],
            subject.options,
        ]
        for subject in batch.subjects
    ]
    return list(numbers), {"subjects": subjects, "code": python_digest("lint")}


def _run(job: Job) -> None:
    from apertium_build.lint.files import Files
    from apertium_build.lint.running import problems_of

    files, found = Files(job.variables.environment(), wants_edits=False), []
    for topic, paths, pipelines, options in job.options["subjects"]:
        subject = Subject(
            topic,
            tuple(job.sources[at] for at in paths),
            [tuple(Part(p[0], job.sources[p[1]], *p[2:]) for p in each) for each in pipelines],
            options,
        )
        found += problems_of(subject, files, as_compiler=False)
    job.uses(*files.programs)
    job.report(in_users_files(found, job.rule_of))
    job.outputs[0].touch()


def _grammar_includes(path: Path) -> list[Path]:
    includes, kind = step_named("CgComp").includes, kind_of(path)
    return includes(path) if includes and kind and kind.name == "cg" else []


STEP = Step("Check", "", run=_run, includes=_grammar_includes, is_hidden=True)
