"""`scons retrain`: the one way in which a build replaces a committed tagger model."""

from __future__ import annotations

import SCons.Script

from apertium_build.plan import missing
from apertium_build.scons import console
from apertium_build.scons.package_build import PackageBuild
from apertium_build.support import atomic
from apertium_build.support.errors import BuildError, shown

TARGET = "retrain"


def declare(build: PackageBuild) -> None:
    if TARGET not in SCons.Script.COMMAND_LINE_TARGETS:
        return
    package, planner = build.package, build.planner
    codes = [code for code in package.languages if not package.dependency(code)]
    trained = {
        name: build.need(f".deps/{code}.prob")
        for code in codes
        for name in package.outputs
        if name.endswith(".prob")
        and name.startswith((f"{code}.", f"{code}-"))
        and planner.can_have(f".deps/{code}.prob")
    }

    def replace() -> None:
        if not trained and not build.session.workspace:
            looked = [
                each for code in codes for each in missing.looked_for(planner, f".deps/{code}.prob")
            ]
            hint = (
                f"looked for: {', '.join(looked)}" if looked else "run this in a language's folder"
            )
            raise BuildError("there is nothing to train a tagger on", hint, build.root)
        for name, node in trained.items():
            atomic.write_bytes(build.root / name, node.get_contents())
            console.say(f"Replaced {shown(build.root / name)}")

    build.task(TARGET, replace, trained.values())
