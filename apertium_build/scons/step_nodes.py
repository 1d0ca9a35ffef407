"""One use of a step as SCons's nodes: the graph's facts go to the engine, and its verdict back."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

import SCons.Builder
import SCons.Node.FS
import SCons.Scanner

from apertium_build.engine.digests import content_digest
from apertium_build.engine.invocation import Invocation
from apertium_build.engine.judge import Engine
from apertium_build.engine.key import Demands
from apertium_build.engine.tool_input import Includes
from apertium_build.scons import internals, options
from apertium_build.scons.cache import engine_cache
from apertium_build.scons.failures import status_of
from apertium_build.support.errors import BuildError, shown


class StepNodes:
    """Adds an invocation to the graph, and answers what SCons asks about its targets."""

    def __init__(
        self,
        env: Any,
        invocation: Invocation,
        targets: list[Any],
        sources: list[Any],
        engine: Engine,
        package_name: Callable[[], str],
    ) -> None:
        self.invocation, self.sources = invocation, sources
        self._env, self._engine, self._package_name = env, engine, package_name
        step = invocation.step
        action = internals.FunctionAction(step.name, self._make, self._preview)
        scanner = _scanner(step.includes) if step.includes else None
        builder = SCons.Builder.Builder(action=action, source_scanner=scanner)
        self.targets = builder(env, targets, sources)
        for target in self.targets:
            internals.hand_to(self, target)
        engine.add(invocation)

    def is_current(self, node: Any) -> bool:
        # SCons runs a step if any target is due, so the first answers for all.
        if node is not self.targets[0]:
            return True
        demands = self._demands()
        if self._engine.why_due(self.invocation, demands):
            return False
        is_shared = internals.cache_is_forced() and not options.is_dry_run()
        if is_shared and (cache := engine_cache(self._env)):
            self._engine.share(self.invocation, demands, cache)
        return True

    def explanation(self) -> str:
        first = self.invocation.targets[0]
        reason = self._engine.why_due(self.invocation, self._demands())
        verb = "rebuilding" if first.exists() else "building"
        return f"{verb} `{shown(first)}' because {reason}\n"

    def side_files(self) -> list[str]:
        return list(map(str, self._engine.side_files(self.invocation)))

    def was_built(self) -> None:
        self._engine.confirm(self.invocation)

    def folder_digest(self, node: Any) -> str:
        return content_digest(Path(node.abspath))

    def _preview(self) -> str:
        """In a real build the engine announces the step, once it knows that there is work."""
        if not options.is_dry_run():
            return ""
        return self._engine.preview(self.invocation, self._demands(), engine_cache(self._env))

    def _make(self) -> Any:
        def make() -> None:
            self._engine.make(self.invocation, self._demands(), engine_cache(self._env))

        return status_of(make, self.targets[0], self.invocation.targets[0])

    def _demands(self) -> Demands:
        targets = self.targets
        folders = [target for target in targets if isinstance(target, SCons.Node.FS.Dir)]
        known = dict(zip(self.sources, self.invocation.sources, strict=True))
        files, values = [], []
        for child in dict.fromkeys(c for target in targets for c in target.children(scan=False)):
            if not isinstance(child, SCons.Node.FS.Base):
                is_value = hasattr(child, "value")
                values.append(("a Value" if is_value else child.name, str(child.get_csig())))
            elif folders and any(map(child.is_under, folders)):
                continue  # SCons counts what lies in a folder as a source of that folder.
            elif os.path.isdir(child.abspath) and not internals.judge_of(child):
                values.append((child.name, str(child.get_csig())))
            else:
                files.append(known.get(child) or Path(child.abspath))
        added, is_followed = internals.added_actions(targets[0])
        if added:
            values.append(("an added action", hashlib.sha256(added).hexdigest()))
        return Demands(
            self._package_name(),
            files,
            values,
            always=any(target.always_build for target in targets),
            keeps_targets=any(target.precious for target in targets),
            # The cache holds targets alone, as the step wrote them.
            may_cache=not (added or any(each.nocache or each.side_effects for each in targets)),
            is_followed=is_followed,
        )


def step_of(node: Any) -> StepNodes | None:
    """The step that makes the node, if it is one of ours."""
    step: StepNodes | None = internals.judge_of(node)
    return step


def _scanner(includes: Includes) -> Any:
    def scan(node: Any, env: Any, path: Any) -> list[Any]:
        try:
            found = [env.fs.File(str(each)) for each in includes(Path(node.abspath))]
        except (BuildError, OSError):
            return []  # The step reads the file too, and reports what is wrong with it.
        return [each for each in found if each.has_builder() or each.exists()]

    return SCons.Scanner.ScannerBase(scan, name="apertium", recursive=True)
