"""Sources as people save them give what the clean files give, or a message with the line."""

import pytest
from helpers import tiny
from helpers.commands import scons, translate

from apertium_build.support.errors import BuildError
from apertium_build.support.text import clean


def declared(text, encoding):
    return text.replace('encoding="UTF-8"', f'encoding="{encoding}"')


def legacy(text):
    if not text.startswith("<?xml"):
        text = text.replace("\n", " # -*- coding: latin-1 -*-\n", 1)
        text = text.replace('DELIMITERS = "<.>" ; #', "#").replace(
            "LIST", 'DELIMITERS = "<.>" ; LIST'
        )
    return declared(text, "ISO-8859-1").encode("latin-1")


SAVED = {
    "mark and CRLF": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "UTF-16": lambda text: declared(text, "UTF-16").encode("utf-16"),
    "no last newline": lambda text: text.rstrip().encode(),
    "legacy": legacy,
    "blank lines": lambda text: text.replace("\n", "\n\n").encode(),
    "UTF-16 that says UTF-8": lambda text: text.encode("utf-16"),
}


@pytest.mark.slow
@pytest.mark.parametrize("form", SAVED)
def test_same_result_as_the_clean_files(pair, reference, form):
    for path in tiny.files(pair.parent):
        if path.name != "SConstruct":
            path.write_bytes(SAVED[form](path.read_text(encoding="utf-8")))
    sources = tiny.stamps(pair.parent)
    scons(pair)
    assert translate(pair, "aaa-bbb", "cat señal fish") == "gat senyal *fish"
    assert not tiny.rewritten(pair.parent, sources) & sources.keys()
    built, expected = tiny.binaries(pair.parent), tiny.binaries(reference)
    if form in ("blank lines", "legacy"):  # Compiled rules hold their line numbers.
        expected = {name: sum for name, sum in expected.items() if ".auto" in name}
    assert expected.items() <= built.items()


@pytest.mark.parametrize(
    ("data", "line", "cause"),
    [
        (b"one\ntwo\nse\xf1al\n", 3, "Latin-1"),
        (b" \n", 1, "empty"),
        (b"a\n<<<<<<< HEAD\nb\n=======\nc\n>>>>>>> other\n", 2, "conflict markers"),
        ("a\nb".encode("utf-16-le"), 1, "UTF-16 with no byte-order mark"),
        (b'<?xml version="1.0" encoding="klingon"?><a/>', 1, "unknown"),
        (b'<?xml version="1.0" encoding="hex"?><a/>', 1, "unknown"),
    ],
)
def test_ambiguous_text(data, line, cause):
    with pytest.raises(BuildError, match=rf"^file:{line}: error: .*{cause}"):
        clean(data, "file")


def test_each_ambiguous_source_is_named(built):
    (built.parent / "apertium-aaa/apertium-aaa.aaa.rlx").write_bytes(tiny.GRAMMAR.encode("latin-1"))
    (built.parent / "apertium-bbb/apertium-bbb.bbb.dix").write_bytes(b"")
    tiny.edit(built / "apertium-aaa-bbb.aaa-bbb.lrx", "<rules>", "<<<<<<< a\n=======\n<rules>")
    error = scons(built, "-k", ok=False).stderr
    assert "apertium-aaa.aaa.rlx:2: error: byte 0xF1" in error
    assert "apertium-bbb.bbb.dix:1: error: the file is empty" in error
    assert "apertium-aaa-bbb.aaa-bbb.lrx:2: error: an unfinished merge" in error


def test_tools_messages_name_the_users_file_not_the_copy(built):
    grammar = built.parent / "apertium-aaa/apertium-aaa.aaa.rlx"
    grammar.write_bytes(tiny.GRAMMAR.replace("SELECT Noun", "SELECT Verb").encode("utf-16"))
    error = scons(built, ok=False).stderr
    assert "Verb" in error
    assert ".deps" not in error


def test_blank_line_before_the_declaration_matters_only_to_the_runtime(built):
    tiny.edit(built / "apertium-aaa-bbb.aaa-bbb.lrx", "<?xml", "\n<?xml")
    scons(built)
    tiny.edit(built / "apertium-aaa-bbb.aaa-bbb.t1x", "<?xml", "\n<?xml")
    assert "t1x:1: error: the translator cannot read" in scons(built, ok=False).stderr
