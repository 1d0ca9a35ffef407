"""`add` on the example pair eng-cat, judged by what the real pipeline then translates."""

import json
import os
import pty
import subprocess
import sys

import pytest
from helpers.commands import cli, translate
from helpers.tiny import write

from apertium_build.plan.building import bring_up_to_date
from apertium_build.support.errors import BuildError
from apertium_build.words.adding.from_table import plan_table
from apertium_build.words.adding.plan import Plan
from apertium_build.words.adding.proposal import Wish, propose
from apertium_build.words.vocabulary import Vocabulary

pytestmark = pytest.mark.slow
BIDIX = "apertium-eng-cat.eng-cat.dix"
ENG, CAT = (f"../../languages/apertium-{x}/apertium-{x}.{x}.dix" for x in ("eng", "cat"))


@pytest.fixture(scope="module")
def vocabulary(built):
    return Vocabulary.open(built, bring_up_to_date(built, skip=True).packages)


def texts(pair):
    return [(pair / name).read_text("utf-8") for name in (ENG, CAT, BIDIX)]


def gets(vocabulary, *wishes):
    proposal = propose(vocabulary, wishes)
    assert not proposal.doubtful
    return [part.gets for part in Plan(vocabulary).add(proposal.best).parts]


def test_a_word_goes_into_all_three_dictionaries_once(pair):
    before = texts(pair)
    words = ("add", "table", "taula", "--like", "book", "casa")
    assert '+    <e lm="taula"><i>taul</i>' in cli(*words, "--dry-run", cwd=pair).stdout
    assert texts(pair) == before

    answer = json.loads(cli(*words, "--json", cwd=pair).stdout)
    outputs = [[o["output"] for o in each["outcomes"]] for each in answer["added"][0]["checks"]]
    assert outputs == [["taula", "taules"], ["table", "tables"]]
    assert translate(pair, "eng-cat", "the tables") == "les taules"
    after = texts(pair)
    for old, new in zip(before, after, strict=True):
        (line,) = set(new.splitlines(True)) - set(old.splitlines(True))
        assert new.replace(line, "") == old

    assert "Nothing to add" in cli("add", "table", "taula", "--no-build", cwd=pair).stdout
    assert texts(pair) == after


def test_only_what_is_missing_is_added_with_the_gender(vocabulary):
    assert gets(vocabulary, Wish("fish"), Wish("finestra")) == [
        [],
        [],
        ['<e><p><l>fish<s n="n"/></l><r>finestra<s n="n"/><s n="f"/></r></p></e>'],
    ]


@pytest.mark.parametrize(
    ("words", "restriction"), [(("cake", "poma"), "LR"), (("house", "finestra"), "RL")]
)
def test_a_second_translation_leaves_the_default_alone(vocabulary, words, restriction):
    (entry,) = gets(vocabulary, *map(Wish, words))[2]
    assert entry.startswith(f'<e r="{restriction}">')


def test_a_multiword_inflects_as_its_model_does(vocabulary):
    eng, _, bidix = gets(vocabulary, Wish("make up", like="take out"), Wish("ajuntar"))
    assert eng == [
        '<e lm="make up"><i>m</i><par n="t/ake__vblex"/>'
        "<p><l><b/>up</l><r><g><b/>up</g></r></p></e>"
    ]
    assert '<l>make<g><b/>up</g><s n="vblex"/></l>' in bidix[0]


def test_the_question_tells_the_candidates_apart(vocabulary):
    proposal = propose(vocabulary, [Wish("cake"), Wish("pastis")])
    question = proposal.question(1)
    assert (proposal.doubtful, question.text) == ([1], 'What is the plural of "pastis"?')
    keys = next(each.keys for each in question.answers if each.text == "pastissos")
    assert proposal.answered(1, keys).best[1].lexeme.pattern.paradigms == ("gos__n",)
    for wish in (Wish.typed("pastis, pastissos"), Wish("pastis", key=keys[0])):
        assert 'par n="gos__n"' in gets(vocabulary, Wish("cake"), wish)[1][0]


@pytest.mark.parametrize(
    ("wishes", "said"),
    [
        ([Wish("finestra"), Wish("cake")], "give the word of eng first"),
        ([Wish("house"), Wish("poma")], 'is translated as "casa" and'),
        ([Wish("cake"), Wish("flam", like="casa")], 'words that end in "a"'),
        ([Wish("cake"), Wish("flam", like="cases")], 'give its lemma, "casa"'),
        ([Wish("cake"), Wish("flam", ("flamxyz",))], "no paradigm of cat gives"),
        ([Wish("cake", ("cakies",), ("n",)), Wish("flam")], "but not the form cakies"),
        ([Wish("pie", tags=("noun",)), Wish("flam")], 'the part of speech "noun"'),
    ],
)
def test_what_cannot_be_added_is_explained(vocabulary, wishes, said):
    with pytest.raises(BuildError) as refusal:
        gets(vocabulary, *wishes)
    assert said in str(refusal.value)


@pytest.mark.parametrize("typed", ["", "*star", "dog<n>", "a/b", "be\x07ll"])
def test_a_word_that_the_stream_would_misread_is_refused(typed):
    with pytest.raises(BuildError):
        Wish.typed(typed)


def test_a_doubtful_word_is_asked_about_only_on_a_terminal(pair):
    before, words = texts(pair), ("add", "cake", "pastis", "--no-build")
    result = cli(*words, cwd=pair, ok=False)
    assert "pastis, pastissos" in result.stdout
    assert texts(pair) == before

    keyboard, terminal = pty.openpty()
    os.write(keyboard, b"99\npastissos\n")
    command = [sys.executable, "-m", "apertium_build", *words]
    subprocess.run(command, cwd=pair, stdin=terminal, stdout=terminal, check=True, timeout=120)
    os.close(terminal)
    os.close(keyboard)
    assert '<i>pastis</i><par n="gos__n"/>' in texts(pair)[1]


def test_a_read_only_language_is_refused_but_its_words_can_be_linked(pair):
    (pair / CAT).chmod(0o444)
    vocabulary = Vocabulary.open(pair, [])
    with pytest.raises(BuildError, match='cat lacks "flam", but the dictionary is read-only'):
        gets(vocabulary, Wish("cake"), Wish("flam", like="gat"))
    assert gets(vocabulary, Wish("cake"), Wish("finestra"))[2]


def test_a_word_goes_into_the_part_of_a_dictionary_that_is_typed(pair):
    part = (pair / ENG).rename((pair / ENG).with_suffix(".main.dix"))
    cli("add", "pie,pies", "--like", "book", cwd=part.parent)
    assert '<e lm="pie"><i>pie</i><par n="signal__n"/></e>' in part.read_text("utf-8")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_each_bad_row_of_a_table_is_reported_by_its_line(vocabulary, tmp_path, encoding):
    rows = [
        "New words",
        "Cat;Eng;POS",
        '"flam,flams";cake;',
        "flam;fish;",
        "pastis;pie;",
        ";tart;",
        "x;y;zz",
    ]
    (tmp_path / "words.csv").write_bytes("\r\n".join(rows).encode(encoding))
    planned = plan_table(vocabulary, tmp_path / "words.csv", guess=False)
    assert (planned.lines, planned.untranslated) == ([3, 4], [6])
    assert [each.line for each in planned.problems] == [5, 7]
    diff = planned.plan.changes().diff()
    assert diff.count('<e lm="flam">') == 1
    assert '<e r="LR"><p><l>fish<' in diff


def test_a_table_of_a_later_version_is_refused(vocabulary, tmp_path):
    write(tmp_path / "words.tsv", "word\ttranslation\t# apertium-build words 2\n")
    with pytest.raises(BuildError, match="version 2"):
        plan_table(vocabulary, tmp_path / "words.tsv", guess=True)


def test_from_a_text_and_its_reference_to_translated_words(pair):
    lines = {
        "the tables": "les taules",
        "the girl sees the table": "la noia veu la taula",
        "a big table": "una taula gran",
        "the cake": "la finestra",
        "a red cake": "una finestra vermella",
        "the dog sees a cake": "el gos veu una finestra",
    }
    write(pair / "eng.txt", "\n".join(lines))
    write(pair / "cat.txt", "\n".join(lines.values()))
    cli("missing", "eng-cat", "eng.txt", "--reference", "cat.txt", "-o", "new.tsv", cwd=pair)
    rows = [line.split("\t") for line in (pair / "new.tsv").read_text("utf-8").splitlines()[1:]]
    assert sorted((row[0], row[1], row[6], row[7]) for row in rows) == [
        ("cake", "finestra", "3", "trimmed"),
        ("table,tables", "taula", "3", "unknown"),
    ]
    cli("add", "--from", "new.tsv", "--yes", cwd=pair)
    assert translate(pair, "eng-cat", "the tables, the cakes") == "les taules, les finestres"
    assert (
        "--force"
        in cli("missing", "eng-cat", "eng.txt", "-o", "new.tsv", cwd=pair, ok=False).stderr
    )
