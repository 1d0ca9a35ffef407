"""scons lint --fix, and the edits behind it."""

import pytest
from helpers import tiny
from helpers.commands import scons

from apertium_build.lint import fixing
from apertium_build.project import Project
from apertium_build.support.text import unsaved

MONODIX, GRAMMAR = "apertium-eng/apertium-eng.eng.dix", "apertium-eng/apertium-eng.eng.rlx"
LEXC, TWOL = "apertium-lex/apertium-lex.lex.lexc", "apertium-lex/apertium-lex.lex.twol"
BIDIX = "apertium-eng-spa/apertium-eng-spa.eng-spa.dix"
CAT = '    <e lm="cat"><i>cat</i><par n="house__n"/></e>\n'

# The file, some of its text, the mistake that replaces it, and what is left if not the original.
MISTAKES = [
    (MONODIX, CAT, CAT * 3, None),
    (MONODIX, CAT, CAT + CAT.replace("\n", "<!-- pet -->\n"), CAT + "    <!-- pet -->\n"),
    (MONODIX, CAT, CAT + CAT.replace("cat<", "cat <"), None),
    (MONODIX, "<i>cat<", "<i>c\u00adat\u00a0<", None),
    (MONODIX, "<l>big<", "<l>so  big<", "<l>so<b/>big<"),
    (MONODIX, '<s n="sg"/></r>', '<s n="sg"/> </r>', None),
    (BIDIX, "<r>gato<", "<r><b/>gato <", None),
    (GRAMMAR, "LIST Noun = n ;\nSECTION", "LIST Noun = n\nSECTION", None),
    (GRAMMAR, "(vblex)) ;", "(vblex)) # verbs\nREMOVE Noun ;", "(vblex)) ; # verbs\nREMOVE Noun ;"),
    (LEXC, "%<sg%>: # ;", "%<sg%>: #", None),
    (LEXC, "cat Noun ;", "cat Noun ;\ncat Noun ;", None),
    (LEXC, "cat Noun ;", "cat Noun ; ! Dir/LR\ncat Noun ;", "cat Noun ; ! Dir/LR\ncat Noun ;"),
    (TWOL, "o u ;", "o u", None),
]  # fmt: skip


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
@pytest.mark.parametrize(("name", "right", "wrong", "left"), MISTAKES)
def test_a_fix_changes_only_the_mistake(built_sample, name, right, wrong, left, line_end):
    path = built_sample / name
    text = path.read_text("utf-8")
    assert right in text
    saved = text.replace(right, wrong, 1).replace("\n", line_end).encode()
    with unsaved({path: saved}):
        results = [
            changes.results()[path] for changes, _ in fixing.rounds(Project.open(path), [path])
        ]
    expected = text.replace(right, left or right, 1).replace("\n", line_end)
    assert [saved, *results][-1].decode() == expected


@pytest.mark.slow
def test_fix_shows_its_diff_and_what_changes_a_translation(sample):
    folder, path = sample / "apertium-eng", sample / MONODIX
    original = path.read_text("utf-8")
    tiny.edit(path, CAT, CAT * 2)
    tiny.edit(path, "<i>lamp<", "<i>lamp <")
    mistaken = path.read_text("utf-8")
    assert "Would fix 1 stray-space" in scons(folder, "lint", "--fix", "-n").stdout
    assert path.read_text("utf-8") == mistaken

    said = scons(folder, "lint", "--fix").stdout
    assert path.read_text("utf-8") == original
    assert f"-{CAT}" in said
    assert "Fixed 1 repeated-entry. This changes no translation." in said
    assert "Fixed 1 stray-space. This changes translations:\n  apertium-eng.eng.dix:" in said
    assert "No warnings" in said
