"""Every kind of project that apertium-init makes gives what it gives after make."""

import re
import shutil

import pytest
from helpers.commands import GIT_IDENTITY, declare, run, scons

PROJECTS = {
    "aaa": ["--analyser=lttoolbox"],
    "bbb": ["--analyser=hfst", "--with-twoc", "--with-spellrelax"],
    "ccc": ["--analyser=lexd"],
    "ddd": ["--analyser=hfst"],
    "aaa-bbb": ["--a1=lttoolbox", "--a2=hfst", "--transfer=chunk"],
    "ccc-ddd": ["--a1=lexd", "--a2=hfst", "--transfer=rtx", "--with-lsx", "--with-anaphora"],
}
TEXT = "house houses House hóuse unknown."
# The template's .prob kills the tagger, so the stages after it start from this.
TAGGED = "^house<n><sg>$ ^house<n><pl>$ ^*unknown$^.<sent>$"
INPUTS = {"gener": "^house<n><pl>$ ^house<n><sg>$", "twol": "h o u s e > s", "lexc": "house<n><pl>"}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """Two folders of the same projects: one built by make, one by scons."""
    by_make = tmp_path_factory.mktemp("make")
    for code, flags in PROJECTS.items():
        run("apertium-init", code, *flags, cwd=by_make, env=GIT_IDENTITY)
    by_scons = shutil.copytree(by_make, tmp_path_factory.mktemp("scons") / "all", symlinks=True)
    for code in PROJECTS:
        needs = [f"apertium-{each}" for each in code.split("-")] if "-" in code else []
        flags = [f"--with-lang{number}=../{name}" for number, name in enumerate(needs, 1)]
        run("./autogen.sh", *flags, cwd=by_make / f"apertium-{code}")
        run("make", cwd=by_make / f"apertium-{code}")
        method, rest = ("Pair", f", requires={needs}") if needs else ("Language", "")
        declare(by_scons / f"apertium-{code}", f'env.{method}("{code}", version="0.1.0"{rest})')
        scons(by_scons / f"apertium-{code}")
    return by_make, by_scons


def stages(folder, mode):
    script = (folder / "modes" / f"{mode}.mode").read_text(encoding="utf-8")
    return [stage.strip() for stage in script.split("|")]


def through(stage, text):
    return run("bash", "-c", stage, "mode", "-g", stdin=text, ok=None)


def outputs(folder, mode):
    """What each stage prints."""
    text, seen = INPUTS.get(mode.rpartition("-")[2], TEXT) + "\n", []
    for stage in stages(folder, mode):
        text = TAGGED + "\n" if "apertium-tagger" in stage else through(stage, text).stdout
        seen.append(text)
    return seen


@pytest.mark.slow
@pytest.mark.parametrize("code", PROJECTS)
def test_same_files_and_modes(built, code):
    theirs, ours = (folder / f"apertium-{code}" for folder in built)
    for pattern in ("*.bin", "*.hfst", "*.gz", "*.prob", "modes/*.mode"):
        made = {path.name for path in ours.glob(pattern)}
        assert {path.name for path in theirs.glob(pattern)} <= made


@pytest.mark.slow
@pytest.mark.parametrize("code", PROJECTS)
def test_same_output_from_every_stage(built, code):
    theirs, ours = (folder / f"apertium-{code}" for folder in built)
    modes = re.findall(r'<mode name="([^"]+)"', (ours / "modes.xml").read_text(encoding="utf-8"))
    assert len(modes) >= 2
    for mode in modes:
        if mode.endswith("-twol"):  # Its stages pass binary transducers, which have names in them.
            expected, actual = (
                [through("|".join(stages(folder, mode)), INPUTS["twol"] + "\n").stdout]
                for folder in (theirs, ours)
            )
        else:
            expected, actual = outputs(theirs, mode), outputs(ours, mode)
        assert re.search("house|casa", actual[-1]), mode
        # make never builds the file that the lexd template's lexc mode names.
        if (code, mode) != ("ccc", "ccc-lexc"):
            assert actual == expected, mode
