"""lint.check on unsaved text: exact places, one message for one cause, and no silent gaps."""

import subprocess

import pytest
from helpers import tiny
from helpers.commands import declare, scons

from apertium_build import fst, lint
from apertium_build.fst import core
from apertium_build.project import Project
from apertium_build.sources import dix
from apertium_build.sources.rules.tool_messages import checked_line
from apertium_build.support.document import Document
from apertium_build.support.text import unsaved

MONODIX, LEXC = "apertium-eng/apertium-eng.eng.dix", "apertium-lex/apertium-lex.lex.lexc"
PAIR = "apertium-eng-spa/apertium-eng-spa.eng-spa"
NUMBER = '<clip pos="1" side="tl" part="number"/>'
GENDER = '<def-attr n="gender"><attr-item tags="m"/><attr-item tags="f"/></def-attr>'
SET_GENDER = '<let><clip pos="1" side="tl" part="gender"/><lit-tag v="f"/></let>'


def checked(path, *replacements):
    """Each problem, with the text of its span."""
    text = path.read_text("utf-8")
    for old, new in replacements:
        assert old in text
        text = text.replace(old, new, 1)
    with unsaved({path: text.encode()}):
        document = Document.open(path)
        return [(each, document.text(each.span)) for each in lint.check(Project.open(path), path)]


@pytest.mark.parametrize(
    ("name", "old", "new", "kind", "text", "words"),
    [
        (MONODIX, '<s n="adj"/>', '<s n="cmp"/>', "undefined-tag", "cmp", '<sdef n="cmp"/>'),
        (f"{PAIR}.t1x", 'part="number"', 'part="numbr"', "undefined-attribute", "numbr", "number"),
        (f"{PAIR}.t1x", 'tags="vblex.*"', 'tags="vblex.sgg"', "unknown-tag", "sgg", '"sg"?'),
        (f"{PAIR}.rtx", "_ 1 }", "_ muy@adjj }", "unknown-tag", "adjj", '"adj"?'),
        (f"{PAIR}.rtx", "adj: _", "adj: <ajd>", "unknown-tag", "ajd", '"adj"?'),
        (LEXC, "cat:cat Noun", "cat:cat N1x", "undefined-lexicon", "N1x", "define it"),
        (LEXC, "cat:cat Noun", "@%<n%>:at #", "undeclared-symbol", "@", "write %@"),
        (LEXC, "cat:cat Noun ;", "a:a! Noun ;\nb:b Noun ;", "unfinished-entry", "a", "write %!"),
        (
            "apertium-lex/apertium-lex.lex.twol",
            "%{A%}:a /<=",
            "%{E%}:a /<=",
            "twol-unknown-symbol",
            "%{E%}",
            "lexicon",
        ),
    ],
)
def test_a_problem_has_the_very_text_as_its_span(built_sample, name, old, new, kind, text, words):
    ((problem, marked),) = checked(built_sample / name, (old, new))
    assert (problem.kind, marked) == (kind, text)
    assert words in problem.hint


def test_a_renamed_paradigm_is_one_error_that_names_the_new_name(built_sample):
    used = '<pardef n="mouse__n"><e><i>x</i></e></pardef></pardefs>'
    ((problem, _),) = checked(
        built_sample / MONODIX,
        ('<pardef n="house__n">', '<pardef n="regular__n">'),
        ("</pardefs>", used),
        ("</section>", '<e><par n="mouse__n"/><par n="bab/y__n"/></e></section>'),
    )
    assert (problem.kind, len(problem.related)) == ("undefined-paradigm", 5)
    assert 'did you mean "regular__n"?' in problem.hint


def test_a_let_is_lost_after_emptying_or_on_a_word_without_the_attribute(built_sample):
    emptied = f'<let>{NUMBER}<lit v=""/></let>\n<let>{NUMBER}<lit-tag v="pl"/></let>'
    found = checked(
        built_sample / f"{PAIR}.t1x",
        ("</section-def-attrs>", f"{GENDER}</section-def-attrs>"),
        ("<action></action>", f"<action>{emptied}\n{SET_GENDER}</action>"),
        ("<action>\n", f"<action>{SET_GENDER}\n"),
    )
    assert [each.message.partition(": ")[2] for each, _ in found] == [
        "line 20 empties it",
        "no <adj> has any of its tags here",
    ]


def test_an_entry_that_no_word_reaches_is_only_a_note(built_sample):
    entries = (
        '<e><p><l>zebra<s n="n"/></l><r>luz<s n="n"/><s n="f"/></r></p></e>\n'
        '<e><p><l>lampp<s n="n"/></l><r>luz<s n="n"/><s n="f"/></r></p></e></section>'
    )
    found = checked(built_sample / f"{PAIR}.dix", ("</section>", entries))
    assert [(each.kind, each.severity) for each, _ in found] == [
        ("not-in-monodix", "note"),
        ("not-in-monodix", "warning"),
    ]


def test_a_part_of_a_dictionary_is_checked_with_the_other_parts(tmp_path):
    folder = tiny.language(tmp_path, "aaa")
    (folder / "apertium-aaa.aaa.dix").unlink()
    tiny.write(folder / "apertium-aaa.aaa.a.dix", tiny.monodix(["cat", "dog"]))
    tiny.write(part := folder / "apertium-aaa.aaa.b.dix", tiny.monodix(["fish", "eel"]))
    ((problem, text),) = checked(part, ("eel", "dog"), ("eel", "dog"))
    assert (problem.kind, problem.line, problem.related[0].path.name[-5:]) == (
        "repeated-entry",
        7,
        "a.dix",
    )
    assert text.startswith("<e><p><l>dog<")


def test_a_check_that_cannot_run_says_so(tmp_path):
    path = tiny.checkouts(tmp_path) / "apertium-aaa-bbb.aaa-bbb.dix"
    (problem,) = lint.check(Project.open(path), path)
    assert (problem.kind, problem.severity) == ("not-checked", "note")
    assert "run scons" in problem.hint


def test_a_tools_line_is_checked_against_the_file(tmp_path):
    tiny.write(path := tmp_path / "a.lexd", "PATTERNS\nNuon\n\nLEXICON Noun\ncat\n")
    assert checked_line("Lexicon or pattern 'Nuon' is not defined.", path, 5) == 2
    assert checked_line("Something is wrong.", path, 6) is None


def test_translations_are_in_the_order_of_lt_proc(corpus, tmp_path):
    source = corpus / "apertium-kaz-tat/apertium-kaz-tat.kaz-tat.dix"
    (compiled := tmp_path / "bidix.bin").write_bytes(dix.load(source).compile(dix.Settings()).data)
    bidix = fst.load(compiled)
    words = {(lemma, tag) for lemma, tag in fst.lemmas(core.invert(bidix)) if lemma.islower()}
    ours = {word: core.outputs_in_order(bidix, word[0], [word[1]]) for word in sorted(words)}
    ambiguous = {word: outputs for word, outputs in ours.items() if len(outputs) > 1}
    text = "".join(f"^{lemma}<{tag}>$\n" for lemma, tag in ambiguous)
    command = ["lt-proc", "-b", compiled]
    said = subprocess.run(command, input=text, capture_output=True, encoding="utf-8", check=True)
    assert len(ambiguous) > 100
    theirs = [line.partition("/")[2].replace("\\", "") for line in said.stdout.splitlines()]
    assert theirs == ["/".join(outputs) + "$" for outputs in ambiguous.values()]


@pytest.mark.slow
def test_a_bidix_is_checked_against_languages_that_run_as_hfst(sample):
    (pair := sample / "apertium-lex-led").mkdir()
    declare(pair, 'env.Pair("lex-led", version="1", requires=["apertium-lex", "apertium-led"])')
    stages = [
        ("hfst-proc", "lex-led.automorf.hfst"),
        ("lt-proc -b", "lex-led.autobil.bin"),
        ("hfst-proc $1", "lex-led.autogen.hfst"),
    ]
    tiny.write_modes(pair, tiny.mode("lex-led", *stages))
    tiny.write(path := pair / "apertium-lex-led.lex-led.dix", tiny.bidix([("cat", "tiger")]))
    assert 'dix:6: warning: the monodix of the right side does not have "tiger<n>"' in (
        scons(pair).stderr
    )
    assert checked(path, ("tiger", "rice")) == []
