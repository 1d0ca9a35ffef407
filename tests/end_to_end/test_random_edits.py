"""After any edits, made at any moment, files and test verdicts are those of a clean build."""

import os
import random
import re
import shlex
import shutil

import pytest
from helpers import tiny
from helpers.commands import scons
from helpers.daily import Running, until

from apertium_build.testing.results import tally
from apertium_build.testing.suite import run_tests

PAIR = "apertium-aaa-bbb"
GRAMMAR = "apertium-aaa/apertium-aaa.aaa.rlx"
CHOICE = tiny.SELECTION.replace("senyal", "signe")
BIDIX = [("cat", "gat"), ("señal", "senyal"), ("señal", "signe")]
ACX = '<analysis-chars><char value="c"><equiv-char value="k"/></char></analysis-chars>\n'
# The versions of each file, of which the first is the start. None is a file that is not there.
VERSIONS = {
    "apertium-aaa/apertium-aaa.aaa.dix": [
        tiny.monodix(words) for words in (["cat", "señal"], ["cat", "fish", "señal"], ["señal"])
    ],
    "apertium-aaa/apertium-aaa.aaa.acx": [None, ACX],
    "shared/sets.rlx": ["LIST Other = a ;\n", "LIST Other = b ;\n"],
    "apertium-bbb/apertium-bbb.post-bbb.dix": [tiny.dictionary([("<a/>gat", "got")]), None],
    f"{PAIR}/{PAIR}.aaa-bbb.dix": [tiny.bidix(BIDIX), tiny.bidix([*BIDIX, ("fish", "peix")])],
    f"{PAIR}/{PAIR}.aaa-bbb.lrx": [tiny.SELECTION, CHOICE],
    f"{PAIR}/{PAIR}.spare.lrx": [tiny.SELECTION, CHOICE, None, None],
    f"{PAIR}/{PAIR}.aaa-bbb.rlx": [None, tiny.GRAMMAR + "ADD (@own) Noun ;\n"],
    f"{PAIR}/test/aaa-bbb.tsv": ["cat\tgat\nkat\tgat\nseñal\tsenyal\n", "fish\tpeix\n", None],
}
SPARE = (
    *tiny.PIPELINE[:4],
    ("lrx-proc -m", "spare.autolex.bin"),
    *tiny.PIPELINE[5:],
    ("lt-proc -p", "aaa-bbb.autopgen.bin"),
)
# Stands for a person who saves files just as a step starts, and again just as it ends.
COMPILER = """#!/bin/sh
case "$*" in *apertium-aaa.aaa.rlx*) mv "{top}/start.sh" "{top}/started.sh" 2>/dev/null &&
    sh "{top}/started.sh" && busy=yes ;; esac
"{real}" "$@"; status=$?
[ -z "$busy" ] || {{ sh "{top}/end.sh"; rm "{top}/end.sh"; }}
exit $status
"""


class Edits:
    """A pair and its languages below `top`, edited at random."""

    def __init__(self, top, seed, monkeypatch):
        self.top, self.work, self.rng, self.round = top, top / "work", random.Random(seed), 0
        self.texts = {name: versions[0] for name, versions in VERSIONS.items()}
        self.texts[GRAMMAR] = self.grammar("first")
        self.write_all(self.work)
        tiny.write(top / "bin/cg-comp", COMPILER.format(top=top, real=shutil.which("cg-comp")))
        (top / "bin/cg-comp").chmod(0o755)
        monkeypatch.setenv("PATH", f"{top / 'bin'}{os.pathsep}{os.environ['PATH']}")

    def grammar(self, mark):
        return f"INCLUDE ../shared/sets.rlx ;\n{tiny.GRAMMAR}ADD (@{mark}{self.round}) Noun ;\n"

    def write_all(self, folder):
        pair = tiny.checkouts(folder)
        main = tiny.mode("aaa-bbb", *tiny.PIPELINE, attributes='install="yes" gendebug="yes"')
        # The language's grammar is built even while the pair has one of its own.
        grammar = tiny.mode("grammar", ("cg-proc", "aaa.rlx.bin"))
        tiny.write_modes(pair, main, grammar, tiny.mode("spare", *SPARE, attributes=""))
        tiny.write(pair / "test/spare.tsv", "señal\tsenyal\n")
        for name, text in self.texts.items():
            save(folder / name, text)

    def others(self):
        names = self.rng.sample(sorted(VERSIONS), self.rng.choice([1, 2]))
        return {
            name: self.rng.choice([each for each in VERSIONS[name] if each != self.texts[name]])
            for name in names
        }

    def next_round(self):
        self.round += 1
        changes, kind = self.others(), self.round % 4
        if kind == 0:
            self.rng.choice(sorted(built_files(self.work).values()))[0].unlink()
        elif kind == 1:
            self.texts |= changes
            for name, text in changes.items():
                save(self.work / name, text)
        else:
            self.texts[GRAMMAR] = self.grammar("kept")
            during = {**changes, GRAMMAR: self.grammar("undone")}
            if kind == 2:
                self.texts |= changes
            self.script("end.sh", {name: self.texts[name] for name in during})
            self.script("start.sh", during)
            save(self.work / GRAMMAR, self.texts[GRAMMAR])

    def script(self, name, texts):
        lines = [
            f"rm -f {path}" if text is None else f"printf %s {shlex.quote(text)} >{path}"
            for file, text in texts.items()
            for path in [shlex.quote(str(self.work / file))]
        ]
        tiny.write(self.top / name, "\n".join(lines))

    def is_busy(self):
        return (self.top / "end.sh").exists()

    def clean_build(self):
        folder = self.top / f"clean{self.round}"
        self.write_all(folder)
        scons(folder / PAIR)
        return contents(folder), run_tests(folder / PAIR)


def save(path, text):
    if text is None:
        path.unlink(missing_ok=True)
    else:
        tiny.write(path, text)


def built_files(top):
    """Those that the pair runs. A language may keep files that the pair once needed."""
    paths = [*(top / PAIR).glob("*.bin"), *(top / PAIR).glob("modes/*.mode")]
    return {path.name: (path, path.read_bytes().replace(bytes(top), b"")) for path in paths}


def contents(top):
    return {name: data for name, (_, data) in built_files(top).items()}


def verdicts(results):
    return [(each.suite, each.input, each.status, each.actual) for each in results]


@pytest.mark.slow
def test_under_scons(tmp_path, monkeypatch, seed=1, rounds=8):
    edits = Edits(tmp_path, seed, monkeypatch)
    scons(edits.work / PAIR)
    for _ in range(rounds):
        edits.next_round()
        if edits.is_busy():
            scons(edits.work / PAIR, ok=None)
            assert not edits.is_busy()
        scons(edits.work / PAIR)
        files, results = edits.clean_build()
        assert contents(edits.work) == files, edits.round
        assert verdicts(run_tests(edits.work / PAIR)) == verdicts(results), edits.round


@pytest.mark.slow
def test_under_watch(tmp_path, monkeypatch, seed=2, rounds=8):
    edits = Edits(tmp_path, seed, monkeypatch)
    with Running(edits.work / PAIR, "watch") as watch:
        watch.said("tests pass")
        for _ in range(rounds):
            said_before = len(watch.output)
            edits.next_round()
            until(lambda: not edits.is_busy(), lambda: watch.output)
            files, results = edits.clean_build()

            def agrees(said_before=said_before, files=files, results=results):
                last_build = re.split("built in|build failed", watch.output[said_before:])[1:][-1:]
                return tally(results) in "".join(last_build) and contents(edits.work) == files

            until(agrees, lambda: watch.output)
            assert verdicts(run_tests(edits.work / PAIR)) == verdicts(results), edits.round
