"""`apertium-build compile`, as a user runs it."""

import gzip
import os

import pytest
from helpers.commands import cli, run
from helpers.dix_compilers import WORD, dictionary, lt_comp, saved

VARIED = dictionary(
    "<e><p><l>ña<m/>s</l><r>ñ𐌰</r></p></e>",
    *(
        f'<e {name}="{value}"><i>{name}{value}</i></e>'
        for name in ("v", "alt", "vl", "vr")
        for value in "xñ"
    ),
)
ATT = "0\t1\ta\tb\n1\t2\t@0@\t<n>\n0\t3\t.\t.\n3\t2\t@0@\t<sent>\n2\n"


@pytest.mark.parametrize(
    "arguments", ["lr", "rl", "-v x lr", "-a ñ lr", "-r x lr", "-l x rl", "-m lr", "-vx -vñ -V rl"]
)
def test_flags(arguments, tmp_path):
    path = saved(tmp_path, VARIED)
    ours = cli("compile", *arguments.split(), path, tmp_path / "x.bin")
    theirs = run("lt-comp", *arguments.split(), path, tmp_path / "y.bin", env={"LT_JOBS": "no"})
    assert (tmp_path / "x.bin").read_bytes() == (tmp_path / "y.bin").read_bytes()
    assert (ours.stdout, ours.stderr) == (theirs.stdout, "")


@pytest.mark.parametrize(
    ("arguments", "text", "reason"),
    [
        ("u", VARIED, "u mode"),
        ("-d lr", VARIED, "-d"),
        ("-j lr", VARIED, "-j"),
        (
            "lr",
            dictionary('<e w="1E2"><i>a</i></e>'),
            'the weight "1E2", which is not a plain decimal',
        ),
        (
            "lr",
            dictionary("<e><i>a<t/><d/></i></e>").replace(
                "<dictionary>", '<dictionary type="separable">'
            ),
            "a separable dictionary",
        ),
        (
            "lr",
            dictionary(
                '<e lm="&n;"><i>a</i></e>', prolog='<!DOCTYPE dictionary [<!ENTITY n "n">]>'
            ),
            "a DOCTYPE that declares entities or attributes",
        ),
    ],
    ids=lambda value: value[:12],
)
def test_lt_comp_takes_over_with_one_line(arguments, text, reason, tmp_path):
    path = saved(tmp_path, text)
    [notice] = cli("compile", *arguments.split(), path, tmp_path / "x.bin").stderr.splitlines()
    assert notice.endswith(f"note: using lt-comp, as only it can compile {reason}")
    assert (tmp_path / "x.bin").read_bytes() == lt_comp(path, tmp_path, *arguments.split())


def test_cdata_in_an_expression_is_for_the_installed_lt_comp_to_judge(tmp_path):
    """lt-comp 3.7 reads it, and 3.8 refuses it."""
    path = saved(tmp_path, dictionary("<e><re><![CDATA[a]]></re></e>"))
    expected = lt_comp(path, tmp_path, "lr")
    said = cli("compile", "lr", path, tmp_path / "x.bin", ok=expected is not None).stderr
    assert "x.dix:6: note: using lt-comp" in said
    assert expected is None or (tmp_path / "x.bin").read_bytes() == expected


def test_what_a_newer_lttoolbox_allows_goes_to_lt_comp(tmp_path):
    """The real validator, with one more attribute in its DTD, stands for a newer one."""
    with open("/usr/share/lttoolbox/dix.dtd", encoding="utf-8") as installed:
        dtd = saved(tmp_path, installed.read() + "<!ATTLIST e regex CDATA #IMPLIED>", "dix.dtd")
    script = f'#!/bin/sh\nexec xmllint --dtdvalid "{dtd}" --noout "$1"\n'
    saved(tmp_path, script, "apertium-validate-dictionary").chmod(0o755)
    path = saved(tmp_path, dictionary('<e regex="yes"><i>a</i></e>'))
    newer = {"PATH": f"{tmp_path}:{os.environ['PATH']}"}
    assert "using lt-comp" in cli("compile", "lr", path, tmp_path / "x.bin", env=newer).stderr
    assert (tmp_path / "x.bin").read_bytes() == lt_comp(path, tmp_path, "lr")


def test_only_taking_over_needs_lt_comp(tmp_path):
    path, bare = saved(tmp_path, VARIED), {"PATH": tmp_path}
    cli("compile", "lr", path, tmp_path / "x.bin", env=bare)
    assert "apt install" in cli("compile", "u", path, tmp_path / "x.bin", env=bare, ok=False).stderr


@pytest.mark.slow
@pytest.mark.parametrize("arguments", ["lr", "rl", "-H lr", "-S lr"])
def test_att_text_plain_or_gzipped(arguments, tmp_path):
    plain = saved(tmp_path, ATT, "x.att")
    (tmp_path / "x.att.gz").write_bytes(gzip.compress(ATT.encode()))
    lt_comp(plain, tmp_path, *arguments.split())
    expected = run("lt-proc", tmp_path / "lt-comp.bin", stdin="a b.a\n").stdout
    for name in ("x.att", "x.att.gz"):
        cli("compile", *arguments.split(), tmp_path / name, tmp_path / "x.bin")
        assert run("lt-proc", tmp_path / "x.bin", stdin="a b.a\n").stdout == expected


SAVED = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "UTF-16": lambda text: text.replace("UTF-8", "UTF-16").encode("utf-16"),
    "Latin-1": lambda text: text.replace("UTF-8", "ISO-8859-1").encode(
        "latin-1", "xmlcharrefreplace"
    ),
    "blank lines": lambda text: ("\n\n" + text.rstrip()).encode(),
}


@pytest.mark.slow
@pytest.mark.parametrize("how", SAVED)
def test_files_as_people_save_them(how, tmp_path):
    acx = '<?xml version="1.0" encoding="UTF-8"?>\n<analysis-chars><char value="ñ">'
    acx += '<equiv-char value="n"/></char></analysis-chars>\n'
    clean, clean_acx = saved(tmp_path, VARIED), saved(tmp_path, acx, "x.acx")
    folder = tmp_path / 'it\'s a "ñ" $folder'
    folder.mkdir()
    (folder / "x.dix").write_bytes(SAVED[how](VARIED))
    (folder / "x.acx").write_bytes(SAVED[how](acx))
    for direction in ("lr", "u"):
        files = (folder / name for name in ("x.dix", "x.bin", "x.acx"))
        cli("compile", "-a", "ñ", direction, *files, env={"LC_ALL": "C"})
        expected = lt_comp(clean, tmp_path, "-a", "ñ", direction, acx=clean_acx)
        assert (folder / "x.bin").read_bytes() == expected


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        (b"", "x.dix:1: error: the file is empty"),
        (dictionary("<e><i>é</i></e>", alphabet="").encode("latin-1"), "x.dix:6: error: byte 0xE9"),
        (
            dictionary("<<<<<<< a", WORD, "=======", ">>>>>>> b").encode(),
            "x.dix:6: error: an unfin",
        ),
        (dictionary(WORD).encode()[:-20], "x.dix:8: error: this is not well-formed"),
        (b"LTTB\0\0\0\0", "this is not text"),
    ],
    ids=["empty", "Latin-1", "conflict", "truncated", "binary"],
)
def test_a_failure_keeps_the_last_good_file(data, expected, tmp_path):
    (tmp_path / "x.dix").write_bytes(data)
    (tmp_path / "x.bin").write_bytes(b"good")
    assert expected in cli("compile", "lr", "x.dix", "x.bin", cwd=tmp_path, ok=False).stderr
    assert (tmp_path / "x.bin").read_bytes() == b"good"
    assert len(list(tmp_path.iterdir())) == 2


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("lr x.dix x.dix", "would replace a source"),
        ("lr y.dix x.bin", "y.dix: error: no such file"),
        ("lr x.dix x.bin y.acx", "y.acx: error: no such file"),
        ("lr . x.bin", "name a file, not a folder"),
        ("lr x.dix /dev/full", "no space left"),
        ("-l x lr x.dix x.bin", "no effect on lr"),
        ("-r x rl x.dix x.bin", "no effect on rl"),
    ],
)
def test_wrong_arguments(arguments, expected, tmp_path):
    path = saved(tmp_path, VARIED)
    assert expected in cli("compile", *arguments.split(), cwd=tmp_path, ok=False).stderr
    assert path.read_text(encoding="utf-8") == VARIED


def test_a_dictionary_from_a_pipe(tmp_path):
    cli("compile", "lr", "/dev/stdin", tmp_path / "x.bin", stdin=VARIED)
    assert (tmp_path / "x.bin").read_bytes() == lt_comp(saved(tmp_path, VARIED), tmp_path, "lr")


def test_taking_over_loads_no_outside_dtd(tmp_path):
    outside = saved(tmp_path, "this would not parse", "outside.dtd")
    prolog = f'<!DOCTYPE dictionary SYSTEM "{outside}" [<!ENTITY n "n">]>'
    path = saved(tmp_path, dictionary('<e lm="&n;"><i>a</i></e>', prolog=prolog))
    assert "using lt-comp" in cli("compile", "lr", path, tmp_path / "x.bin").stderr
    assert (tmp_path / "x.bin").read_bytes() == lt_comp(path, tmp_path, "lr")
