"""`scons retrain`: the one way in which a build replaces a committed tagger model."""

from __future__ import annotations

import SCons.Script

from apertium_build import _atomic
from apertium_build._errors import BuildError, shown
from apertium_build.scons import console
from apertium_build.scons.member import Member
from apertium_build.scons.session import session

TARGET = "retrain"


def declare(member: Member) -> None:
    if TARGET not in SCons.Script.COMMAND_LINE_TARGETS:
        return
    package, planner = member.package, member.planner
    codes = [code for code in package.languages if not package.dependency(code)]
    trained = {
        name: member.need(f".deps/{code}.prob")
        for code in codes
        for name in package.outputs
        if name.endswith(".prob")
        and name.startswith((f"{code}.", f"{code}-"))
        and planner.can_have(f".deps/{code}.prob")
    }

    def replace() -> None:
        if not trained and not session().workspace:
            looked = [each for code in codes for each in planner.looked_for(f".deps/{code}.prob")]
            hint = (
                f"looked for: {', '.join(looked)}" if looked else "run this in a language's folder"
            )
            raise BuildError("there is nothing to train a tagger on", hint, member.root)
        for name, node in trained.items():
            _atomic.write_bytes(member.root / name, node.get_contents())
            console.say(f"Replaced {shown(member.root / name)}")

    member.task(TARGET, replace, trained.values())
