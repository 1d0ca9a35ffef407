"""Lines and columns, however the editor counts them and the file is saved."""

import pytest
from helpers.editor_client import Editor
from lsprotocol import types

from apertium_build.editor.client import Client
from apertium_build.editor.positions import Positions, Shift, Text
from apertium_build.support.document import Document
from apertium_build.support.spans import Span

LINES = [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<dictionary><sdefs><sdef n="n"/></sdefs><!-- \u2028 \x85 \r -->',
    '<pardefs><pardef c="𐐀é" n="𐐀__n"><e><i><s n="n"/></i></e></pardef></pardefs>',
    '<section id="main" type="standard">',
    '<e lm="𐐨é"><i>𐐨é</i><par n="𐐀__n"/></e>',
    "</section></dictionary>",
]


@pytest.mark.slow
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_every_range_covers_its_text(editor, tmp_path, encoding):
    def check(client, path, text):
        path.touch()
        client.open(path, text)
        assert client.quoted(client.definitions(path, '<par n="𐐀_‸_n"')) == [(path.name, "𐐀__n")]
        client.type(path, "𐐨é</i>", '𐐨é<s n="é𐐨"/></i>')
        (error,) = (each for each in client.findings(path) if each.severity == 1)
        assert client.text_in(path, error.range) == "é𐐨"
        typed = client.texts[path]
        client.apply(client.rename(path, '<par n="𐐀_‸_n"', "é"))
        assert client.texts[path] == typed.replace("𐐀__n", "é")

    def check_all(client):
        for at, (start, end) in enumerate([("", "\n"), ("", "\r\n"), ("\ufeff", "\n"), ("", "\r")]):
            check(client, tmp_path / f"é {at}#%41.dix", start + end.join(LINES))

    if encoding == "utf-16":
        check_all(editor)
    else:
        with Editor(encoding=encoding) as other:
            check_all(other)


@pytest.mark.slow
@pytest.mark.parametrize("encoding", ["ISO-8859-1", "UTF-16"])
def test_a_closed_file_in_another_encoding(editor, own, encoding):
    text = own.cat.read_text("utf-8").replace("UTF-8", encoding).replace("\n", "\r\n")
    text = text.replace('<e lm="jardí">', '<e c="àé" lm="jardí">')
    own.cat.write_bytes(text.encode(encoding, "replace"))
    (found,) = editor.definitions(own.bidix, "<r>jard‸í")
    editor.open(own.cat, text)
    assert editor.text_in(own.cat, found.range) == "jardí"
    assert "jardins" in editor.hover(own.cat, 'lm="jard‸í"')


@pytest.mark.slow
def test_an_encoding_that_only_the_editor_guessed_is_an_error(editor, tmp_path):
    path, text = tmp_path / "x.lexc", "LEXICON Root\ncafé # ;\n"
    path.write_bytes(text.encode("latin-1"))
    (error,) = editor.findings(editor.open(path, text))
    assert error.range.start.line == 1 and "save the file as UTF-8" in error.message


@pytest.mark.parametrize(("ends_lines_at_cr", "place"), [(True, (2, 2)), (False, (1, 4))])
def test_a_stray_cr_ends_a_line_only_if_the_editor_thinks_so(ends_lines_at_cr, place):
    text = "a\nb\rc d\ne\n"
    shown = Text(text, Client(ends_lines_at_cr=ends_lines_at_cr))
    positions = Positions(Document("x.lexc", text.encode()), shown)
    assert positions.range(Span(6, 7)).start == types.Position(*place)
    assert positions.offset(types.Position(*place)) == 6


def test_columns_after_a_declaration_that_the_readers_rewrite():
    text = '<?xml version="1.0" encoding="ISO-8859-1"?><é a="b"/>'
    document = Document("x.dix", text.encode("latin-1"))
    positions, at = Positions(document, Text(text, Client())), document.data.index(b"b")
    assert positions.range(Span(at, at)).start == types.Position(0, text.index("b"))
    assert positions.offset(types.Position(0, text.index("b"))) == at


def test_a_place_outside_the_text_or_inside_a_letter_is_the_nearest_before_it():
    shown = Text("a𐐀b\r\nc", Client())
    places = [(0, 2), (0, 3), (0, 99), (1, 99), (7, 0)]
    assert [shown.index(types.Position(*each)) for each in places] == [1, 2, 3, 6, 6]


def test_old_offsets_follow_their_text():
    old = b"top\n<e a>\nsame\nchanged\nend\n"
    new = b"top\n<e b\n<e a>\nsame\nother\nend\n"
    shift = Shift(old, new)
    for word in (b"top", b"<e a>", b" a>", b"same", b"end"):
        assert shift.moved(old.index(word)) == new.index(word)
    assert shift.moved(old.index(b"anged")) is None
