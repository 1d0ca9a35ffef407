"""The engine by itself, with no SCons: when a step is current, retrieved or run."""

import os
import re
import shutil
import subprocess
import sys
from contextlib import nullcontext

import pytest

from apertium_build.engine.cache import Cache
from apertium_build.engine.invocation import Invocation
from apertium_build.engine.judge import Engine
from apertium_build.engine.key import Demands
from apertium_build.engine.receipts import Receipts
from apertium_build.engine.step import Step
from apertium_build.steps import step_named
from apertium_build.steps.command import COMMAND
from apertium_build.support.errors import BuildError, warning


class Screen:
    def __init__(self):
        self.lines, self.problems = [], []
        self.say, self.report = self.lines.append, self.problems.extend

    def running(self, label):
        return nullcontext()

    def is_verbose(self):
        return False


class Variables(dict):
    """`$NAME` and nothing cleverer, which is all that these rules need."""

    def expand(self, text, markers, *, for_key=False):
        def value(found):
            given = markers.get(found[1])
            if given is None:
                return self.expand(self.get(found[1], ""), markers)
            return " ".join(given) if isinstance(given, list) else given

        return re.sub(r"\$(\w+)", value, text)

    def environment(self):
        return {"PATH": self.search_path()}

    def search_path(self):
        return self.get("PATH", os.environ["PATH"])


class Project:
    """One rule from in.txt, judged by a new engine each time, as in a new build."""

    def __init__(self, root, step=COMMAND, targets=("out",), variables=None, **options):
        root.mkdir(exist_ok=True)
        self.root, self.source = root, root / "in.txt"
        self.source.write_text("one\n")
        self.demands = Demands("apertium-aaa", [self.source])
        variables = Variables({step.variable("COM"): step.command, **(variables or {})})
        paths = [root / name for name in targets]
        self.rule = Invocation(step, root, paths, [self.source], options, variables)
        self.out = paths[0]

    def why_due(self):
        return Engine(self.root, Screen()).why_due(self.rule, self.demands)

    def make(self, cache=None):
        self.screen = Screen()
        Engine(self.root, self.screen).make(self.rule, self.demands, cache)
        return [line.split()[0] for line in self.screen.lines]


COPY = ["cat $SOURCE > $TARGET"]


def test_it_names_each_reason(tmp_path):
    project = Project(tmp_path, lines=COPY)
    extra = tmp_path / "extra"
    extra.write_text("x")

    def after(change):
        project.make()
        assert project.why_due() == ""
        change()
        return project.why_due()

    def demand(**fields):
        project.demands = project.demands._replace(**fields)

    assert project.why_due() == "it doesn't exist"
    assert after(lambda: project.source.write_text("two")) == "`in.txt' changed"
    assert after(lambda: project.out.write_text("mine")) == "it is not the file that was built"
    assert after(lambda: demand(files=[project.source, extra])) == "`extra' is a new dependency"
    assert after(lambda: demand(files=[extra])) == "`in.txt' is no longer a dependency"
    assert after(lambda: project.rule.options.update(lines=["date > $TARGET"])) == (
        "the build action changed"
    )
    assert after(lambda: shutil.rmtree(tmp_path / ".deps")) == (
        "there is no record of how it was made"
    )
    assert after(lambda: demand(always=True)) == "AlwaysBuild() is specified"


def test_a_current_step_does_nothing_and_any_target_makes_it_due(tmp_path):
    project = Project(tmp_path, targets=("a", "b"), lines=["tee $TARGETS < $SOURCE > /dev/null"])
    assert (project.make(), project.make()) == (["Making"], [])
    (tmp_path / "b").unlink()
    assert project.make() == ["Making"]
    assert (tmp_path / "b").read_text() == "one\n"


def test_a_failure_keeps_the_old_file_and_the_step_due(tmp_path):
    project = Project(tmp_path, lines=[*COPY, "grep -q one $SOURCE"])
    project.make()
    project.source.write_text("two")
    with pytest.raises(BuildError, match="out was not made"):
        project.make()
    assert (project.out.read_text(), project.why_due()) == ("one\n", "`in.txt' changed")


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({}, "Retrieved"),
        ({"package": "apertium-bbb"}, "Making"),
        ({"values": [("a Value", "1")]}, "Making"),
        ({"always": True}, "Making"),
        ({"may_cache": False}, "Making"),
    ],
)
def test_what_the_cache_serves(tmp_path, change, expected):
    cache = Cache(tmp_path / "cache")
    Project(tmp_path / "first", lines=COPY).make(cache)
    second = Project(tmp_path / "second", lines=COPY)
    second.demands = second.demands._replace(**change)
    assert second.make(cache) == [expected]
    assert second.out.read_text() == "one\n"


def test_a_source_saved_during_the_step_does_not_poison_the_cache(tmp_path):
    cache, lines = Cache(tmp_path / "cache"), ["test ! -e racing || echo two > $SOURCE", *COPY]
    first = Project(tmp_path / "first", lines=lines)
    (first.root / "racing").touch()
    first.make(cache)
    second = Project(tmp_path / "second", lines=lines)
    second.make(cache)
    assert second.out.read_text() == "one\n"


def test_a_source_that_changes_and_is_put_back_leaves_the_step_due(tmp_path):
    swap = "cp -p $SOURCE kept; echo two > $SOURCE; cat $SOURCE > $TARGET; cp -p kept $SOURCE"
    project = Project(tmp_path, lines=[swap])
    os.utime(project.source, (0, 0))
    project.make()
    assert (project.source.read_text(), project.out.read_text()) == ("one\n", "two\n")
    assert project.why_due()


@pytest.mark.parametrize("line", ["ln $SOURCE $TARGET", "chmod +x $SOURCE; cp $SOURCE $TARGET"])
def test_a_recipe_may_link_its_source_or_change_its_mode(tmp_path, line):
    project = Project(tmp_path, lines=[line])
    project.make()
    assert not project.why_due()


def test_a_side_file_is_tracked_and_cached_with_its_step(tmp_path):
    def run(job):
        job.outputs[0].write_text("main")
        job.output_for(job.root / "more/side").write_text("side")

    step, cache = Step("Two", "Writing", run=run), Cache(tmp_path / "cache")
    first, second = (Project(tmp_path / name, step) for name in ("first", "second"))
    first.make(cache)
    assert second.make(cache) == ["Retrieved"]
    assert not second.why_due()
    assert (second.root / "more/side").read_text() == "side"
    (second.root / "more/side").unlink()
    assert "more/side' is missing" in second.why_due()


def test_a_tool_that_was_not_foreseen_is_in_the_receipt_and_the_cache(tmp_path):
    step = Step("Odd", "Making", run=lambda job: job.shell("cg-comp --version > $TARGET || true"))
    tool = tmp_path / "bin/cg-comp"
    tool.parent.mkdir()
    shutil.copy(shutil.which("cg-comp"), tool)
    cache, variables = Cache(tmp_path / "cache"), {"PATH": f"{tool.parent}:{os.environ['PATH']}"}
    project = Project(tmp_path / "first", step, variables=variables)
    assert (project.make(cache), project.why_due()) == (["Making"], "")
    tool.write_bytes(tool.read_bytes() + b"next release")
    assert project.why_due() == "the program cg-comp changed"
    assert project.make(cache) == ["Making"]
    assert Project(tmp_path / "second", step, variables=variables).make(cache) == ["Retrieved"]


def test_warnings_last_and_travel_through_the_cache(tmp_path):
    def run(job):
        job.report([warning("odd", "mend it", job.sources[0], 7, "odd-thing")])
        job.outputs[0].write_text("made")

    step, cache = Step("Odd", "Making", run=run), Cache(tmp_path / "cache")
    Project(tmp_path / "first", step).make(cache)
    second = Project(tmp_path / "second", step)
    assert second.make(cache) == ["Retrieved"]
    expected = [warning("odd", "mend it", second.source, 7, "odd-thing")]
    assert second.screen.problems == Engine(tmp_path, Screen()).problems(second.rule) == expected


def test_a_step_is_unfinished_until_the_action_after_it_is(tmp_path):
    project = Project(tmp_path, lines=COPY)
    project.demands = project.demands._replace(is_followed=True)
    engine = Engine(tmp_path, Screen())
    engine.make(project.rule, project.demands)
    project.out.write_text("changed by the next action")
    assert project.why_due()
    engine.confirm(project.rule)
    assert project.why_due() == ""


@pytest.mark.parametrize("damage", ["", "[1", "[[], 3, 4]", "\0\0"])
def test_a_damaged_receipt_only_costs_a_rebuild(tmp_path, damage):
    project = Project(tmp_path, step_named("CopyFile"))
    project.make()
    name = Receipts(tmp_path).name(project.out)
    (tmp_path / ".deps/apertium-build/receipts" / name).write_text(damage)
    assert (project.make(), project.make()) == (["Copying"], [])


def test_the_engine_and_the_steps_load_nothing_of_scons():
    code = "import sys, apertium_build.engine.judge, apertium_build.steps"
    check = "; sys.exit(any(name.startswith('SCons') for name in sys.modules))"
    subprocess.run([sys.executable, "-c", code + check], check=True)
