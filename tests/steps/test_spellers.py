"""Spell checkers, judged by hfst-ospell."""

import re
import zipfile

from helpers import tiny
from helpers.commands import run, scons


def suggestions(speller, word):
    """None for a right word, or else the corrections, best first."""
    said = run("hfst-ospell", "-S", "-n", "5", speller, stdin=word + "\n").stdout
    return None if "is in the lexicon" in said else re.findall(r"(?m)^(\S+)\s+[\d.]+$", said)


def test_from_hfst_with_the_packages_own_lists(example):
    folder = example("sme")
    scons(folder, "sme-spell")
    speller = folder / "sme.zhfst"
    assert suggestions(speller, "guolit") is None
    assert suggestions(speller, "gielal")[0] in ("giella", "gielat")
    # The analyser reads this spelling, but it is not a right one.
    assert suggestions(speller, "ahkku")[0] == "áhkku"
    assert suggestions(speller, "book") == suggestions(speller, "vieXXXu") == []
    tiny.write(folder / "speller/words.default.txt", "# A comment\nbook:girji\t0.0\n")
    tiny.write(folder / "speller/strings.default.txt", "\ufeffXXX:ss\t0.2\r\n")
    tiny.write(folder / "speller/editdist.default.txt", "## Exclusions\n~.\n")
    with zipfile.ZipFile(speller) as archive:
        index = archive.read("index.xml").decode().replace("<title>sme", "<title>Davvi")
    tiny.write(folder / "speller/index.xml", index)
    scons(folder, "sme-spell")
    assert suggestions(speller, "book") == ["girji"]
    assert suggestions(speller, "vieXXXu")[0] == "viessu"
    with zipfile.ZipFile(speller) as archive:
        assert b"Davvi" in archive.read("index.xml")


def test_from_lttoolbox(example):
    folder = example("cat")
    assert "warning" not in scons(folder, "cat.zhfst").output
    speller = folder / "cat.zhfst"
    # "del" and "l'" exist only after post-generation, and "l'" is in a section of its own.
    assert [suggestions(speller, word) for word in ("jardí", "del", "l'")] == [None] * 3
    assert suggestions(speller, "finsetres")[0] == "finestres"
