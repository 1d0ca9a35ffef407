"""Findings, trust, and what the server must live through."""

import asyncio
import os
import subprocess
import sys

import pytest
from helpers.commands import copy_sources, run, scons
from helpers.editor_client import Editor
from helpers.tiny import edit
from lsprotocol import types
from lsprotocol.types import DiagnosticSeverity as Severity
from pygls.exceptions import JsonRpcException

pytestmark = pytest.mark.slow

TYPO = '<par n="dog__n"/>', '<par n="dgo__n"/>'


def named(kind):
    return lambda found: any(each.code == kind for each in found)


def test_a_finding_comes_and_goes_as_one_types(editor, files):
    before = editor.findings(editor.open(files.eng))
    editor.type(files.eng, *TYPO)
    (new,) = (each for each in editor.findings(files.eng) if each not in before)
    assert (new.severity, editor.text_in(files.eng, new.range)) == (Severity.Error, "dgo__n")
    assert 'did you mean "dog__n"?' in new.message
    assert "undefined-paradigm: " in editor.hover(files.eng, "dg‸o__n")
    editor.type(files.eng, *reversed(TYPO))
    assert editor.findings(files.eng) == before


@pytest.mark.parametrize(
    ("file", "old", "new"),
    [
        ("lexc", "guolli Noun", "guolli Nuon"),
        ("lexd", "] NounForm", "] NounForm[odd]"),
        ("twol", "Vowel = a", "Vowel = ( a"),
        ("grammar", "(-1 Subject)", "(-1 Sujbect)"),
        ("transfer", '<pattern-item n="noun"', '<pattern-item n="nuon"'),
        ("lrx", "<select ", "<selcet "),
        ("lsx", '<s n="vblex"/>', '<s n="vbelx"/>'),
        ("rtx", "2[number=1.number]", "2[nubmer=1.number]"),
        ("modes", "</pipeline>", "</pipelin>"),
        ("tests", "the red house\t", "\t"),
        ("eng", "<pardefs>", "\n<<<<<<< HEAD\n=======\n>>>>>>> x\n<pardefs>"),
    ],
)
def test_each_kind_of_file_is_checked(editor, files, file, old, new):
    path = editor.open(getattr(files, file))
    before, line = editor.findings(path), editor.texts[path].partition(old)[0].count("\n")
    editor.type(path, old, new)
    lines = {each.range.start.line for each in editor.findings(path) if each not in before}
    assert lines & {line, line + new.count("\n<<")}, editor.findings(path)


def test_a_half_typed_file_answers_from_its_last_good_text(editor, files):
    editor.type(
        editor.open(files.eng), "<pardefs>", '<pardefs><pardef n="new"><e><i/></e></pardef>'
    )
    editor.type(files.eng, '<par n="fish__n"/>', '<par n="new"/>')
    editor.hover(files.eng, '<par n="n‸ew"')
    editor.type(files.eng, "<sdefs>", "<sdefs\n\n")
    editor.type(files.eng, '<e lm="trash">', '<e lm="tr\n<e lm="trash">')
    assert editor.quoted(editor.definitions(files.eng, '<par n="n‸ew"')) == [
        (files.eng.name, "new")
    ]
    assert "house, houses" in editor.hover(files.eng, 'lm="h‸ouse"')
    assert editor.quoted(editor.definitions(files.bidix, "<l>tr‸ash")) == [
        (files.eng.name, "trash")
    ]
    with pytest.raises(JsonRpcException, match="XML"):
        editor.rename(files.eng, '<par n="n‸ew"', "newer")


def test_only_a_trusted_folder_is_built_after_a_save(editor, files, own, pair):
    mark = pair / "ran"
    with open(pair / "SConstruct", "a") as script:
        script.write(f"for _ in range(1): open({str(mark)!r}, 'w').close()\n")
    (pair / "modes/eng-cat.mode").write_text("touch ran\n")
    own.tests.write_text("the dog\tel gos\n")
    editor.findings(editor.open(own.bidix))
    assert "trust the folder" in editor.hover(own.tests, "d‸og")
    editor.save(own.bidix)
    editor.wait_until(lambda: editor.messages)
    assert "not trusted" in editor.messages[0] and not mark.exists()

    with Editor("--trust", str(pair.parent.parent)) as trusting:
        assert not named("not-in-monodix")(trusting.findings(trusting.open(own.bidix)))
        edit(own.cat, '"gos"><i>gos', '"ca"><i>ca')
        trusting.save(own.bidix)
        found = trusting.findings(own.bidix, until=named("not-in-monodix"))
        assert any("gos" in each.message for each in found) and mark.exists()
        # Only lexd itself can tell that this is wrong.
        folder = copy_sources(files.lexd.parent, own.eng.parent.with_name("apertium-smj"))
        lexd = trusting.open(folder / files.lexd.name)
        trusting.type(lexd, "] NounForm", "] NuonForm")
        assert trusting.findings(lexd) == []
        trusting.save(lexd)
        (error,) = trusting.findings(lexd, until=bool)
        assert "NuonForm" in trusting.text_in(lexd, error.range)
        trusting.type(lexd, "NuonForm", "NounForm")
        assert trusting.findings(lexd) == []
        edit(own.cat, "</section>", "")
        trusting.save(own.bidix)
        trusting.wait_until(lambda: trusting.messages)
        assert own.cat.name in trusting.messages[-1]
    # The first server sees the build that it did not run.
    editor.findings(own.bidix, until=named("not-in-monodix"))


def test_a_warning_in_the_baseline_is_a_hint(editor, own, pair):
    edit(own.transfer, 'tags="vblex.inf"', 'tags="vblex.innf"')

    def severities(found):
        return [each.severity for each in found if "innf" in each.message]

    assert severities(editor.findings(editor.open(own.transfer))) == [Severity.Warning]
    scons(pair, "lint", "--update-baseline")
    editor.findings(own.transfer, until=lambda found: severities(found) == [Severity.Hint])


def test_autotools_packages_are_read_and_not_run(editor, files, tmp_path):
    for path in (files.eng, files.cat, files.bidix):
        folder = copy_sources(path.parent, tmp_path / path.parent.name)
        (folder / "SConstruct").unlink()
        (folder / "configure.ac").write_text(f"AC_INIT([{folder.name}], [1.0])\n")
        (folder / "Makefile.am").write_text(f"X := $(shell touch {tmp_path}/ran)\n")
    with open(folder / "configure.ac", "a") as script:
        script.write("AP_CHECK_LING([1], [apertium-eng])\nAP_CHECK_LING([2], [apertium-cat])\n")
    bidix = editor.open(folder / files.bidix.name)
    editor.findings(bidix)
    editor.save(bidix)
    (found,) = editor.definitions(bidix, "<r>g‸os")
    assert found.uri == (tmp_path / "apertium-cat" / files.cat.name).as_uri()
    assert editor.quoted(editor.references(tmp_path / "apertium-cat" / files.cat.name, '"g‸os"'))
    assert not (tmp_path / "ran").exists()


def test_a_file_in_no_package_is_answered_alone(editor, files, tmp_path):
    for name in ("one.dix", "other.dix"):
        (tmp_path / name).write_bytes(files.eng.read_bytes())
    path = editor.open(tmp_path / "one.dix")
    assert {name for name, _ in editor.quoted(editor.references(path, '"a‸dj"'))} == {"one.dix"}
    assert "house, houses" in editor.hover(path, 'lm="h‸ouse"')
    editor.type(path, *TYPO)
    assert named("undefined-paradigm")(editor.findings(path))


def test_a_rename_in_a_stray_copy_stays_in_it(editor, own, pair):
    (pair.parent / "backup").mkdir()
    copy = pair.parent / "backup" / own.eng.name
    copy.write_bytes(own.eng.read_bytes())
    assert list(editor.rename(copy, '<sdef n="a‸dj"', "adjective").changes) == [copy.as_uri()]


def test_files_that_change_or_go_on_the_disk(editor, own, pair):
    assert editor.definitions(own.bidix, "<r>g‸os")
    edit(own.cat, "<sdefs>", "\n\n<sdefs>")
    own.modes.write_text("<modes")
    assert editor.quoted(editor.definitions(own.bidix, "<r>g‸os")) == [(own.cat.name, "gos")]
    own.cat.unlink()
    own.bidix.unlink()
    editor.type(own.bidix, "<l>dog", "<l>cake")
    editor.findings(own.bidix)
    assert editor.definitions(own.bidix, "<r>g‸os") == []
    assert editor.quoted(editor.definitions(own.bidix, "<l>c‸ake")) == [(own.eng.name, "cake")]


def test_cancelled_and_odd_requests_leave_it_running(editor, files):
    editor.open(files.eng)
    far = types.Position(10**6, 10**6)
    for uri in (files.eng.as_uri(), "untitled:1", "file:///no/such.dix"):
        params = types.HoverParams(types.TextDocumentIdentifier(uri), far)
        assert editor.request(types.TEXT_DOCUMENT_HOVER, params) is None

    async def cancelled():
        params = types.DocumentSymbolParams(editor.identifier(files.eng))
        send = editor.client.protocol.send_request_async
        sent = [send(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL, params, f"c{n}") for n in range(30)]
        for number in reversed(range(30)):
            editor.notify(types.CANCEL_REQUEST, types.CancelParams(f"c{number}"))
        return await asyncio.gather(*sent, return_exceptions=True)

    errors = [each for each in editor.run(cancelled()) if isinstance(each, Exception)]
    assert all(each.code == types.LSPErrorCodes.RequestCancelled for each in errors)
    assert "house, houses" in editor.hover(files.eng, 'lm="h‸ouse"')


def test_it_ends_when_the_editor_is_gone():
    command = [sys.executable, "-m", "apertium_build", "lsp", "--stdio"]
    junk = b"Content-Length: 3\r\n\r\n{{{"
    done = subprocess.run(command, input=junk, capture_output=True, timeout=60, check=False)
    assert done.returncode == 1 and done.stdout.startswith(b"Content-Length")


def test_without_pygls_it_says_what_to_install(tmp_path):
    (tmp_path / "sitecustomize.py").write_text("import sys\nsys.modules['pygls'] = None\n")
    path = os.pathsep.join([str(tmp_path), os.environ.get("PYTHONPATH", "")])
    command = sys.executable, "-m", "apertium_build", "lsp"
    assert "--trust" in run(*command, "--help", env={"PYTHONPATH": path}).output
    assert "install 'pygls>=2'" in run(*command, env={"PYTHONPATH": path}, ok=False).output
