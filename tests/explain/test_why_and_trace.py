"""Each answer of `why`, and `trace`, on the example pair with faults planted in it."""

import json
import os
import pty
import subprocess
import sys
from pathlib import Path

import pytest
from helpers.commands import REPO, cli, copy_sources
from helpers.tiny import edit, write

from apertium_build.plan.building import bring_up_to_date

BIDIX = "apertium-eng-cat.eng-cat.dix"
TEXT = (
    "The house. Blorp. Fishes. dogs. her. takes out. they'll. garden. the book. the boy. fishhouse"
)


def why(pair, text, mode="eng-cat", *, build=False):
    flags = ["--json", *["--no-build"] * (not build)]
    answer = json.loads(cli("why", mode, text, *flags, cwd=pair).stdout)
    return {word["word"]: word for word in answer["words"]}


def lines_of(finding):
    return [
        Path(entry["path"]).read_text("utf-8").split("\n")[entry["line"] - 1]
        for entry in finding["entries"]
    ]


@pytest.fixture(scope="module")
def words(faulty):
    return why(faulty, TEXT)


@pytest.mark.slow
def test_words_that_translate_or_are_unknown(words):
    assert (words["house"]["status"], words["house"]["findings"]) == ("translated", [])
    assert words["house"]["translation"] == "casa<n><f><sg>"
    assert words["Blorp"]["status"] == "unknown"


@pytest.mark.parametrize(
    ("word", "cause", "in_join", "entries", "to_add"),
    [
        ("Fishes", "no-lemma", False, ['lm="fish"'], 'fish<s n="n"/>'),
        ("dogs", "other-tags", False, ['lm="dog"', '<l>dog<s n="adj"/>'], 'dog<s n="n"/>'),
        ("her", "other-direction", False, ['lm="her"', 'r="RL"'], 'her<s n="det"/><s n="pos"/>'),
        ("garden", "switched-off", False, ['lm="garden"', 'i="yes"'], 'garden<s n="n"/>'),
        ("they'll", "no-lemma", True, ['lm="will"'], 'will<s n="vaux"/>'),
        ("fishhouse", "no-lemma", True, ['lm="fish"'], 'fish<s n="n"/>'),
        (
            "takes out",
            "missing-tail",
            False,
            ['lm="take out"', "<l>take<s"],
            'take<g><b/>out</g><s n="vblex"/>',
        ),
    ],
)
def test_why_a_word_was_trimmed(words, word, cause, in_join, entries, to_add):
    (finding,) = words[word]["findings"]
    assert words[word]["status"] == "trimmed"
    assert (finding["cause"], finding["part_of_join"]) == (cause, in_join)
    assert len(lines_of(finding)) == len(entries)
    assert all(part in line for part, line in zip(entries, lines_of(finding), strict=True))
    assert f"<l>{to_add}</l>" in finding["entry_to_add"]


def test_why_a_word_was_not_generated(words):
    book, boy = words["book"], words["boy"]
    assert book["status"] == boy["status"] == "not-generated"
    assert book["findings"][0]["lacking_tags"] == ["f"]
    assert "llibre<n><m><sg>" in book["findings"][0]["message"]
    in_bidix, in_monodix = lines_of(book["findings"][0])
    assert "<l>book<" in in_bidix
    assert 'lm="llibre"' in in_monodix
    assert boy["findings"][0]["message"] == 'the generator has no lemma "nen"'


@pytest.mark.slow
def test_the_suggested_entry_mends_the_word(pair):
    (finding,) = why(pair, "finestra", "cat-eng")["finestra"]["findings"]
    entry = finding["entry_to_add"].replace("TRANSLATION", "signal")
    edit(pair / BIDIX, "</section>", f"{entry}</section>")
    (stale,) = why(pair, "finestra", "cat-eng")["finestra"]["findings"]
    assert stale["cause"] == "out-of-date"
    (word,) = why(pair / "test", "finestra", "cat-eng", build=True).values()
    assert word["translation"].startswith("signal<n>")


@pytest.mark.slow
def test_why_sees_a_word_that_was_just_saved_and_shows_a_build_that_fails(pair):
    monodix = pair / "../../languages/apertium-eng/apertium-eng.eng.dix"
    edit(monodix, "</section>", '<e><i>blorp</i><par n="dog__n"/></e></section>')
    assert why(pair, "blorps")["blorps"]["findings"][0]["cause"] == "out-of-date"
    assert why(pair, "blorps", build=True)["blorps"]["status"] == "trimmed"
    edit(monodix, '<i>blorp</i><par n="dog__n"/>', '<i>blorp</i><par n="dgo__n"/>')
    result = cli("trace", "eng-cat", "dog", cwd=pair, ok=False)
    assert 'did you mean "dog__n"?' in result.stderr
    assert "--no-build" in result.stderr
    assert not result.stdout


def test_why_finds_the_lines_of_an_hfst_language(tmp_path):
    for name in ("languages/apertium-sme", "languages/apertium-smj", "pairs/apertium-sme-smj"):
        pair = copy_sources(REPO / "examples" / name, tmp_path / name)
    edit(
        pair / "apertium-sme-smj.sme-smj.dix",
        '<r>viesso<s n="n"/>',
        '<r>viesso<s n="n"/><s n="adj"/>',
    )
    lexicon = tmp_path / "languages/apertium-sme/apertium-sme.sme.lexc"
    edit(lexicon, "\nLEXICON Root\n", "\nLEXICON Root\nstuora%<adjj%>:stuora # ;\n")
    words = why(pair, "skuvla viessu stuora", "sme-smj", build=True)
    (undeclared,) = words["stuora"]["findings"]
    assert (undeclared["cause"], undeclared["entry_to_add"]) == ("undeclared-tag", None)
    assert lines_of(undeclared) == ["stuora%<adjj%>:stuora # ;"]
    assert lines_of(words["skuvla"]["findings"][0])[0].startswith("skuvla:")
    (finding,) = words["viessu"]["findings"]
    assert finding["lacking_tags"] == ["adj"]
    assert lines_of(finding)[-1].startswith("viesso")


def test_why_finds_the_lines_of_a_language_that_is_used_as_it_is(pair):
    (pair / "../../languages/apertium-eng/SConstruct").unlink()
    (finding,) = why(pair, "fishes")["fishes"]["findings"]
    assert 'lm="fish"' in lines_of(finding)[0]


def test_the_package_is_found_from_its_workspace_or_a_subfolder(pair):
    top = pair.parent.parent
    write(top / "SConstruct", "import apertium_build\napertium_build.Environment().Workspace()\n")
    write(pair / "test/other/SConstruct", "Program('unrelated.c')\n")
    for start in (top, pair / "test/other"):
        assert bring_up_to_date(start, ["eng-cat"], skip=True).root == pair


def test_why_in_words(faulty):
    output = cli("why", "-d", faulty, "eng-cat", "-", stdin="fishes", env={"LC_ALL": "C"}).stdout
    assert output.startswith("fishes -> *fishes\n\nfishes: in the language, but trimmed\n")
    assert 'add to the bidix: <e><p><l>fish<s n="n"/></l><r>TRANSLATION<s n="n"/>' in output


def test_without_trimming_why_and_trace_find_the_at_sign(pair):
    (pair / "eng-cat.automorf.bin").write_bytes(
        (pair / "eng-cat.automorf-untrimmed.bin").read_bytes()
    )
    fishes = why(pair, "fishes")["fishes"]
    assert (fishes["status"], fishes["findings"][0]["cause"]) == ("untranslated", "no-lemma")
    trace = json.loads(cli("trace", "eng-cat", "fishes", "--json", "--no-build", cwd=pair).stdout)
    assert trace["first_mark"]["mark"] == "@"
    assert trace["stages"][trace["first_mark"]["index"]]["stage"] == "bidix"


def test_trace_aligns_the_stages_and_points_at_the_first_mark(faulty):
    lines = cli("trace", "eng-cat", "the", "boy", cwd=faulty).stdout.splitlines()
    assert lines[0] == "input           the boy"
    assert lines[1].startswith("analyser        ^the/the<det>")
    pointer = next(n for n, line in enumerate(lines) if "the first # comes from here" in line)
    assert lines[pointer - 1].startswith("generator       ")
    assert lines[-1] == "output          el #nen"


def test_tails_and_typed_signs_are_not_marks(built):
    text = "he takes out the trash #dog, @cat"
    assert not json.loads(cli("trace", "eng-cat", text, "--json", cwd=built).stdout)["first_mark"]


def test_trace_is_coloured_on_a_terminal(faulty):
    reader, terminal = pty.openpty()
    command = [sys.executable, "-m", "apertium_build", "trace", "eng-cat", "boy"]
    environment = {**os.environ, "TERM": "xterm", "NO_COLOR": ""}
    subprocess.run(command, cwd=faulty, stdout=terminal, env=environment, check=True)
    os.close(terminal)
    with open(reader, "rb", buffering=0) as screen:
        assert b"\x1b[1;31m#nen" in screen.read(4000)


def test_trace_shows_the_stages_before_one_that_dies(pair):
    (pair / "eng-cat.autobil.bin").unlink()
    result = cli("trace", "--no-build", "eng-cat", "dog", cwd=pair, ok=False)
    assert "pretransfer" in result.stdout
    assert "the bidix stage (lt-proc -b eng-cat.autobil.bin) died" in result.stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["why", "eng-kat", "dog"], 'did you mean "eng-cat"?'),
        (["why", "eng-cat", " "], "the text is empty"),
        (["trace", "eng-cat", "jard\udced"], "not valid UTF-8"),
        (["trace", "-d", "..", "eng-cat", "dog"], "there are no modes here"),
        (["trace", "-d", "tset", "eng-cat", "dog"], "there is no such folder"),
        (
            ["trace", "--no-build", "-d", "../../languages/apertium-eng", "eng-morph", "dog"],
            "run scons first",
        ),
        (["trace", "--time-limit=0", "eng-cat", "dog"], "invalid seconds value"),
    ],
)
def test_mistakes_are_explained(built, arguments, message):
    assert message in cli(*arguments, cwd=built, ok=False).stderr
