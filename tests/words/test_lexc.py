"""`show`, `add` and `why` for a language in lexc, in a pair whose other language is in lexd."""

import json

import pytest
from helpers.commands import REPO, cli, copy_sources, translate

from apertium_build.explain.why.answer import ask
from apertium_build.pipeline.stages import Pipeline
from apertium_build.plan.building import bring_up_to_date
from apertium_build.support.errors import BuildError
from apertium_build.words import in_file
from apertium_build.words.adding.proposal import Wish, propose
from apertium_build.words.lookup import about_word
from apertium_build.words.showing import show
from apertium_build.words.vocabulary import Vocabulary

pytestmark = pytest.mark.slow
LEXICON = "../../languages/apertium-sme/apertium-sme.sme.lexc"


@pytest.fixture(scope="module")
def sme_smj(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sme-smj")
    for name in ("languages/apertium-sme", "languages/apertium-smj", "pairs/apertium-sme-smj"):
        pair = copy_sources(REPO / "examples" / name, folder / name)
    return bring_up_to_date(pair)


@pytest.fixture
def vocabulary(sme_smj):
    return Vocabulary.open(sme_smj.root, sme_smj.packages)


def test_show_gives_the_path_and_the_underlying_form(vocabulary):
    (word,) = show(vocabulary, "girjjit")
    assert [each.form for each in word.forms] == ["girji", "girjjit"]
    (path,) = word.paths
    assert path.underlying == "girj{j}i{W}t"
    assert [name for name, _ in path.steps] == ["Root", "Nouns", "Noun"]
    assert word.translations[0].target_entries[0].path.suffix == ".lexd"
    assert [
        each.form for each in in_file.entry_forms(vocabulary.project, *word.entries[0][:2])
    ] == [
        "girji",
        "girjjit",
    ]


def test_an_unknown_form_is_guessed_through_the_two_level_rules(sme_smj):
    pipeline = Pipeline.load(sme_smj.root, "sme-smj")
    (word,) = about_word(pipeline, sme_smj.packages, "bussa busat", 0)
    assert (word["guesses"][0]["entry"], word["guesses"][0]["forms"][0]) == (
        "bussa Noun ;",
        "bussa",
    )


def test_a_lexd_language_is_not_written_to(vocabulary):
    with pytest.raises(BuildError, match=r"only to \.dix and \.lexc"):
        propose(vocabulary, [Wish("skuvla"), Wish("xyz")])


def test_a_stem_is_added_in_order_and_translates(sme_smj):
    pair = sme_smj.root
    answer = json.loads(cli("add", "gussa,gusat", "guolle", "--json", cwd=pair).stdout)
    assert [each["form"] for each in answer["added"][0]["words"][0]["forms"]] == ["gussa", "gusat"]
    stems = [line.split()[0] for line in (pair / LEXICON).read_text("utf-8").splitlines() if line]
    assert stems[stems.index("gussa") - 1] == "guolli"
    assert translate(pair, "sme-smj", "gusat") == translate(pair, "sme-smj", "guolit")


def test_why_follows_the_modes_of_the_language(sme_smj):
    built = bring_up_to_date((sme_smj.root / LEXICON).parent, ["sme-morph", "sme-gener"])

    def words(mode, text):
        return ask(Pipeline.load(built.root, mode), text, lambda: built.packages).words

    known, unknown = words("sme-morph", "guolit xyz")
    assert (known.status, unknown.status) == ("analysed", "unknown")
    assert known.entries[0].text.startswith("guolli Noun")
    assert words("sme-gener", "guolli<n><pl><nom>")[0].results == ["guolit"]
    (failed,) = words("sme-gener", "guolli<n><pl>")
    assert (failed.heading, failed.findings[0].cause) == ("not generated", "other-tags")
