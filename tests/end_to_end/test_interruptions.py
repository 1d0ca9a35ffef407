"""After a failure, a signal or a full disk, nothing is lost."""

import os
import random
import shutil
import signal
import subprocess
import sys
import time

import pytest
from helpers import tiny
from helpers.commands import declare, run, scons, translate

MONODIX = "apertium-aaa/apertium-aaa.aaa.dix"


def start(folder):
    return subprocess.Popen(
        [sys.executable, "-m", "SCons", "-Q"],
        cwd=folder,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        start_new_session=True,
    )


def test_failed_step_keeps_the_last_good_translator(built):
    before = tiny.binaries(built.parent)
    tiny.edit(built.parent / MONODIX, '<s n="n"/>', '<s n="nn"/>')
    tiny.edit(built / "apertium-aaa-bbb.aaa-bbb.lrx", "</rules>", "")
    scons(built, "-k", ok=False)
    assert tiny.binaries(built.parent) == before
    assert translate(built, "aaa-bbb", "cat") == "gat"


@pytest.mark.slow
def test_failed_command_keeps_its_last_target(tmp_path):
    for recipe in ("cat $SOURCE > $TARGET", "cat in >> out"):
        declare(tmp_path, f'env.Command("out", "in", ["{recipe}", "grep -q good in"])')
        for text in ("good\n", "good again\n"):
            tiny.write(tmp_path / "in", text)
            scons(tmp_path)
        tiny.write(tmp_path / "in", "bad\n")
        scons(tmp_path, ok=False)
        assert (tmp_path / "out").read_text() == "good again\n"


def test_ctrl_c_while_scons_is_ending_prints_no_traceback(tmp_path):
    declare(
        tmp_path,
        "import os, signal, time",
        # Tests that are started in the background of a shell inherit an ignored SIGINT.
        "signal.signal(signal.SIGINT, signal.default_int_handler)",
        "from apertium_build.scons.at_exit import at_exit",
        "at_exit(lambda: (os.kill(os.getpid(), signal.SIGINT), time.sleep(10)))",
    )
    assert scons(tmp_path, ok=False).returncode == -signal.SIGINT


@pytest.mark.slow
def test_killed_at_random_moments(built, tmp_path_factory):
    """Each round switches every source between two versions, and kills the build of it."""
    edits = [
        (MONODIX, "<l>fish</l>", "<l>fosh</l>"),
        ("apertium-aaa/apertium-aaa.aaa.rlx", "SELECT", "REMOVE"),
        ("apertium-bbb/apertium-bbb.bbb.dix", "<l>peix</l>", "<l>poix</l>"),
        (f"{built.name}/apertium-aaa-bbb.aaa-bbb.dix", "señal", "fish"),
        (f"{built.name}/apertium-aaa-bbb.aaa-bbb.lrx", "senyal", "signe"),
    ]

    def switch(parent, version):
        for name, *texts in edits:
            tiny.edit(parent / name, texts[1 - version], texts[version])

    def until_working(process):
        next(line for line in process.stdout if not line.startswith("Using"))

    other = tmp_path_factory.mktemp("other")
    tiny.checkouts(other)
    switch(other, 1)
    with start(other / built.name) as timed:
        until_working(timed)
        began = time.monotonic()
    duration = time.monotonic() - began
    scons(other / built.name)
    clean = [tiny.binaries(built.parent), tiny.binaries(other)]

    rng, version, interrupted = random.Random(9), 0, 0
    for _ in range(20):
        version = 1 - version
        switch(built.parent, version)
        with start(built) as process:
            until_working(process)
            time.sleep(rng.uniform(0, duration))
            # Killing scons alone leaves its tools running.
            kill = rng.choice([os.kill, os.killpg])
            kill(process.pid, rng.choice([signal.SIGKILL, signal.SIGKILL, signal.SIGINT]))
            assert "Traceback" not in process.stdout.read()
        now = tiny.binaries(built.parent)
        interrupted += now != clean[version]
        assert all(now[name] in (clean[0][name], clean[1][name]) for name in clean[0])
        assert translate(built, "aaa-bbb", "cat") == "gat"
        if rng.random() < 0.5:  # Undoing the edit is the case that SCons alone gets wrong.
            version = 1 - version
            switch(built.parent, version)
        scons(built)
        assert tiny.binaries(built.parent) == clean[version]
    assert interrupted


@pytest.mark.slow
def test_two_pairs_build_one_language_at_once(pair, reference):
    language = pair.parent / "apertium-aaa"
    (language / "apertium-aaa.aaa.dix").rename(language / "words")
    slow = 'env.Command("apertium-aaa.aaa.dix", "words", "sleep 2; cp $SOURCE $TARGET")'
    tiny.edit(language / "SConstruct", "env.L", f"{slow}\nenv.L")
    pairs = [pair, tiny.pair(pair.parent, "second")]
    processes = [start(folder) for folder in pairs]
    output = "".join(process.communicate()[0] for process in processes)
    assert [process.returncode for process in processes] == [0, 0], output
    assert output.count("Compiling ../apertium-aaa/aaa.automorf.bin") == 1
    for folder in pairs:
        assert tiny.binaries(folder) == tiny.binaries(reference / pair.name)


@pytest.mark.slow
def test_full_disk(built, tmp_path_factory):
    disk = tmp_path_factory.mktemp("disk")
    after = tmp_path_factory.mktemp("after")
    tiny.edit(built.parent / MONODIX, "<l>cat</l>", "<l>kitty</l>")
    tiny.edit(built.parent / "apertium-aaa/apertium-aaa.aaa.rlx", "SELECT", "REMOVE")
    # A plain rule makes SCons write its own database.
    tiny.edit(built / "SConstruct", "env.P", 'env.Command("plain", [], Touch("$TARGET"))\nenv.P')
    script = """
        mount -t tmpfs -o size=4m none "$1" && cp -a "$2/." "$1" && cd "$1/apertium-aaa-bbb" || exit
        cat /dev/zero > ../filler 2> /dev/null
        "$4" -m SCons -k plain . lint && exit 1
        rm ../filler; cp -a "$1" "$3/full"
        "$4" -m SCons && cp -a "$1" "$3/freed"
    """
    private = ["unshare", "--mount", *(["--map-root-user"] if os.geteuid() else [])]
    result = run(*private, "sh", "-c", script, "sh", disk, built.parent, after, sys.executable)
    assert "free some disk space" in result.stderr
    assert "SCons could not save its own record" in result.stderr
    assert "OSError" not in result.stderr
    assert tiny.binaries(after / "full") == tiny.binaries(built.parent)
    shutil.rmtree(built / ".deps")
    scons(built)
    assert tiny.binaries(after / "freed") == tiny.binaries(built.parent)
