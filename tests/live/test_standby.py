"""Stages that are started ahead of their text."""

from contextlib import closing

import pytest

from apertium_build.live.standby import Standby
from apertium_build.pipeline.stages import Pipeline, Stage
from apertium_build.pipeline.traces import trace_each


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "limit", "fault"),
    [("sleep 600", 2, "hung, and was stopped after 2 s"), ("yes", 60, "wrote without end")],
)
def test_a_stage_that_never_ends_is_stopped_and_named(tmp_path, command, limit, fault):
    pipeline = Pipeline(tmp_path, "a-b", (Stage.of(command),), limit)
    with closing(Standby()) as standby, standby.primed(pipeline, 1) as primed:
        assert f"({command}) {fault}" in str(trace_each(primed, ["^a$"])[0].error)


def test_processes_that_loaded_an_older_build_are_not_used(tmp_path):
    pipeline = Pipeline(tmp_path, "a-b", (Stage.of("cat data -"),))
    with closing(Standby()) as standby:
        for build in range(3):
            (tmp_path / "data").write_text(f"{build} ")
            with standby.primed(pipeline, build) as primed:
                assert trace_each(primed, ["a"])[0].output == f"{build} a"
