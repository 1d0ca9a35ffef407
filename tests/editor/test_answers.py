"""Hover, jumps, completion and the outline, in each kind of file."""

import pytest
from helpers.editor_client import CURSOR, path_of

pytestmark = pytest.mark.slow

ENG, CAT = "apertium-eng.eng.dix", "apertium-cat.cat.dix"


@pytest.mark.parametrize(
    ("file", "place", "said"),
    [
        ("eng", '<e lm="house"><i>ho‸us', ["house, houses", "house<n><pl>"]),
        ("eng", '<par n="d‸og__n"', ["paradigm dog__n, used 2 times", "s  <n><pl>"]),
        ("eng", '<s n="‸adj"', ["<adj>: adjective"]),
        ("bidix", "<e><‸p><l>house", ["eng has house<n>", "cat has casa<n><f>", "cas/a__n"]),
        ("transfer", '<pattern-item n="n‸oun"', ["category noun", 'tags="n.pl"']),
        ("transfer", 'part="g‸ender"', ["attribute gender", '<attr-item tags="m"/>']),
        ("grammar", "(-1 Sub‸ject)", ["set Subject, used 1 time", "(prn subj) n"]),
        ("lexc", "gu‸olli Noun", ["guolli<n><pl><nom>"]),
        ("lexc", "guolli No‸un", ["lexicon Noun, used 7 times", "%{W%}t # ;"]),
        ("lexc", "boaris%<ad‸j", ["<adj> is defined in apertium-sme.sme.lexc"]),
        ("twol", "_ Vo‸wel", ["Vowel = a á e i o u ;"]),
        ("lexd", "] Noun‸Form", ["<pl><nom>:{W}"]),
        ("sami_bidix", "<l>gu‸olli", ["sme has guolli<n>", "smj has guolle<n>"]),
        ("lrx", 'lemma="to‸mar"', ["spa has tomar"]),
        ("rtx", "adj: _.gen‸der", ["(GD m) m f GD"]),
        ("modes", "eng-cat.auto‸bil", ["made from apertium-eng-cat.eng-cat.dix"]),
        ("tests", "the r‸ed house", ["Today, as expected: la casa vermella"]),
    ],
)
def test_hover(editor, files, file, place, said):
    text = editor.hover(getattr(files, file), place)
    assert [each for each in said if each not in text] == [], text


def test_an_entry_of_a_metadix_has_its_parameters_filled_in(editor, own):
    text = own.eng.read_text("utf-8").replace("<l>s</l><r><s", "<l><prm/>s</l><r><s")
    text = text.replace('<i>dog</i><par n="dog__n"', '<i>dog</i><par n="dog__n" prm="gie"')
    own.eng.unlink()
    (path := own.eng.with_suffix(".metadix")).write_text(text, "utf-8")
    assert "dog, doggies" in editor.hover(path, 'lm="d‸og"')


def test_hover_is_of_unsaved_text(editor, files):
    for path in (files.bidix, files.cat, files.tests):
        editor.open(path)
    editor.type(files.cat, '"gos"><i>gos', '"ca"><i>ca')
    assert "cat is missing gos<n><m>" in editor.hover(files.bidix, "<l>d‸og")
    editor.type(files.tests, "the red house", "the red cat")
    said = editor.hover(files.tests, "the r‸ed cat")
    assert said == "Today: el gat vermell\n\nExpected: la casa vermella"


@pytest.mark.parametrize(
    ("file", "place", "name", "line"),
    [
        ("eng", '<par n="d‸og__n"', ENG, '<pardef n="dog__n">'),
        ("eng", '<s n="‸adj"', ENG, '<sdef n="adj"'),
        ("bidix", "<l>ice<b/>cr‸eam", ENG, '<e lm="ice cream">'),
        ("bidix", "<l>ta‸ke<g><b/>out", ENG, '<e lm="take out">'),
        ("bidix", "<r>jard‸í", CAT, '<e lm="jardí">'),
        ("transfer", '<pattern-item n="n‸oun"', "apertium-eng-cat.eng-cat.t1x", "<def-cat"),
        ("grammar", "(-1 Sub‸ject)", "apertium-eng.eng.rlx", "LIST Subject"),
        ("lexc", "giella Com‸pound", "apertium-sme.sme.lexc", "LEXICON Compound"),
        ("twol", "_ Vo‸wel", "apertium-sme.sme.twol", "Vowel ="),
        ("lexd", "] Noun‸Form", "apertium-smj.smj.lexd", "LEXICON NounForm"),
        ("sami_bidix", "<r>gu‸olle", "apertium-smj.smj.lexd", "guolle  # fish"),
        ("lrx", 'lemma="to‸mar"', "apertium-spa.spa.dix", '<e lm="tomar">'),
        ("rtx", "1(fin‸ite)", "apertium-eng-spa.eng-spa.rtx", "finite: _.tense"),
        ("modes", "eng-cat.auto‸gen", CAT, "<?xml"),
    ],
)
def test_definition(editor, files, file, place, name, line):
    first = editor.definitions(getattr(files, file), place)[0]
    path = path_of(first.uri)
    assert path.name == name
    assert path.read_text("utf-8").split("\n")[first.range.start.line].strip().startswith(line)


def test_references_reach_every_pair_and_keep_to_the_language(editor, files):
    found = editor.quoted(editor.references(files.shared_eng, '<e lm="h‸ouse"'))
    bidixes = {"apertium-eng-cat.eng-cat.dix", "apertium-eng-spa.eng-spa.dix"}
    assert {(name, "house") for name in bidixes} <= set(found)
    names = {name for name, _ in editor.quoted(editor.references(files.eng, '<sdef n="‸adj"'))}
    assert "apertium-eng-cat.eng-cat.t1x" in names and CAT not in names


@pytest.mark.parametrize(
    ("file", "before", "typed", "first", "absent"),
    [
        ("eng", "</pardefs>", '<pardef n="x"><e><p><l/><r><s n="vb', "vblex", "adj"),
        ("bidix", "</section>", "<e><p><l>ga", "garden", "gat"),
        ("bidix", "</section>", "<e><p><l>x</l><r>ga", "gat", "garden"),
        ("bidix", "</section>", "<e><p><l>ice<b/>c", "ice cream", "cat"),
        ("lrx", "</rules>", '<rule><match lemma="ta', "take", "tomar"),
        ("lrx", "</rules>", '<rule><match lemma="take"><select lemma="tom', "tomar", "take"),
        ("lrx", "</rules>", '<rule><match tags="n.pl', "pl", "sg"),
        ("lsx", "</section>", "<e><p><l>ta", "take", "tomar"),
        ("transfer", "</section-rules>", '<rule><pattern><pattern-item n="mo', "modifier", "adj"),
        ("transfer", "</section-rules>", '<clip pos="1" part="ge', "gender", "number"),
        ("grammar", "REMOVE Inf", "SELECT Sub", "Subject", "Inf"),
        ("lexc", "LEXICON Compound", "Pun", "Punctuation", "Root"),
        ("lexc", "LEXICON Compound", "x%<at", "attr", "Root"),
        ("twol", '"A cluster', '"x" a:0 <=> Vo', "Vowel", "n"),
        ("lexd", "LEXICON Adjective\n", "Noun NounF", "NounForm", "Punctuation"),
        ("rtx", "PP -> pr", "X -> Cla", "Clause", "Verb"),
    ],
)
def test_completion_in_a_half_typed_line(editor, files, file, before, typed, first, absent):
    path = editor.open(getattr(files, file))
    editor.type(path, before, f"{typed}\n{before}")
    labels = [each.label for each in editor.completions(path, f"{typed}{CURSOR}\n{before}")]
    assert labels[0] == first and absent not in labels, labels


def test_paradigms_are_ranked_for_the_lemma_and_cut_its_stem(editor, files):
    typed = '<e lm="taula"><i>taula</i><par n="'
    editor.type(editor.open(files.cat), '<e lm="gat">', f'{typed}\n<e lm="gat">')
    best, *others = editor.completions(files.cat, typed + CURSOR)
    assert (best.label, best.detail) == ("cas/a__n", "taula, taules")
    assert "jard/í__n" in [each.label for each in others]
    editor.apply_to(files.cat, [best.text_edit, *best.additional_text_edits])
    assert '<e lm="taula"><i>taul</i><par n="cas/a__n\n' in editor.texts[files.cat]


def test_a_new_stem_is_offered_its_lexicon_with_forms(editor, files):
    editor.type(editor.open(files.lexc), "viessu Noun", "biila \nviessu Noun")
    best = editor.completions(files.lexc, "biila ‸\n")[0]
    assert best.label == "Noun" and "biila<n><pl><nom>" in best.documentation.value


@pytest.mark.parametrize(
    ("file", "names"),
    [
        ("eng", ["hous/e__n", "main"]),
        ("lexc", ["Root", "Nouns"]),
        ("twol", ["Vowel", "A cluster lengthens: girji, girjjit"]),
        ("lrx", ["to take something to a place"]),
        ("rtx", ["gender", "Clause"]),
        ("modes", ["eng-cat", "cat-eng"]),
    ],
)
def test_outline(editor, files, file, names):
    listed = dict.fromkeys(each.name for each in editor.outline(getattr(files, file)))
    assert [name for name in listed if name in names] == names
