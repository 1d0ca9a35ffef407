"""Guessing the entries of unknown words."""

from collections import Counter

from helpers.commands import REPO, run
from helpers.tiny import write

from apertium_build.pipeline.coverage import Coverage
from apertium_build.project.dictionaries import Source
from apertium_build.words.missing_words.ranking import missing_words

ENGLISH = Source(REPO / "examples/languages/apertium-eng/apertium-eng.eng.dix", "lr")


def test_the_forms_in_the_corpus_choose_the_paradigm():
    seen = Counter(tree=4, Tree=1, trees=2, dishes=3, dish=1, loved=2, loves=1, love=2, rang=1)
    seen.update(rings=1, B52=1)
    found = missing_words(Coverage(0, seen, {}), ENGLISH, 10)
    assert [(w.word, w.words, w.guesses[0].paradigm) for w in found[:4]] == [
        ("tree", 7, "signal__n"),
        ("loved", 5, "believ/e__vblex"),
        ("dishes", 4, "fish__n"),
        ("rang", 2, "s/ing__vblex"),
    ]
    assert found[3].guesses[0].lemma == "ring"
    assert found[4] == ("B52", 1, ["B52"], [])


def test_a_guessed_entry_compiles_and_gives_the_word(tmp_path):
    (word,) = missing_words(Coverage(0, Counter({'r&"d\\<s': 1}), {}), ENGLISH, 1)
    section = '<section id="main" type="standard">'
    text = ENGLISH.path.read_text("utf-8").replace(section, section + word.guesses[0].entry)
    write(tmp_path / "eng.dix", text)
    forms = run("lt-expand", tmp_path / "eng.dix").stdout.replace("\\", "")
    assert forms.startswith('r&"d<s:') or '\nr&"d<s:' in forms


def test_a_lexicon_gives_the_stem_and_the_continuation(tmp_path):
    write(
        tmp_path / "x.lexc",
        "Multichar_Symbols %<n%> %<v%> %<pl%> %<past%> %<aor%>\n"
        'LEXICON Root\nev:ev N1 ; ! house\ntakı:takı N1 ;\ngel:gel V-IV "come" ;\nser:ser V-IV ;\n'
        "LEXICON N1\n%<n%>: # ;\n%<n%>%<pl%>:lar # ;\n"
        "LEXICON V-IV\n%<v%>%<past%>:di # ;\n%<v%>%<aor%>:ir # ;\n",
    )
    seen = Coverage(0, Counter(atlar=2, at=1, verdi=1, verir=1), {})
    found = missing_words(seen, Source(tmp_path / "x.lexc", "lr"), 5)
    assert [word.guesses[0].entry for word in found] == ["at:at N1 ;", "ver:ver V-IV ;"]
    assert missing_words(seen, None, 1) == [("atlar", 2, ["atlar"], [])]


def test_a_word_with_a_capital_in_mid_sentence_is_no_adverb(tmp_path):
    def paradigm(tag):
        return f'<pardef n="{tag}"><e><p><l/><r><s n="{tag}"/></r></p></e></pardef>'

    words = {"np": "Anna Boris Carla", "adv": "so though enough through although"}
    entries = (f'<e><i>{w}</i><par n="{tag}"/></e>' for tag in words for w in words[tag].split())
    write(
        tmp_path / "x.dix",
        '<dictionary><sdefs><sdef n="np"/><sdef n="adv"/></sdefs>'
        f"<pardefs>{paradigm('np')}{paradigm('adv')}</pardefs>"
        f'<section id="main" type="standard">{"".join(entries)}</section></dictionary>',
    )
    seen = Coverage(6, Counter(Zandrough=3), {}, {("so", "Zandrough"): 3})
    (word,) = missing_words(seen, Source(tmp_path / "x.dix", "lr"), 1)
    assert word.guesses[0].paradigm == "np"
    assert len({each.paradigm for each in word.guesses}) == len(word.guesses)
