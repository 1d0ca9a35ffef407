"""The names that can follow `scons`: modes, packages, and the check and release targets."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import SCons.Node.FS
import SCons.Script

from apertium_build.project.package import STATE_FOLDER, Rule
from apertium_build.project.receipts import Receipts
from apertium_build.scons import checks, options, release, retrain
from apertium_build.scons.member import Member, alias
from apertium_build.scons.session import session


def declare(member: Member) -> None:
    """Add a package's mode files and its targets, once its rules are known."""
    env, package = member.env, member.package
    scripts = [member.root / "modes" / f"{mode.name}.mode" for mode in package.modes]
    if scripts and not any(map(member.has_rule, scripts)):
        member.add_rule(Rule("Modes", tuple(scripts), (member.root / "modes.xml",), {}))
    env.Alias(member.everything, [*derived_files(member), *map(member.node, package.outputs)])
    env.Alias(alias(package.name), member.everything)
    for mode, script in zip(package.modes, scripts, strict=True):
        files = [name for name in mode.files if name in package.outputs]
        if mode.name not in (*checks.TARGETS, *release.TARGETS, retrain.TARGET):
            env.Alias(alias(mode.name), [member.node(script), *map(member.node, files)])
    if scripts and SCons.Script.GetOption("clean"):
        _clean_debug_modes(member)
    if not member.has_errors or options.builds_nothing():
        checks.declare(member)
        release.declare(member)
        retrain.declare(member)
    # A file that no mode names can still be asked for, as in `scons afr.zhfst`.
    for path in (session().top / name for name in SCons.Script.COMMAND_LINE_TARGETS):
        if path.is_relative_to(member.root):
            member.planner.need(str(path.relative_to(member.root)))


def derived_files(member: Member) -> Iterator[Any]:
    """The files below the package's folder that have a rule, of ours or of SCons's."""
    pending = [member.env.fs.Dir(str(member.root))]
    while pending:
        for name, node in list(pending.pop().entries.items()):
            if name in (".", "..") or node.abspath == str(member.root / STATE_FOLDER):
                continue
            if isinstance(node, SCons.Node.FS.Dir):
                pending.append(node)
            elif node.has_builder():
                yield node


def _clean_debug_modes(member: Member) -> None:
    receipts = Receipts(member.root)
    built = [path for path in (member.root / "modes").glob("*.mode") if receipts.is_built(path)]
    unknown = [member.node(path) for path in built if not member.has_rule(path)]
    for folder in (member.root, session().top):
        member.env.Clean(member.env.fs.Dir(str(folder)), unknown)
    member.env.Clean(alias(member.name), unknown)
