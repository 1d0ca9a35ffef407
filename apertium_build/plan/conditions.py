"""The conditions under which a convention applies, each with its wording for the manual."""

from __future__ import annotations

import re
from itertools import product
from pathlib import Path

from apertium_build.package.model import Package
from apertium_build.package.modes import Mode, Stage, read_modes
from apertium_build.plan.convention import Condition, Fields, Planning
from apertium_build.support.errors import BuildError
from apertium_build.support.text import read_clean

# A line of a lexicon that holds one of these marks is left out of that direction.
LEFT_OUT = {"LR": ("Dir/RL",), "RL": ("Dir/LR", "Err/Orth")}
_WITH_OWN_ROWS = ("autogen", "autopgen", "rlx", "crx")


def requires(field: str) -> Condition:
    return Condition(
        f"`{field}` is required",
        lambda planner, fields: bool(planner.package.dependency(fields[field])),
    )


def holds(field: str) -> Condition:
    """An older pair requires no package for the language, and holds a copy of its files."""
    return Condition(
        f"the pair holds `{field}`",
        lambda planner, fields: not planner.package.dependency(fields[field]),
    )


def a_mode_names(name: str) -> Condition:
    return Condition(
        f"a mode names `{name.replace('{', '').replace('}', '')}`",
        lambda planner, fields: any(
            name.format(**fields) in mode.files for mode in planner.package.modes
        ),
    )


def tagger_may_be(model: str) -> Condition:
    """The flags of a mode's apertium-tagger say which model it can read."""

    def check(planner: Planning, fields: Fields) -> bool:
        stages = (stage for mode in _modes(planner.package) for stage in mode.stages)
        read = {
            _tagger_model(stage)
            for stage in stages
            if stage.program == "apertium-tagger"
            and any(name.replace("-", ".").startswith(fields["x"] + ".") for name in stage.files)
        }
        return model in read or (not read and model not in ("unigram1", "unigram3"))

    if model in ("unigram1", "unigram3"):
        return Condition(f"a mode runs `apertium-tagger -u {model[-1]}`", check)
    return Condition("no mode runs another model", check)


def _modes(package: Package) -> list[Mode]:
    """A language that a pair builds has not read its modes, but must train the same model."""
    try:
        return package.modes or read_modes(package.root / "modes.xml")
    except BuildError:
        return []


def _tagger_model(stage: Stage) -> str:
    flags = " ".join(stage.words[1:])
    for number in "123":
        if any(each + number in flags for each in ("u ", "u", "unigram=", "unigram ")):
            return f"unigram{number}"
    if stage.has_flag("w", "sliding-window"):
        return "sliding-window"
    return "perceptron" if stage.has_flag("x", "perceptron") else "hmm"


def _follows_generator(package: Package, name: str) -> bool:
    users = (mode.files for mode in package.modes if name in mode.files)
    return any(".autogen." in each for files in users for each in files[: files.index(name)])


def _is_for_target(planner: Planning, fields: Fields) -> bool:
    """Whether a pair's grammar works on the target language's words."""
    holds_preferences = re.search(r"(^|[._]|gen)prefs$", fields["NAME"]) is not None
    grammar = "{S}-{T}.{NAME}.rlx.bin".format(**fields)
    return holds_preferences or _follows_generator(planner.package, grammar)


def _is_later_stage(planner: Planning, fields: Fields) -> bool:
    name = "{S}-{T}.{NAME}.bin".format(**fields)
    return not fields["NAME"].endswith(_WITH_OWN_ROWS) and _follows_generator(planner.package, name)


def _has_no_one_way_lines(planner: Planning, fields: Fields) -> bool:
    names = [f"{fields['P']}.{fields['x']}.{kind}" for kind in ("lexc", "lexd")]
    # With a rule of the user's on the way, the lexicon's text says nothing about the result.
    steps = product(LEFT_OUT, ("", "lexc.", "lexc-twoc."))
    own = [f".deps/{fields['x']}.{way}.{step}hfst" for way, step in steps]
    if any(map(planner.has_own_rule, (*names, *own))):
        return False
    return not any(_has_one_way_lines(planner.package.root / name) for name in names)


def _has_one_way_lines(path: Path) -> bool:
    try:
        text = read_clean(path)
    except BuildError:
        return False  # It is absent, or the step that compiles it will say what is wrong.
    return any(mark.encode() in text for marks in LEFT_OUT.values() for mark in marks)


SAME_BOTH_WAYS = Condition("no line is for one direction", _has_no_one_way_lines)
AFTER_GENERATOR = Condition("it runs after the generator, and has no other row", _is_later_stage)
FOR_TARGET = Condition("it holds preferences, or runs after the generator", _is_for_target)
FOR_SOURCE = Condition(
    "it is not the target language's", lambda planner, fields: not _is_for_target(planner, fields)
)
TRIMS = Condition("`trim` is not `False`", lambda planner, fields: bool(planner.package.trim))
IS_VARIANT = Condition("`X` is a variant", lambda planner, fields: fields["X"] != fields["x"])
HAS_VARIANTS = Condition("there are variants", lambda planner, _: bool(planner.package.variants))
