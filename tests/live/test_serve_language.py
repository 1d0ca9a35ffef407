"""The page in a language, and on a real HFST pair."""

import pytest
from helpers.commands import copy_sources, declare
from helpers.daily import CAT, CAT_DIX, PAIR, Serving, commit, examples, git
from helpers.page import opened
from helpers.tiny import edit

pytestmark = pytest.mark.slow


def test_a_language_shows_what_a_save_breaks_in_its_pairs(tmp_path, browser):
    examples(tmp_path)
    for name in (CAT, PAIR):
        commit(tmp_path / name)
    with Serving(tmp_path / CAT) as server, opened(server, browser) as page:
        page.shows("#pairs .badge", "fine")
        edit(tmp_path / CAT_DIX, '<e lm="casa">', '<e lm="casa" i="yes">')
        page.shows("#pairs .badge", "1 broken")
        page.shows("#pairs", "casa<n>")
        server.said("1 of 1 pair broke")


def test_a_kazakh_word_is_added_and_a_new_finding_comes_first(corpus, tmp_path, browser):
    for code in ("kaz", "tat", "kaz-tat"):
        folder = copy_sources(corpus / f"apertium-{code}", tmp_path / f"apertium-{code}")
        declare(folder, f'env.Language("{code}", version="0.1.0")')
    declare(
        folder, 'env.Pair("kaz-tat", version="0.2.1", requires=["apertium-kaz", "apertium-tat"])'
    )
    (folder / "test/tests.json").unlink()
    lexicon = tmp_path / "apertium-kaz/apertium-kaz.kaz.lexc"
    commit(lexicon.parent)
    with Serving(folder, "kaz-tat") as server, opened(server, browser) as page:
        page.type("Блогер келді.")
        page.choose("#words .lost", "Блогер")
        page.choose("#add-source .candidate", "блогер noun")
        page.find("#add-translation").send_keys("блогер")
        page.shows("#add-result", "bidix gets")
        page.find("#add-button").click()
        page.shows("#add-result", "kaz-tat: ")
        assert page.texts("#output") == ["Блогер килде."]
        assert git(lexicon.parent, "diff", "--numstat").startswith("1\t0\t")

        edit(lexicon, "\nмектеп:мектеп N1 ;", "\nмектеп:мектеп N1x ;")
        page.shows("#status", "new warning")
        assert "N1x" in "".join(page.texts("#findings .list > div.item")[:3])
