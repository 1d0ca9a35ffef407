"""Dictionaries that would grow without bound are refused quickly, with the entry named."""

import sys

import pytest
from helpers.commands import run
from helpers.dix_compilers import WORD, compare, dictionary, pardef, saved

from apertium_build.sources import dix

USE = '<e><i>a</i><par n="p{}"/></e>'


def chain(length, *bodies):
    """Paradigms p0 to p`length`, one a line. In each body, @ is the one before."""
    return pardef("p0", "<i>a</i>", "<i>b</i>") + "".join(
        pardef(f"p{n + 1}", *(body.replace("@", f'<par n="p{n}"/>') for body in bodies))
        for n in range(length)
    )


def laughs(entry):
    entities = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(11))
    return dictionary(WORD, entry, prolog=f'<!DOCTYPE dictionary [<!ENTITY e0 "ha">{entities}]>')


def refusal(text, folder):
    """What the command says, given 1 GB and 20 seconds of processor time."""
    command = [sys.executable, "-m", "apertium_build", "compile", "lr", "x.dix", "x.bin"]
    saved(folder, text)
    result = run("prlimit", f"--as={2**30}", "--cpu=20", *command, cwd=folder, ok=False)
    assert result.returncode == 1 and not (folder / "x.bin").exists()
    return result.stderr


CASES = {
    "itself": (
        dictionary(WORD, pardefs=pardef("p", '<i>a</i><par n="p"/>')),
        'x.dix:4: error: paradigm "p" refers to itself: p -> p',
    ),
    "cycle": (
        dictionary(
            WORD, pardefs="".join(pardef(a, f'<par n="{b}"/>') for a, b in ("ab", "bc", "ca"))
        ),
        'x.dix:4: error: paradigm "a" refers to itself: a -> b -> c -> a',
    ),
    "too early": (
        dictionary(WORD, pardefs=pardef("a", '<par n="b"/>') + pardef("b", "<i>b</i>")),
        'x.dix:4: error: paradigm "b" is used before its definition on line 5',
    ),
    "nesting": (
        dictionary(USE.format(5000), pardefs=chain(5000, "@")),
        'x.dix:105: error: with "p101", paradigms nest deeper than the limit of 100',
    ),
    "doubling length": (dictionary(USE.format(60), pardefs=chain(60, "@@")), "x.dix:24: error:"),
    "doubling width": (
        dictionary(USE.format(60), pardefs=chain(60, "<i>a</i>@<i>x</i>", "<i>b</i>@<i>y</i>")),
        "x.dix:23: error: here the transducer grows past the limit",
    ),
    "regular expression": (
        dictionary(WORD, f"<e><re>(a|b)*a{'(a|b)' * 40}</re></e>", WORD),
        "x.dix:7: error: here the transducer grows past the limit",
    ),
    "regular expression in pieces": (
        dictionary(WORD, f"<e><re>(a|b)*a</re>{'<re>a|b</re>' * 40}</e>", WORD),
        "x.dix:7: error: here the transducer grows past the limit",
    ),
    "huge classes": (
        dictionary(WORD, f"<e><re>{'[!-&#x10FFFF;]' * 500}</re></e>"),
        "x.dix:7: error: here the transducer grows past the limit",
    ),
    "brackets": (dictionary(f"<e><re>{'(' * 100_000}</re></e>"), "x.dix:6: error: this regular"),
    "elements": (dictionary(f"<e><i>{'<g>' * 100_000}{'</g>' * 100_000}</i></e>"), "x.dix:6: err"),
    "entities in text": (laughs("<e><i>&e11;</i></e>"), "x.dix:7: error: an entity cannot"),
    "entities in a lemma": (laughs('<e lm="&e11;"><i>a</i></e>'), "x.dix:7: error:"),
    "another file": (
        dictionary(
            "<e><i>&x;</i></e>", prolog='<!DOCTYPE dictionary [<!ENTITY x SYSTEM "x.dix">]>'
        ),
        'x.dix:1: error: the entity "x" refers to another file',
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", CASES)
def test_refused_under_a_cap(name, tmp_path):
    text, expected = CASES[name]
    assert expected in refusal(text, tmp_path)


def test_the_deepest_nesting_allowed(tmp_path):
    text = dictionary(USE.format(100), pardefs=chain(100, "<i>a</i>@"))
    assert compare(dix.load(saved(tmp_path, text)), dix.Settings(), tmp_path)


def test_reading_entries_is_bounded_too(tmp_path):
    pardefs = chain(60, "@@") + pardef("p61", '<par n="p61"/>')
    text = dictionary(USE.format(4), USE.format(60), USE.format(61), pardefs=pardefs)
    entries = dix.read_entries(saved(tmp_path, text), expand=True)
    assert [len(entry.forms) for entry in entries] == [1000, 0, 0]
