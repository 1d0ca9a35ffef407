"""Readers give the place of everything, and writers change nothing but their own spans."""

import codecs
import random

import pytest

from apertium_build.sources import dix, lexc, xml_edits
from apertium_build.sources.kinds import Role, kind_of
from apertium_build.sources.xml_nodes import read_nodes
from apertium_build.support.document import Document
from apertium_build.support.errors import BuildError
from apertium_build.support.spans import Span
from apertium_build.support.text import unsaved

DIX = """<?xml version="1.0" encoding="UTF-8"?>
<!-- <e lm="not an entry"> -->
<dictionary>
  <sdefs>
    <sdef n="n"/>  <!-- a noun,
                        of any kind -->
  </sdefs>
  <pardefs>
    <pardef n='caf&#233;__n'>
      <e>
        <p>
          <l>s</l>
          <r><s n="n"/></r>
        </p>
      </e>
    </pardef>
  </pardefs>
  <section id="main" type="standard">
    <e lm="café">     <i>café</i><par n="café__n"/></e>
    <e lm="a &amp; b"><i>a<b/>&amp;<b/>b</i><par n="café__n"/></e> <!-- old -->
    <e lm="encyclopaedia"><i>encyclopaedia</i><par n="café__n"/></e>
    <e lm="té">       <i>té</i><par n="café__n"/></e>
  </section>
</dictionary>
"""
LEXC = """! café
Multichar_Symbols
%<n%>  ! a noun
%<n%>%<x%> %{A%}

LEXICON Root
  café:café      N ;  ! "coffee"
  a%-b:a%-b      N ;  ! Dir/LR
  té             N ;
  <[a|b]+ %<n%>> # ;
LEXICON N
%<n%>: # ; %<n%>%<x%>:%{A%} # ;
"""


def saved_forms(text):
    utf16 = text.replace('"UTF-8"', '"UTF-16"')
    ends = random.Random(1)
    forms = {
        "plain": text.encode(),
        "bom": codecs.BOM_UTF8 + text.encode(),
        "crlf": text.replace("\n", "\r\n").encode(),
        "cr": text.replace("\n", "\r").encode(),
        "mixed": "".join(c if c != "\n" else ends.choice(["\n", "\r\n"]) for c in text).encode(),
        "no-last-end": text.rstrip("\n").encode(),
        "utf-16": utf16.replace("\n", "\r\n").encode("utf-16"),
        "utf-16-be": codecs.BOM_UTF16_BE + utf16.encode("utf-16-be"),
    }
    if '"UTF-8"' in text:
        forms["latin-1"] = text.replace("UTF-8", "ISO-8859-1").encode(
            "latin-1", "xmlcharrefreplace"
        )
    return forms


def written(tmp_path, name, text):
    (tmp_path / name).write_text(text)
    return tmp_path / name


def after(document, *edits):
    return document.spliced(edits).decode()


def test_kinds():
    names = ["a.post-x.dix", "a.x-y.t1x", "a.rtx.weights", "x.preferences.xml", "modes.xml"]
    kinds = ["dix", "transfer", "rtx-weights", "preferences", "modes"]
    assert [kind_of(name).name for name in names] == kinds
    assert kind_of("x.t1x.bin") is None and kind_of("old-modes.xml").name == "xml"
    assert f"{Role.SELECTION}" == str(Role.SELECTION) == "lexical selection"


def test_a_dictionary_gives_the_place_of_each_thing(tmp_path):
    file = dix.read(written(tmp_path, "a.dix", DIX))
    entry = file.entries("a & b")[0]
    assert entry.pieces == (("a & b", "a & b"), "café__n")
    assert file.node(entry).written.endswith('<par n="café__n"/></e>')
    assert [text for _, text in file.node(entry).children[0].texts] == ["a", "&", "b"]
    assert file.document.text(file.paradigms["café__n"].value_span("n")) == "caf&#233;__n"
    assert [use.line for use in file.paradigm_uses("café__n")] == [19, 20, 21, 22]
    assert [(use.line, use.parent.name) for use in file.tag_uses("n")] == [(13, "r")]
    assert list(file.sections) == ["main@standard"]
    assert file.entries("té", expand=True)[0].forms == (("tés", "té<n>", ""),)


def test_a_new_entry_has_the_layout_of_its_neighbours(tmp_path):
    file = dix.read(written(tmp_path, "a.dix", DIX))
    for model in map(file.node, file.entries()):
        text = dix.entry_text([("ox", "ox"), "café__n"], {"lm": "ox"}, model)
        assert text == '<e lm="ox">       <i>ox</i><par n="café__n"/></e>'
    edit = xml_edits.insert_after(file.node(file.entries()[1]), text)
    assert f"<!-- old -->\n    {text}\n" in after(file.document, edit)
    model = file.node(file.paradigm_entries("café__n")[0])
    edit = xml_edits.insert_before(model, dix.entry_text([("s", "<n>")], like=model))
    assert after(file.document, edit).count(f"      {model.written}\n") == 2
    edits = dix.define_tags(file, ["n", "pl"])
    assert 'kind -->\n    <sdef n="pl"/>\n  </sdefs>' in after(file.document, *edits)


@pytest.mark.parametrize(
    "side", ["take<vblex># out", "take# out<vblex>", "de<pr>+el<det>", "C#<n>", "a&b +c", "~a", ">"]
)
def test_what_is_written_reads_back(tmp_path, side):
    file = dix.read(
        written(tmp_path, "a.dix", '<dictionary><section id="a" type="b"/></dictionary>')
    )
    pieces = (dix.Regex("[a<]+"), (side, "x"), 'p"q')
    entry = xml_edits.append_child(file.sections["a@b"], dix.entry_text(pieces, {"lm": side}))
    tags = dix.define_tags(file, ["vblex", "pr", "det", "n"])
    with unsaved({file.path: file.document.spliced([*tags, entry])}):
        [read] = dix.read(file.path).entries()
    assert (read.pieces, read.lemma) == (pieces, side)


def test_attributes_and_elements_are_changed_in_place():
    document = Document("a.xml", b"<a>\n <b x='1'  y=\"2\"/>\n <c/> <d/>\n</a>\n")
    b, c, _ = read_nodes(document).children
    assert "<b x='&apos;'  y" in after(document, xml_edits.set_attribute(b, "x", "'"))
    assert "<b x='1'/>" in after(document, xml_edits.set_attribute(b, "y", None))
    assert '<c z="3"/>' in after(document, xml_edits.set_attribute(c, "z", "3"))
    assert after(document, xml_edits.remove(b), xml_edits.remove(c)) == "<a>\n  <d/>\n</a>\n"


def test_a_broken_dictionary_gives_its_line(tmp_path):
    with pytest.raises(BuildError) as raised:
        dix.read(written(tmp_path, "a.dix", DIX.replace("<i>té</i>", "<i>té")))
    assert raised.value.problems[0].line == 22


def test_a_lexicon_gives_the_place_of_each_thing(tmp_path):
    lexicon = lexc.load(written(tmp_path, "a.lexc", LEXC))
    text, entries = lexicon.documents[0].text, lexicon.entries()
    assert [text(each.span) for each in entries[2:5]] == [
        "té             N ;",
        "<[a|b]+ %<n%>> # ;",
        "%<n%>: # ;",
    ]
    assert [text(each.lower_span) for each in lexicon.entries("N")] == ["", "%{A%}"]
    assert [each.is_expression for each in entries] == [False, False, False, True, False, False]
    assert list(map(lexicon.comment, entries[:3])) == ['"coffee"', "Dir/LR", ""]
    assert [text(each.span) for each in lexicon.sublexicons()] == ["Root", "N"]
    assert [text(each.span) for each in lexicon.continuation_uses("N")] == ["N"] * 3
    uses = lexicon.symbol_uses("<n>")
    assert [lexicon.documents[0].position(each.span.start) for each in uses] == [(10, 10), (12, 0)]


def test_a_new_line_of_a_lexicon_has_the_layout_of_its_neighbours(tmp_path):
    lexicon = lexc.load(written(tmp_path, "a.lexc", LEXC))
    model = lexicon.entries()[1]
    text = lexc.entry_text(lexicon, "x-0", "x y", "N", "new", like=model)
    edits = [
        lexc.insert_after(lexicon, model, text),
        *lexc.declare_symbols(lexicon, ["<v>", "<n>"]),
    ]
    result = after(lexicon.documents[0], *edits)
    assert "! Dir/LR\n  x%-%0:x% y     N ;  ! new\n  té" in result
    assert "%{A%}\n%<v%>\n\n" in result
    with unsaved({model.path: result.encode()}):
        new = lexc.load(model.path).entries()[2]
    assert (new.analysis, new.form) == ("x-0", "x y")


def spans_of(path):
    if path.suffix == ".lexc":
        lexicon = lexc.load(path)
        return lexicon.documents[0], [each.span for each in lexicon.entries()]
    file = dix.read(path)
    return file.document, [Span(*row[-4:-2]) for row in file.parsed.entries(None, False)]


def check_splices(path, saved, seed):
    """Each span is found in the saved bytes, and replacing some leaves all other bytes alone."""
    with unsaved({path: saved}):
        document, spans = spans_of(path)
    assert document.spliced([]) == saved
    chosen = sorted(random.Random(seed).sample(spans, min(len(spans), 3)))
    expected = saved
    for span in reversed(chosen):
        start, end = document.saved_span(span)
        assert saved[start:end].decode(document.encoding).split() == document.text(span).split()
        assert document.text(span).endswith(("</e>", ";"))
        expected = expected[:start] + "é".encode(document.encoding) + expected[end:]
    assert chosen and document.spliced(document.edit(span, "é") for span in chosen) == expected


@pytest.mark.parametrize(("name", "text"), [("a.dix", DIX), ("a.lexc", LEXC)], ids=["dix", "lexc"])
def test_splices_in_every_saved_form(tmp_path, name, text):
    for saved in saved_forms(text).values():
        for seed in range(5):
            check_splices(tmp_path / name, saved, seed)


@pytest.mark.slow
def test_splices_in_the_corpus(corpus):
    """Each file in one of the forms. benchmarks/documents.py tries them all."""
    paths = sorted([*corpus.glob("*/*.dix"), *corpus.glob("*/*.lexc")])
    paths = [path for path in paths if ".post-" not in path.name]
    assert len(paths) > 10
    for seed, path in enumerate(paths):
        forms = list(saved_forms(Document.open(path).text()).values())[:8]
        check_splices(path, forms[seed % len(forms)], seed)
