"""`scons report` in a real browser; and the other checks on the released pair afr-nld."""

import json
import runpy

import pytest
from helpers.commands import REPO, cli, run, scons
from helpers.tiny import edit, write

from apertium_build.report.facts import DirectionFacts, PartOfSpeech
from apertium_build.report.page import render
from apertium_build.support.errors import warning
from apertium_build.testing.results import Result

MARKUP = '</script><img src=x onerror="document.title=1"><!--&amp;'


def texts(browser, selector):
    script = "return [...document.querySelectorAll(arguments[0])].map(e => e.textContent.trim())"
    return browser.execute_script(script, selector)


def search(browser, query):
    box = browser.find_element("css selector", "#mode-1 input")
    box.clear()
    box.send_keys(query)
    return texts(browser, "#mode-1 .lemmas bdi")


@pytest.fixture(scope="module")
def benchmark():
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(REPO / "benchmarks")
        return runpy.run_path(REPO / "benchmarks/testvoc.py")


@pytest.fixture(scope="module")
def afr_nld(benchmark, corpus, tmp_path_factory):
    return benchmark["build"](corpus, tmp_path_factory.mktemp("afr-nld"))


@pytest.mark.slow
def test_the_afr_nld_report_searches_and_keeps_markup_as_text(afr_nld, browser):
    escaped = MARKUP.replace("&", "&amp;").replace("<", "&lt;").replace(" ", "<b/>")
    entry = f'<e><p><l>opmaak</l><r>{escaped}<s n="n"/></r></p></e>'
    section = '<section id="main" type="standard">'
    edit(afr_nld / "../apertium-afr/apertium-afr.afr.dix", section, section + entry)
    write(afr_nld / "test/afr-nld.tsv", f"{MARKUP}\t{MARKUP}!\n")
    scons(afr_nld, "report")
    browser.get((afr_nld / "report/index.html").as_uri())

    everything = texts(browser, "#mode-1 .lemmas bdi")
    found = search(browser, "END")
    assert found and found != everything
    assert all("end" in lemma.lower() for lemma in found)
    assert search(browser, "onerror") == [MARKUP]
    assert texts(browser, ".failure summary bdi") == [MARKUP]
    assert texts(browser, "img") == []
    assert "kolonis" in texts(browser, "#mode-1 .testvoc td:first-child bdi")
    assert any(text.startswith("unknown-tag") for text in texts(browser, "#findings summary"))
    assert any(".t1x:" in text for text in texts(browser, "#findings .finding"))
    assert browser.title == "apertium-afr-nld 0.3.0"
    assert browser.execute_script("return performance.getEntriesByType('resource')") == []
    assert browser.get_log("browser") == []


@pytest.mark.slow
def test_testvoc_agrees_with_lt_expand_on_afr_nld(afr_nld, benchmark):
    run(*benchmark["plain_command"](), cwd=afr_nld)
    scons(afr_nld, "testvoc", "--update-baseline")
    failures = benchmark["listed_failures"](afr_nld)
    assert ("afr-nld", "kolonis<n><pl>") in failures
    assert failures == benchmark["plain_failures"](afr_nld)


def test_why_on_a_mode_that_gives_the_bidix_to_transfer(afr_nld):
    answer = json.loads(cli("why", "afr-nld", "Die kolonis", "--json", cwd=afr_nld).stdout)
    assert [word["status"] for word in answer["words"]] == ["translated", "not-generated"]


@pytest.mark.slow
def test_the_report_ranks_missing_entries_and_shows_stages(faulty, browser, tmp_path):
    write(tmp_path / "text", "The fishes, the dogs, a dog, DOGS, the doghouse. Blorp house\n")
    scons(faulty, "report", f"--corpus=eng={tmp_path / 'text'}")
    browser.get((faulty / "report/index.html").as_uri())

    assert texts(browser, "#mode-1 .tile b")[2:4] == ["45.5%", "90.9%"]
    cells = texts(browser, "#mode-1 .missing td")
    assert cells[1:4] == ["dog n", "4", "+36.364%"]
    assert cells[6:9] == ["fish n", "1", "+9.091%"]
    assert "--corpus=cat=FILE" in texts(browser, "#mode-2")[0]
    assert "generator" in texts(browser, ".culprit th")

    assert texts(browser, "#mode-1 .lacking td")[1:3] == ["Blorp", "1"]
    assert 'lm="blorp"' in texts(browser, "#mode-1 .guess")[0]
    failing = texts(browser, "#mode-1 .testvoc td")
    assert failing[failing.index("boy n") + 1] == "not generated"

    browser.find_element("css selector", '#mode-1 .bar[data-tag="n"]').click()
    assert texts(browser, "#mode-1 .lemmas bdi") == ["cake", "dog", "fish", "garden"]
    assert texts(browser, '#mode-1 .bar[data-tag="n"] .figure')[1] == "4"


def test_a_language_has_its_coverage_and_missing_words(pair, browser, tmp_path):
    language = pair / "../../languages/apertium-eng"
    write(tmp_path / "text", "The boy loves trees, and the girl loved a tree.\n")
    scons(language, "report", f"--corpus={tmp_path / 'text'}")
    browser.get((language / "report/index.html").resolve().as_uri())
    assert texts(browser, "#language .tile b") == ["50.0%", "5"]
    assert texts(browser, ".lacking td")[1] == "loves, loved"


def test_gold_matches_and_findings_are_shown_as_text(browser, tmp_path):
    results = [
        Result("a-b", tmp_path, line, MARKUP, "passed", "x", "x", gold=gold)
        for line, gold in enumerate([True, False, None], 1)
    ]
    findings = [warning(MARKUP, MARKUP, "a.dix", 3, "some-kind")]
    write(tmp_path / "index.html", render("small", [], results, findings))
    browser.get((tmp_path / "index.html").as_uri())
    assert texts(browser, "#tests .badge") == ["3 of 3 pass", "1 of 2 match gold"]
    assert texts(browser, ".short-of-gold td") == [MARKUP, "x"]
    assert texts(browser, ".finding") == [f"a.dix:3{MARKUP}{MARKUP}"]
    assert texts(browser, "img") == []


def test_a_mistaken_corpus_is_named(built):
    assert "eng and cat" in scons(built, "report", "--corpus=spa=x", ok=False).output
    assert "no such corpus" in scons(built, "report", "--corpus=x", ok=False).output


@pytest.mark.slow
def test_a_hundred_thousand_lemmas_make_few_elements(browser, tmp_path):
    lemmas = [(f"wörd{number}", "n") for number in range(100_000)]
    facts = DirectionFacts("a-b", [PartOfSpeech("n", 1, len(lemmas))], lemmas)
    write(tmp_path / "index.html", render("large", [facts], []))
    browser.get((tmp_path / "index.html").as_uri())
    assert texts(browser, ".count") == ["100,000 of 100,000"]
    assert len(texts(browser, "*")) < 1000
    assert search(browser, "word99999") == ["wörd99999"]
    assert len(search(browser, "9")) == 200
    browser.find_element("css selector", ".more").click()
    assert len(texts(browser, ".lemmas li")) == 400
