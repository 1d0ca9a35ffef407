"""One package in the SCons graph, and the session that it shares with the others."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import SCons.Action
import SCons.Builder
import SCons.Node.FS
import SCons.Script

from apertium_build.engine.invocation import Invocation
from apertium_build.engine.judge import Engine
from apertium_build.engine.step import Step
from apertium_build.locate.locator import Locator
from apertium_build.locate.toolbox import Toolbox
from apertium_build.package.model import STATE_FOLDER, Dependency, Package, Rule
from apertium_build.plan import missing
from apertium_build.plan.planner import Planner
from apertium_build.scons import console, options
from apertium_build.scons.at_exit import at_exit
from apertium_build.scons.cache import CacheFolders
from apertium_build.scons.failures import status_of, top_folder
from apertium_build.scons.internals import alias
from apertium_build.scons.step_nodes import StepNodes, step_of
from apertium_build.scons.variables import EnvironmentVariables
from apertium_build.steps import step_named
from apertium_build.support.errors import BuildError, Problem

if TYPE_CHECKING:
    from apertium_build.locate.autotools import AutotoolsCheckout


class Session:
    """What one run of scons knows across all the SConstructs that it reads."""

    def __init__(self) -> None:
        self.top = top_folder()
        self.builds: dict[Path, PackageBuild] = {}
        # The folders of a workspace's packages.
        self.workspace: list[Path] = []
        # The folders of the SConstructs that are being read, but for the top one.
        self.reading: list[Path] = []
        self.announced: set[str] = set()
        self.cache_folders = CacheFolders()
        self.engine = Engine(self.top, console)
        is_cleaning = SCons.Script.GetOption("clean")
        self.locator = Locator(
            self.top,
            options.given_language_folders(),
            Path(SCons.Script.GetLaunchDir()),
            offline=options.is_dry_run() or is_cleaning or SCons.Script.GetOption("offline"),
        )
        if not options.is_dry_run() and not is_cleaning:
            at_exit(self.engine.save_notes)

    @property
    def wanted_builds(self) -> list[PackageBuild]:
        """The packages that the user asked for, not those that only serve them."""
        return [each for each in self.builds.values() if not each.is_joined]

    @property
    def packages(self) -> list[Package]:
        """Every package that is declared, languages included."""
        return [each.package for each in self.builds.values() if each.is_declared]

    def build(self, env: Any, root: Path) -> PackageBuild:
        if root not in self.builds:
            is_joined = root in self.reading and root not in self.workspace
            self.builds[root] = PackageBuild(self, env, root, is_joined)
        return self.builds[root]


class PackageBuild:
    """Gathers a package's rules while its SConstruct is read, and is the planner's `Graph`."""

    package: Package
    planner: Planner

    def __init__(self, session: Session, env: Any, root: Path, is_joined: bool) -> None:
        self.session, self.env, self.root, self.engine = session, env, root, session.engine
        # A joined package is there for a pair's sake: only what the pair needs is built.
        self.is_joined = is_joined
        self.is_declared = False
        self._nodes: dict[str, Any] = {}
        self.dependencies: list[Dependency] = []
        self.steps: list[StepNodes] = []
        self.rules: list[Rule] = []
        self.problems: list[Problem] = []
        # Those that pairs inherit: not the faults of modes that only this package runs.
        self.declaration_problems: list[Problem] = []

    @property
    def name(self) -> str:
        return self.package.name if self.is_declared else self.root.name

    @property
    def has_errors(self) -> bool:
        return any(problem.severity == "error" for problem in self.problems)

    @property
    def everything(self) -> Any:
        """The node that stands for all that plain `scons` builds in the package."""
        return alias(f"build {self.root}")

    @property
    def toolbox(self) -> Toolbox:
        return self.engine.toolbox(EnvironmentVariables(self.env, self.root).search_path())

    def declare(self, env: Any, package: Package) -> None:
        self.env, self.package, self.is_declared = env, package, True
        package.dependencies, package.rules = self.dependencies, self.rules
        self.planner = Planner(package, self)
        for made in self.steps:
            self._choose_compiler(made.invocation)

    def _choose_compiler(self, invocation: Invocation) -> None:
        """These declared compilers hold for the SConstruct's own rules too, unless one differs."""
        declared = self.package.compiler if self.is_declared else None
        takes_it = declared in invocation.step.choices.get("compiler", ())
        if (
            takes_it
            and declared in ("hfst", "apertium")
            and "compiler" not in invocation.given_options
        ):
            invocation.options["compiler"] = declared

    def node(self, path: Path | str) -> Any:
        """The node of a file, named from the package's folder or absolutely."""
        if (name := str(path)) not in self._nodes:
            self._nodes[name] = self.env.fs.Entry(os.path.join(self.root, name))
        return self._nodes[name]

    def need(self, name: str) -> Any:
        """The node of one of the package's files, with the rules that the conventions give it."""
        return self.node(self.planner.need(name))

    def needed_steps(self) -> list[StepNodes]:
        """The steps that build the package, those of its languages included."""
        return list(filter(None, dict.fromkeys(map(step_of, closure([self.everything])))))

    def task(self, name: str, work: Callable[[], None], needs: Iterable[Any] = ()) -> Any:
        """Make `scons NAME` call `work` for this package, every time, once `needs` are built."""
        node = alias(f"{name} {self.name}")
        if node.has_explicit_builder():  # Two checkouts of one package, in one workspace.
            node = alias(f"{name} {self.root}")
        node.attributes.apertium_root = self.root
        action = SCons.Action.Action(lambda target, source, env: status_of(work, node), None)
        self.env.AlwaysBuild(self.env.Alias(node, list(needs), action))
        self.env.Alias(alias(name), node)
        return node

    def has_rule(self, target: Path) -> bool:
        try:
            node = self.node(target)
        except TypeError:  # The path leads through a file, as if that were a folder.
            return False
        return bool(node.has_builder()) and not isinstance(node, SCons.Node.FS.Dir)

    def add_rule(self, rule: Rule) -> None:
        targets = [self.env.fs.File(str(path)) for path in rule.targets]
        sources = [self.node(path) for path in rule.sources]
        self.add_step(self.env, step_named(rule.builder), targets, sources, rule.options)

    def add_step(
        self,
        env: Any,
        step: Step,
        targets: list[Any],
        sources: list[Any],
        options: Mapping[str, Any],
    ) -> StepNodes:
        """Add one use of `step` to the graph."""
        step.check_use(len(sources), options)
        for target in targets:
            if target in sources or target.has_builder():
                fault = "is its own source" if target in sources else "has two rules"
                hint = "keep one rule for it, and put that rule before env.Pair or env.Language"
                raise BuildError(f'"{target.name}" {fault}', hint)
        paths = [[Path(node.abspath) for node in nodes] for nodes in (targets, sources)]
        variables = EnvironmentVariables(env, self.root)
        invocation = Invocation(step, self.root, paths[0], paths[1], options, variables)
        self._choose_compiler(invocation)
        made = StepNodes(env, invocation, targets, sources, self.engine, lambda: self.name)
        self.steps.append(made)
        self.rules.append(invocation.rule)
        return made

    def offers(self, dependency: Dependency, name: str) -> bool:
        if dependency.kind == "scons":
            return self.session.builds[dependency.root].planner.can_have(name)
        if dependency.kind == "autotools":
            return self.session.locator.checkouts[dependency.root].offers(name)
        # A missing language is reported once, not again for each file that it would have given.
        return dependency.kind == "missing" or (dependency.root / name).exists()

    def looked_for(self, dependency: Dependency, name: str) -> list[str]:
        if dependency.kind != "scons":
            return []
        return missing.looked_for(self.session.builds[dependency.root].planner, name)

    def take(self, dependency: Dependency, name: str) -> Path:
        path = dependency.root / name
        if dependency.kind == "scons":
            self.session.builds[dependency.root].planner.need(name)
        elif dependency.kind == "autotools" and not self.has_rule(path):
            self._leave_to_make(self.session.locator.checkouts[dependency.root], name)
        return path

    def _leave_to_make(self, checkout: AutotoolsCheckout, name: str) -> None:
        if checkout.is_current(name):
            return

        def make() -> None:
            with console.running(checkout.name):
                checkout.build(name, console.say)

        node = self.env.fs.File(str(checkout.root / name))
        action = SCons.Action.Action(lambda target, source, env: status_of(make, node), None)
        SCons.Builder.Builder(action=action)(self.env, node, [])
        node.attributes.apertium_root = self.root
        node.set_always_build()
        node.set_precious()
        node.set_noclean()
        node.set_nocache()


def derived_files(build: PackageBuild) -> Iterator[Any]:
    """The files below the package's folder that have a rule, of ours or of SCons's."""
    pending, state = [build.env.fs.Dir(str(build.root))], str(build.root / STATE_FOLDER)
    while pending:
        for name, node in list(pending.pop().entries.items()):
            if name in (".", "..") or node.abspath == state:
                continue
            if isinstance(node, SCons.Node.FS.Dir):
                pending.append(node)
            elif node.has_builder():
                yield node


def closure(nodes: Iterable[Any]) -> Iterator[Any]:
    """The nodes and all that they are made from."""
    pending, seen = list(nodes), set()
    while pending:
        node = pending.pop()
        if node not in seen:
            seen.add(node)
            yield node
            pending += [*node.sources, *(node.depends or ()), *(node.prerequisites or ())]


def refuse(build: PackageBuild) -> None:
    """The work of a package whose problems were shown when it was read."""
    raise BuildError(f"{build.name} cannot be built", "see its errors above", build.root)
