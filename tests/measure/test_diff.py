"""`apertium-build diff`, against what `apertium` gives before and after an edit."""

import json
import random
import shutil

import pytest
import sacrebleu
from helpers.commands import cli, translate
from helpers.daily import BIDIX, CAT, CAT_DIX, ENG, ENG_DIX, FISH, PAIR, SECTION, commit, git
from helpers.tiny import edit, write

from apertium_build.measure.diff import revisions, text, translator
from apertium_build.measure.diff.edits import edits
from apertium_build.pipeline.stages import Pipeline, Stage, StageError
from apertium_build.support.errors import BuildError

LINES = [
    "the red house",
    "the fishes",
    "",
    "The dog",
    "the dog saw the boy",
    "I saw a garden",
    "Dogs",
    "the ice",
    "cream [of] the ^boy$",
]


@pytest.fixture
def top(pair):
    """Each of the three packages in a repository of its own."""
    top = pair.parent.parent
    write(top / "text", "\n".join(LINES))
    for name in (ENG, CAT, PAIR):
        commit(top / name)
    return top


def diff(top, folder, mode, *options):
    result = cli("diff", mode, top / "text", "--json", *options, cwd=top / folder)
    return json.loads(result.stdout)["modes"], result.stderr


def summary(found):
    return [(c["old"], c["new"], c["times"], c["stage"]) for c in found["changes"]]


@pytest.mark.slow
def test_changes_are_grouped_and_traced_to_their_stages(top):
    before = [translate(top / PAIR, "eng-cat", line) for line in LINES]
    edit(top / BIDIX, "<r>gos<", "<r>gat<")
    edit(top / BIDIX, "<e><p><l>garden<", FISH + '<e i="yes"><p><l>garden<')
    edit(top / CAT_DIX, '<e lm="noi">', '<e lm="noi" i="yes">')
    state = [git(top / name, "status", "--porcelain") for name in (PAIR, CAT)]
    in_git = {path: path.read_bytes() for path in top.glob("*/*/.git/**/*") if path.is_file()}

    (found,), said = diff(top, f"{PAIR}/test", "eng-cat")
    assert "as it was" in said
    assert summary(found)[0] == ("gos", "gat", 2, "bidix")
    assert {("*fishes", "gats", 1, "analyser"), ("noi", "#noi", 1, "generator")} < {*summary(found)}
    assert found["marks"]["*"] == {"gained": 1, "lost": 1}
    assert found["marks"]["#"]["gained"] >= 1
    assert found["lemmas"] == {"trimmed": ["garden<n>"], "kept": ["fish<n>"], "removed": []}
    after = [translate(top / PAIR, "eng-cat", line) for line in LINES]
    shown = {e["line"]: (e["old"], e["new"]) for c in found["changes"] for e in c["examples"]}
    both = enumerate(zip(before, after, strict=True), 1)
    assert shown == {number: (old, new) for number, (old, new) in both if old != new}
    assert (found["lines"], found["changed_lines"]) == (8, len(shown))
    assert in_git == {path: path.read_bytes() for path in in_git}
    assert state == [git(top / name, "status", "--porcelain") for name in (PAIR, CAT)]

    again = cli("diff", "eng-cat", "-", cwd=top / PAIR, stdin="the dog\n" * 7)
    assert "as it was" not in again.stderr
    assert "gos → gat  (7 times, began in bidix)\n  1: the dog\n   - el gos\n" in again.stdout
    assert "and 2 more lines" in again.stdout

    commit(top / PAIR)
    (found,), _ = diff(top, PAIR, "eng-cat")
    assert {stage for *_, stage in summary(found)} == {"generator"}


@pytest.mark.slow
def test_a_language_covers_the_pairs_beside_it_in_both_directions(top):
    shutil.rmtree(top / PAIR / ".git")
    edit(top / ENG_DIX, '<e lm="boy">', '<e lm="boy" i="yes">')
    edit(top / ENG_DIX, '<e lm="cat">', '<e lm="cat" r="LR">')
    (own, out, back), _ = diff(top, ENG, "eng-morph")
    assert (own["mode"], own["lemmas"]["removed"]) == ("eng-morph", ["boy<n>"])
    assert out["mode"] == "eng-cat"
    assert any(new.endswith("*boy") for _, new, *_ in summary(out))
    assert "not in git" in out["against"]["apertium-eng-cat"]
    assert (back["mode"], back["through"]) == ("cat-eng", "eng-cat")
    assert ("boy", "#boy", "generator") in [(old, new, s) for old, new, _, s in summary(back)]
    assert (out["lost_targets"], back["lost_targets"]) == ([], ["boy<n>", "cat<n>"])
    assert back["not_in_git"] == ["apertium-eng-cat"]

    edit(top / BIDIX, SECTION, SECTION + "<e>")
    result = cli("diff", "eng-cat", top / "text", cwd=top / ENG, ok=False)
    assert "this pair could not be compared" in result.stderr


@pytest.mark.slow
def test_a_reference_judges_the_changes_and_what_cannot_show_is_said(top):
    shutil.rmtree(top / ENG / ".git")
    write(top / "text", "the dog\n\nthe cat\nthe boy\ncafe\u0301\n")
    write(top / "wanted", "el gat\nel gat\nel noi\ncafè\n")
    edit(top / BIDIX, "<r>gat<", "<r>noi<")
    edit(top / BIDIX, "<r>gos<", "<r>gat<")
    (found,), said = diff(top, PAIR, "eng-cat", "--reference", top / "wanted")
    wanted = ["el gat", "el gat", "el noi", "cafè"]
    before = sacrebleu.corpus_chrf(["el gos", "el gat", "el noi", "cafe\u0301"], [wanted]).score
    assert found["quality"]["chrf_before"] == pytest.approx(before)
    assert (found["quality"]["better"], found["quality"]["worse"]) == (1, 1)
    assert [(c["old"], c["better"], c["worse"]) for c in found["changes"]] == [
        ("gos", 1, 0),
        ("gat", 0, 1),
    ]
    assert 'text:5: warning: "cafe\u0301" is not in Unicode normal form' in said

    edit(top / CAT_DIX, '<e lm="llibre">', '<e lm="llibre" r="LR">')
    said = cli("diff", "eng-cat", "-", cwd=top / PAIR, stdin="the house\n").stdout
    assert "no change in 1 line, but it lost 1 word; edits to apertium-eng cannot show" in said
    options = ["diff", "eng-cat", "-", "--reference", top / "wanted"]
    assert "one line for each" in cli(*options, cwd=top / PAIR, stdin="a\n", ok=False).stderr


def test_anaphora_does_not_reach_from_one_line_to_the_next(built):
    lines = ["la noia", "el seu gos", "els nois", "el seu gos", "la noia veu el seu gos"]
    chain = translator.links(Pipeline.load(built, "cat-eng"))
    assert translator.translate(chain, lines) == [translate(built, "cat-eng", x) for x in lines]


def test_the_line_numbers_of_traced_rules_are_left_out(built):
    pipeline = Pipeline.load(built, "eng-cat")
    traced = pipeline.only([pipeline.stages[0], pipeline.stages[1].with_flag("-t")])
    (made,) = translator.translate(translator.links(traced), ["they sing"])
    assert "<REMOVE>" in made and "REMOVE:" not in made


def test_one_repository_may_hold_everything_and_predate_the_sconstruct(pair):
    top = pair.parent.parent
    write(top / "text", "the dog\n")
    git(top, "init", "--quiet")
    git(top, "add", "*.dix", "*.rlx", "*.t1x", "*.arx", "*.xml")
    git(top, "commit", "--quiet", "--message=Start")
    git(top, "tag", "v1")
    edit(top / BIDIX, "<r>gos<", "<r>gat<")
    git(top, "commit", "--quiet", "--all", "--message=Edit")
    (found,), _ = diff(top, PAIR, "eng-cat", "--against", "v1")
    assert summary(found) == [("gos", "gat", 1, "bidix")]


def test_revisions_are_matched_by_name_or_else_by_time(tmp_path):
    def at(folder, day):
        write(tmp_path / folder / "file", str(day))
        return commit(tmp_path / folder, GIT_COMMITTER_DATE=f"2020-01-0{day}T12:00:00Z")

    first, asked, last = at("language", 1), at("pair", 2), at("language", 3)
    revision = revisions.named(tmp_path / "pair", asked)
    assert revisions.matching(tmp_path / "language", asked, revision).commit == first
    assert revisions.matching(tmp_path / "language", "main", revision).commit == last
    assert revisions.matching(tmp_path, "main", revision) is None
    assert revisions.commits([tmp_path / "language", tmp_path], first) == [first, last, "", ""]
    for folder, name, advice in (
        ("pair", "mian", 'did you mean "main"'),
        ("pair", "--all", "no revision"),
        ("", "HEAD", "git init"),
    ):
        with pytest.raises(BuildError, match=advice):
            revisions.named(tmp_path / folder, name)


def test_a_stage_that_joins_lines_or_dies_is_found_out(built):
    pipeline = Pipeline.load(built, "eng-cat")

    def through(command):
        chain = translator.links(pipeline.only([*pipeline.stages, Stage.of(command)]))
        return translator.translate(chain, ["the dog", "the cat", "the boy"])

    assert through(r"tr -s '\n'") == ["el gos", "el gat", "el noi"]
    with pytest.raises(StageError, match=r"(?s)sed stage .* died.*it was given: the cat\n"):
        through("sed /gat/q3")


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("a b, c.", "a x, c.", [("b", "x")]),
        ("a b c d", "a x y d", [("b", "x"), ("c", "y")]),
        ("the red house", "the house red", [("red house", "house red")]),
        ("«नमस्ते»", "«*नमस्ते»", [("नमस्ते", "*नमस्ते")]),
        ("del noi", "de el #noi", [("del", "de el"), ("noi", "#noi")]),
        ("a b", "a", [("b", "")]),
        ("a .", "a.", [("a .", "a.")]),
        ("^a/a<n>$^./.<sent>$", "^a/*a$^./.<sent>$", [("^a/a<n>$", "^a/*a$")]),
    ],
)
def test_edits_are_word_by_word(old, new, expected):
    assert [(each.old, each.new) for each in edits(old, new)] == expected


def test_the_edits_of_a_line_turn_it_into_the_other():
    chance = random.Random(1)
    for _ in range(2000):
        words = ["a", "b,", "*a", "(c)", "#d", ".", "^e/f$", "A"]
        old, new = (" ".join(chance.choices(words, k=chance.randrange(8))) for _ in "12")
        made, found = old, edits(old, new)
        for each in reversed(found):
            assert new[slice(*each.new_span)] == each.new
            made = made[: each.old_span[0]] + each.new + made[each.old_span[1] :]
        assert made.replace(" ", "") == new.replace(" ", "")
        assert bool(found) == (old != new)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_text_is_read_in_pieces_however_it_was_saved(tmp_path, monkeypatch, encoding):
    monkeypatch.setattr(text, "_PIECE", 10)
    (tmp_path / "text").write_bytes("é  b\r\n\r\nc\rd\u2028e\n \n\nf".encode(encoding))
    pieces = list(text.pieces(tmp_path / "text"))
    assert len(pieces) > 1
    assert [line for each in pieces for line in each] == [
        (1, "é b"),
        (3, "c"),
        (4, "d e"),
        (7, "f"),
    ]


def test_a_byte_that_is_not_utf8_is_placed(tmp_path, monkeypatch):
    monkeypatch.setattr(text, "_PIECE", 10)
    (tmp_path / "text").write_bytes(b"a line\n" * 20 + b"caf\xe9\n")
    with pytest.raises(BuildError, match="text:21: error: byte 0xE9"):
        list(text.pieces(tmp_path / "text"))
