"""Which findings a build shows: the new ones, those outside the baseline, those since a commit."""

import json
import os
import pty
import re
import subprocess
import sys

import pytest
from helpers import tiny
from helpers.commands import declare, scons
from lxml import etree

from apertium_build.lint.identity import Identity, Known
from apertium_build.lint.last_build import LastBuild
from apertium_build.support.version_control import git

DIX = "apertium-aaa.aaa.dix"
SPACED = [f"cat{letter} " for letter in "abcdefgh"]


def listed(folder, *arguments):
    return json.loads(scons(folder, "-Q", "lint", "--json", *arguments).stdout)


@pytest.fixture
def repeats(tmp_path):
    """A language whose dictionary repeats its entry of line 6 on the lines 7 to 14."""
    folder = tiny.language(tmp_path, "aaa")
    tiny.write(folder / DIX, tiny.monodix(["cat"] * 9 + ["fish"]))
    return folder


@pytest.fixture
def spaced(tmp_path):
    """A language with a stray space on each of the lines 6 to 13, and one repeated entry."""
    folder = tiny.language(tmp_path, "aaa")
    write_words(folder)
    return folder


def write_words(folder, before=(), after=()):
    tiny.write(folder / DIX, tiny.monodix([*before, *SPACED, "fish", "fish", *after]))


def shown_lines(result, severity="warning"):
    return [int(line) for line in re.findall(rf"\.dix:(\d+): {severity}: ", result.output)]


@pytest.mark.slow
def test_a_build_shows_what_is_new_and_counts_the_rest(spaced):
    first = scons(spaced)
    assert (shown_lines(first), shown_lines(first, "note")) == ([6, 7, 8], [])
    assert "5 more of stray-space; scons lint lists them" in first.stderr
    idle = scons(spaced)
    assert idle.stderr == ""
    assert idle.stdout.splitlines()[-1] == "8 warnings and 1 note; scons lint lists the findings"

    write_words(spaced, before=["eel"], after=["dog ", "eel"])
    edited = scons(spaced)
    assert (shown_lines(edited), shown_lines(edited, "note")) == ([17], [18])
    assert "9 warnings (1 new) and 2 notes" in edited.stdout
    standings = LastBuild(spaced).standings()
    assert [(each.problem.line, each.is_new) for each in standings[:3]] == [
        (17, True),
        (18, True),
        (7, False),
    ]

    strict = scons(spaced, "lint", "--strict", "--junit=lint.xml", ok=False)
    assert sorted(shown_lines(strict)) == [*range(7, 15), 17]
    assert "has 9 warnings, and --strict allows none" in strict.stderr
    cases = etree.parse(spaced / "lint.xml").findall("testsuite/testcase[failure]")
    assert (len(cases), cases[-1].get("file"), cases[-1].get("line")) == (9, DIX, "17")

    scons(spaced, "install", "--strict", f"--prefix={spaced / 'prefix'}", ok=False)
    assert not (spaced / "prefix").exists()


@pytest.mark.slow
def test_notes_are_listed_on_request_and_pass_strict(repeats):
    plain = scons(repeats, "lint", "--strict")
    assert shown_lines(plain, "note") == []
    assert "No warnings and 8 notes" in plain.stdout
    assert shown_lines(scons(repeats, "lint", "--all"), "note") == list(range(7, 15))


@pytest.mark.slow
def test_strict_fails_only_outside_the_baseline(spaced, monkeypatch):
    scons(spaced, "lint", "--update-baseline")
    baseline = spaced / "test/lint-baseline.txt"
    assert baseline.read_text("utf-8").startswith("# apertium-build lint-baseline 1\n")
    write_words(spaced, before=["eel", "ant"])
    assert "8 in the baseline" in scons(spaced, "--strict").stdout

    write_words(spaced, before=["dog "])
    monkeypatch.setenv("GITHUB_ACTIONS", "true")
    refused = scons(spaced, "lint", "--strict", ok=False)
    assert shown_lines(refused) == [6]
    assert "1 warning outside the baseline" in refused.stderr
    (annotation,) = re.findall(r"(?m)^::.*", refused.stdout)
    assert annotation.startswith(f"::warning title=stray-space,file={DIX},line=6::")

    head, first, second, rest = baseline.read_text("utf-8").split("\napertium", 3)
    noted = f"\ufeff{head}\n# Ask Ana.\napertium{first}\tours\napertium{second}\napertium{rest}"
    baseline.write_bytes(noted.replace("\n", "\r\n").encode())
    tiny.edit(spaced / DIX, "<l>catb </l><r>catb <", "<l>catb</l><r>catb<")
    scons(spaced, "lint", "--update-baseline")
    renewed = noted.replace(f"apertium{second}\n", "")
    renewed += "apertium" + second.replace("catb", "dog") + "\n"
    assert baseline.read_bytes() == renewed.replace("\n", "\r\n").encode()

    tiny.edit(baseline, "lint-baseline 1", "lint-baseline 2")
    assert "upgrade apertium-build" in scons(spaced, "lint", ok=False).stderr


@pytest.mark.slow
def test_against_lists_only_what_is_new_since_a_commit(spaced):
    git(spaced, "init", "-q")
    git(spaced, "add", ".")
    git(spaced, "-c", "user.name=A", "-c", "user.email=a@example.org", "commit", "-qm", "Start")
    write_words(spaced, before=["eel"])
    assert (
        "New since HEAD: no warnings" in scons(spaced, "lint", "--against=HEAD", "--strict").stdout
    )
    write_words(spaced, before=["eel", "dog "])
    found = listed(spaced, "--against=HEAD")["findings"]
    assert [(each["name"], each["line"]) for each in found] == [("stray-space", 7)]


def test_of_findings_that_look_the_same_the_added_one_is_new():
    same = Identity("apertium-aaa/rules.t1x", "undefined-attribute", "<clip/>")
    known = Known([(same, 10), (same, 30)])
    assert known.take([(same, 10), (same, 20), (same, 31)]) == [True, False, True]


@pytest.mark.slow
def test_a_line_or_a_package_silences_by_name(repeats):
    source = repeats / "apertium-aaa.aaa.dix"
    lines = source.read_text("utf-8").split("\n")
    lines[6] += "<!-- silence: stray-space, repeated-entry -->"
    lines[7] += "<!-- silence: stray-space -->"
    lines[8] = "  <!-- On purpose. silence: repeated-entry -->"
    source.write_text("\r\n".join(lines), encoding="utf-16")
    declare(repeats, 'env.Language("aaa", version="1", silence=["repeated-entri"])')
    found = [(each["name"], each["line"]) for each in listed(repeats)["findings"]]
    assert found[0][0] == "unknown-finding"
    assert found[1:] == [
        *(("repeated-entry", n) for n in (8, 11, 12, 13, 14)),
    ]
    declare(repeats, 'env.Language("aaa", version="1", silence=["repeated-entry"])')
    assert "warning" not in scons(repeats, "--strict").output


@pytest.mark.slow
def test_parts_of_a_dictionary_are_blamed_themselves(repeats):
    (repeats / "apertium-aaa.aaa.dix").unlink()
    tiny.write(repeats / "apertium-aaa.aaa.a.dix", tiny.monodix(["cat", "dog"]))
    tiny.write(repeats / "apertium-aaa.aaa.b.dix", tiny.monodix(["fish", "eel", "dog"]))
    (finding,) = listed(repeats)["findings"]
    assert (finding["file"], finding["line"]) == ("apertium-aaa.aaa.b.dix", 8)
    assert finding["message"].endswith("on line 7 of apertium-aaa.aaa.a.dix")


def on_a_terminal(folder, **environment):
    ours, theirs = pty.openpty()
    command = [sys.executable, "-m", "SCons", "-Q", "-j1"]
    settings = {**os.environ, "TERM": "xterm", "NO_COLOR": "", **environment}
    with subprocess.Popen(command, cwd=folder, stdout=theirs, stderr=theirs, env=settings):
        os.close(theirs)
        said = b""
        with os.fdopen(ours, "rb", buffering=0) as screen, pytest.raises(OSError):
            while True:
                said += screen.read(4096)
    return said.decode().replace("\r\x1b[K", "\n").replace("\r\n", "\n")


@pytest.mark.slow
def test_a_terminal_gets_colour_a_count_and_a_closing_line(spaced):
    plain = on_a_terminal(spaced, NO_COLOR="1")
    assert "\x1b" not in plain
    steps = re.findall(r"(?m)^\[(\d)/(\d)\] (?:Compiling|Printing|Writing)", plain)
    assert steps == [(str(number + 1), str(len(steps))) for number in range(len(steps))] != []
    closing = rf"Ran {len(steps)} steps in \d+\.\d s, with 8 warnings and 1 note; scons lint .*"
    assert re.fullmatch(closing, plain.splitlines()[-1])
    assert "\x1b[33m8 warnings and 1 note\x1b[0m" in on_a_terminal(spaced).splitlines()[-1]
