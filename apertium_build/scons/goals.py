"""The names that can follow `scons`: modes, packages, and the check and release targets."""

from __future__ import annotations

import SCons.Node.FS
import SCons.Script

from apertium_build.engine.receipts import Receipts
from apertium_build.package.model import Rule
from apertium_build.scons import checks, options, release, retrain
from apertium_build.scons.internals import alias, walk_lightly
from apertium_build.scons.package_build import PackageBuild, closure, derived_files


def declare(build: PackageBuild) -> None:
    """Add a package's mode files and its targets, once its rules are known."""
    env, package = build.env, build.package
    scripts = [build.root / "modes" / f"{mode.name}.mode" for mode in package.modes]
    if scripts and not any(map(build.has_rule, scripts)):
        build.add_rule(Rule("Modes", tuple(scripts), (build.root / "modes.xml",), {}))
    for old in () if scripts else (build.root / "modes").glob("*.mode"):
        build.planner.can_have(f"modes/{old.name}")  # So it learns of those that are left over.
    on_request = set(closure(map(build.node, package.on_request)))
    usual = [node for node in derived_files(build) if node not in on_request]
    env.Alias(build.everything, [*usual, *map(build.node, package.outputs)])
    if on_request and not SCons.Script.GetOption("clean"):
        for node in on_request.difference(closure([build.everything])):
            if isinstance(node, SCons.Node.FS.Base):
                env.Ignore(node.dir, node)  # Plain `scons` builds all that is in the folder.
    walk_lightly(build.everything, env)
    env.Alias(alias(package.name), build.everything)
    for mode, script in zip(package.modes, scripts, strict=True):
        # `why` and `eval` build one mode, and read its analyser from before trimming too.
        untrimmed = [name.replace(".automorf.", ".automorf-untrimmed.") for name in mode.files]
        buildable = (*package.outputs, *package.on_request)
        files = [name for name in (*mode.files, *untrimmed) if name in buildable]
        if mode.name not in (*checks.TARGETS, *release.TARGETS, retrain.TARGET):
            env.Alias(alias(mode.name), [build.node(script), *map(build.node, files)])
    if scripts and SCons.Script.GetOption("clean"):
        _clean_debug_modes(build)
    if not build.has_errors or options.builds_nothing():
        checks.declare(build)
        release.declare(build)
        retrain.declare(build)
    # A file that no mode names can still be asked for, as in `scons afr.zhfst`.
    for path in (build.session.top / name for name in SCons.Script.COMMAND_LINE_TARGETS):
        if path.is_relative_to(build.root):
            build.planner.need(str(path.relative_to(build.root)))


def _clean_debug_modes(build: PackageBuild) -> None:
    receipts = Receipts(build.root)
    built = [path for path in (build.root / "modes").glob("*.mode") if receipts.is_built(path)]
    unknown = [build.node(path) for path in built if not build.has_rule(path)]
    for folder in (build.root, build.session.top):
        build.env.Clean(build.env.fs.Dir(str(folder)), unknown)
    build.env.Clean(alias(build.name), unknown)
