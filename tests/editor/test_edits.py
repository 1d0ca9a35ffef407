"""Quick fixes, new words and renames. The editor makes them, and the disk stays as it is."""

import shlex

import pytest
from helpers.commands import cli, copy_sources, declare, scons, translate
from helpers.editor_client import CURSOR
from pygls.exceptions import JsonRpcException

from apertium_build.project import Project
from apertium_build.words.rename import plan_rename

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(
    ("file", "old", "new", "titles"),
    [
        ("lexc", "guolli Noun ;", "guolli No‸un", ["Add ;"]),
        ("lexc", "guolli Noun", "guolli Nu‸on", ['Change "Nuon" to "Noun"']),
        ("lexc", "%<attr%>:", "%<at‸r%>:", ['Change "%<atr%>" to "%<attr%>"', "Declare <atr>"]),
        ("eng", '<s n="adj"', '<s n="ad‸jj"', ['Change "adjj" to "adj"', "Define <adjj>"]),
        ("transfer", '"vblex.inf"', '"vblex.in‸nf"', ['Change "innf" to "inf"']),
        ("grammar", "-1 Subject", "-1 Suj‸bect", ['Change "Sujbect" to "Subject"']),
    ],
)
def test_each_quick_fix_removes_its_finding(editor, files, file, old, new, titles):
    path = getattr(files, file)
    for at in range(len(titles)):
        before = {each.message for each in editor.findings(editor.open(path))}
        editor.type(path, old, new.replace(CURSOR, ""))
        assert {each.message for each in editor.findings(path)} != before
        actions = editor.actions(path, new)
        assert [each.title for each in actions] == titles
        editor.apply(actions[at].edit)
        assert {each.message for each in editor.findings(path)} == before


def test_a_bidix_entry_gets_the_words_that_it_lacks(editor, own, pair):
    saved = own.eng.read_bytes(), own.cat.read_bytes()
    entry = '<e><p><l>table<s n="n"/></l><r>taula<s n="n"/><s n="f"/></r></p></e>\n'
    editor.type(editor.open(own.bidix), "<e><p><l>dog", f"{entry}<e><p><l>dog")
    assert editor.actions(own.bidix, "<l>d‸og") == []
    both = editor.actions(own.bidix, "<l>t‸able")[0]
    assert "table, tables" in both.title and "taula, taules" in both.title
    editor.apply(both.edit)
    assert (own.eng.read_bytes(), own.cat.read_bytes()) == saved
    assert editor.actions(own.bidix, "<l>t‸able") == []
    for path in list(editor.texts):
        editor.save(path)
    scons(pair)
    assert translate(pair, "eng-cat", "the tables") == "les taules"


@pytest.mark.parametrize(
    ("file", "place", "arguments"),
    [
        ("bidix", '<r>vermell<s n="a‸dj"', ("tag", "adj", "adjective", "cat")),
        ("bidix", "<l>ho‸use", ("lemma", "house", "home", "eng")),
        ("cat", '<par n="ca‸s/a__n"', ("paradigm", "cas/a__n", "pom/a__n", "cat")),
        ("lexc", "giella Com‸pound", ("paradigm", "Compound", "Join", "sme")),
    ],
)
def test_a_rename_makes_the_edits_of_the_command(editor, files, file, place, arguments):
    path = getattr(files, file)
    editor.apply(editor.rename(path, place, arguments[2]))
    changed = {
        p: text.encode() for p, text in editor.texts.items() if text.encode() != p.read_bytes()
    }
    assert changed == plan_rename(Project.open(path), *arguments).changes.results() != {}


def test_a_rename_keeps_to_unsaved_text_and_to_the_kind_of_name(editor, files):
    editor.type(editor.open(files.transfer), "<section-def-cats>", "<section-def-cats>\n\n")
    before = editor.texts[files.transfer]
    editor.apply(editor.rename(files.transfer, '<def-cat n="a‸dj"', "quality"))
    for element in ("def-cat", "pattern-item"):
        before = before.replace(f'<{element} n="adj"', f'<{element} n="quality"')
    assert editor.texts[files.transfer] == before


def test_the_command_finishes_a_rename_in_a_trained_tagger(editor, corpus, tmp_path):
    folder = copy_sources(corpus / "apertium-nld", tmp_path / "apertium-nld")
    declare(folder, 'env.Language("nld", version="1")')
    editor.apply(editor.rename(folder / "apertium-nld.nld.dix", '<sdef n="i‸j"', "interj"))
    editor.wait_until(lambda: editor.messages)
    for path, text in editor.texts.items():
        path.write_bytes(text.encode())
    model = (folder / "nld.prob").read_bytes()
    cli(*shlex.split(editor.messages[0].partition("run: apertium-build ")[2].split("\n")[0]))
    assert (folder / "nld.prob").read_bytes() != model


@pytest.mark.parametrize(
    ("file", "place", "new", "reason"),
    [
        ("eng", '<sdef n="a‸dj"', "n", 'has a tag "n" already'),
        ("eng", "<sde‸fs>", "x", "nothing here to rename"),
        ("grammar", "LIST I‸nf", "Subject", 'a set "Subject" already'),
        ("grammar", "LIST I‸nf", "a b", "cannot be the name"),
    ],
)
def test_a_refused_rename_says_why(editor, files, file, place, new, reason):
    with pytest.raises(JsonRpcException, match=reason):
        editor.rename(getattr(files, file), place, new)
