"""`apertium-build impact`: an edit to a language, and what it breaks in the example pair."""

import json
import shutil

import pytest
from helpers.commands import REPO, cli, copy_sources, declare, run
from helpers.daily import BIDIX, CAT, ENG, ENG_DIX, FISH, PAIR, SECTION, commit, git
from helpers.example_pair import copy_built
from helpers.tiny import edit, write
from lxml import etree

from apertium_build.measure import impact
from apertium_build.measure.impact import wording
from apertium_build.support.errors import BuildError

pytestmark = pytest.mark.slow

GARDEN = '    <e lm="garden"><i>garden</i><par n="signal__n"/></e>\n'
ENG_RLX = f"{ENG}/apertium-eng.eng.rlx"
MAKEFILE = """\
SUBDIRS = $(AP_SUBDIRS)
all-local: eng-cat.automorf.bin eng-cat.autogen.bin
\tapertium-gen-modes modes.xml
eng-cat.autobil.bin: apertium-eng-cat.eng-cat.dix
\tlt-comp lr $< $@
eng-cat.automorf.bin: $(AP_LIB1)/eng.automorf.bin eng-cat.autobil.bin
\tlt-trim $^ $@
eng-cat.autogen.bin: $(AP_LIB2)/cat.autogen.bin
\tcp $< $@
"""
CONFIGURE = """\
AC_INIT([apertium-eng-cat], [1])
AM_INIT_AUTOMAKE([foreign])
AP_CHECK_LING([1], [apertium-eng])
AP_CHECK_LING([2], [apertium-cat])
AC_CONFIG_FILES([Makefile])
AC_OUTPUT
"""


@pytest.fixture(scope="module")
def shared(built, tmp_path_factory):
    """The three packages in git. One test of the pair fails from the start."""
    top = copy_built(built, tmp_path_factory.mktemp("impact") / "l'època $x").parent.parent
    write(
        top / PAIR / "test/eng-cat.tsv", "they sing\tcanten\nthe dog\tel gos\nthe cat\tnot this\n"
    )
    write(top / PAIR / "test/cat-eng.tsv", "una poma\tan apple\n")
    for name in (ENG, CAT, PAIR):
        commit(top / name)
    return top


@pytest.fixture
def top(shared):
    yield shared
    for name in (ENG, PAIR):
        git(shared / name, "checkout", "--quiet", "--", ".")


def broken(cause):
    return {(each.kind, each.mode, each.subject) for each in cause.breaks}


def test_a_comment_a_moved_entry_and_a_new_word_pass_and_the_old_side_is_built_once(top):
    edit(top / ENG_DIX, GARDEN, "")
    edit(top / ENG_DIX, '<e lm="big">', f'<!-- Moved. -->\n{GARDEN}<e lm="big">')
    edit(top / ENG_DIX, '<e lm="red">', GARDEN.replace("garden", "kettle") + '<e lm="red">')
    states = [git(top / name, "status", "--porcelain") for name in (ENG, CAT, PAIR)]
    first, second = (cli("impact", cwd=top / ENG / "test") for _ in "12")
    assert "as it was" in first.stderr and not second.stderr
    assert "apertium-eng-cat: fine (eng-cat, cat-eng: 4 tests, 0 analyses; " in second.stdout
    assert "1 test failed before too" in second.stdout
    assert states == [git(top / name, "status", "--porcelain") for name in (ENG, CAT, PAIR)]


def test_a_removed_word_breaks_both_directions_though_the_tests_pass(top, tmp_path):
    edit(top / ENG_DIX, GARDEN, "")
    said = cli("impact", "--json", "--junit", tmp_path / "x.xml", cwd=top / ENG, ok=False).stdout
    (cause,) = json.loads(said)["causes"]
    assert cause["summary"] == "the word garden<n> is gone"
    assert [(each["change"], each["text"]) for each in cause["lines"]] == [
        ("removed", GARDEN.strip())
    ]
    found = {(each["kind"], each["mode"]): each for each in cause["breaks"]}
    assert found.keys() == {("lost", "eng-cat"), ("faulty", "cat-eng"), ("entry", "")}
    assert "#garden" in found["faulty", "cat-eng"]["detail"]
    entry = found["entry", ""]
    assert entry["path"] == str(top / BIDIX)
    assert "garden" in (top / BIDIX).read_text().split("\n")[entry["line"] - 1]
    (failure,) = etree.parse(tmp_path / "x.xml").iter("failure")
    assert "bidix entry lost its word" in failure.text


def test_each_edit_is_a_cause_of_its_own_with_its_lines_and_its_fix(top):
    text = (top / ENG_DIX).read_text().replace('"vaux"', '"aux"').replace("<i>boy<", "<i>boi<")
    write(top / ENG_DIX, text)
    edit(top / ENG_DIX, '<e><p><l>aw</l><r>ee<s n="vblex"/><s n="past"/></r></p></e>', "")
    edit(top / ENG_DIX, '<e lm="some">', '<e lm="some" i="yes">')
    edit(top / ENG_RLX, "SECTION\n", "SECTION\n# A remark.\nSELECT (inf) IF (-1 (prn)) ;\n")
    verdict = impact.check(top / ENG)
    causes = {cause.summary: cause for cause in verdict.causes}
    tag = causes.pop('the tag "vaux" was renamed to "aux"')
    assert tag.fix == "apertium-build rename tag vaux aux"
    assert {("entry", "", "will<vaux>"), ("lost", "eng-cat", "will<vaux>")} < broken(tag)
    rules = {each.path.name for each in tag.breaks if each.kind == "rule"}
    assert rules == {"apertium-eng-cat.eng-cat.t1x", "apertium-eng-cat.cat-eng.t1x"}
    lemma = causes.pop('the lemma "boy" was renamed to "boi"')
    assert lemma.fix == "apertium-build rename lemma boy boi"
    paradigm = causes.pop('the paradigm "s/ee__vblex" was changed')
    assert ("lost", "eng-cat", "see<vblex>") in broken(paradigm) and len(paradigm.lines) == 1
    assert ("rule", "", "some") in broken(causes.pop("the word some<det> is gone"))
    grammar = causes.pop("apertium-eng.eng.rlx changed")
    assert broken(grammar) == {("test", "eng-cat", "they sing")}
    assert [each.text for each in grammar.lines] == ["SELECT (inf) IF (-1 (prn)) ;"]
    assert not causes
    assert "### The word some\\<det\\> is gone\n\n```text\n" in "\n".join(wording.markdown(verdict))


def test_another_spelling_is_told_and_a_new_form_that_fails_breaks(top):
    edit(top / ENG_DIX, "<l>aw</l>", "<l>awe</l>")
    verdict = impact.check(top / ENG)
    assert verdict.is_sound and verdict.pairs[0].notes[0].endswith(": saw")
    edit(
        top / ENG_DIX,
        "<l>awe</l>",
        '<l>en</l><r>ee<s n="vblex"/><s n="obj"/></r></p></e><e><p><l>aw</l>',
    )
    (cause,) = impact.check(top / ENG).causes
    assert broken(cause) == {("faulty", "eng-cat", "see<vblex>")}


def test_a_failed_build_is_blamed_on_the_language_only_if_it_is_new(top):
    edit(top / ENG_DIX, 'garden</i><par n="signal__n"', 'garden</i><par n="signal_n"')
    (cause,) = impact.check(top / ENG).causes
    assert 'paradigm "signal_n" is not defined' in cause.breaks[0].detail
    assert [each.change for each in cause.lines] == ["removed", "added"]
    edit(top / BIDIX, "</section>", "")
    verdict = impact.check(top / ENG)
    assert (verdict.is_sound, verdict.causes, verdict.pairs[0].status) == (False, [], "unchecked")


def test_edits_to_the_pair_count_only_if_they_go_with_the_languages(top):
    edit(top / BIDIX, "<r>gos<", "<r>gat<")
    verdict = impact.check(top / ENG)
    assert verdict.is_sound and verdict.pairs[0].old_failing_tests == 2
    git(top / PAIR, "checkout", "--", ".")

    # With the old language this bidix fails too, which must not hide what it left undone.
    write(top / ENG_DIX, (top / ENG_DIX).read_text().replace('"det"', '"art"'))
    edit(top / BIDIX, "<sdefs>", '<sdefs><sdef n="art"/>')
    edit(top / BIDIX, '<l>the<s n="det"/>', '<l>the<s n="art"/>')
    edit(top / BIDIX, SECTION, SECTION + FISH)
    edit(top / ENG_DIX, '<e lm="fish">', '<e lm="fish" i="yes">')
    tag, word = impact.check(top / ENG).causes
    assert ("test", "eng-cat", "the dog") in broken(tag)
    assert ("lost", "eng-cat", "fish<n>") in broken(word)


def test_a_snapshot_needs_no_git_and_a_rename_on_both_sides_passes(pair):
    top = pair.parent.parent
    with pytest.raises(BuildError, match="git init"):
        impact.check(top / ENG)
    before = impact.snapshot(top / ENG)
    edit(top / ENG_DIX, "<i>garden</i>", "<p><l>garden</l><r>yard</r></p>")
    assert impact.check(top / ENG, before).causes[0].fix.endswith("rename lemma garden yard")
    edit(top / BIDIX, "<l>garden<", "<l>yard<")
    assert impact.check(top / ENG, before).is_sound


def test_a_shallow_clone_checks_the_pairs_of_used_by_and_says_what_to_fetch(shared, tmp_path):
    origin, clone = copy_sources(shared / ENG, tmp_path / "a/eng"), tmp_path / "b/apertium-eng"
    used_by = [(shared / PAIR).as_uri(), (shared / CAT).as_uri(), "../nowhere"]
    declare(origin, f'env.Language("eng", version="0.1.0", used_by={used_by})')
    commit(origin)
    edit(origin / "apertium-eng.eng.dix", GARDEN, "")
    commit(origin)
    git(tmp_path, "clone", "--quiet", "--depth=1", origin.as_uri(), clone)
    refusal = cli("impact", "--against=HEAD~1", cwd=clone, ok=False).stderr
    run(*refusal.partition("fetch it: ")[2].split(), cwd=clone)
    said = cli("impact", "--against=HEAD~1", "--markdown", cwd=clone, ok=False).stdout
    assert "| apertium-eng-cat | **broken** |" in said and "| nowhere | **not checked** |" in said
    assert "garden\\<n\\> is gone" in said


def test_an_autotools_pair_is_checked_and_compared_in_copies(shared, tmp_path):
    for name in (ENG, CAT):
        shutil.copytree(shared / name, tmp_path / name, ignore=shutil.ignore_patterns("pairs"))
    pair = tmp_path / PAIR
    stages = {"-w": "automorf", "-b": "autobil", "$1": "autogen"}
    programs = [
        f'<program name="lt-proc {flag}"><file name="eng-cat.{name}.bin"/></program>'
        for flag, name in stages.items()
    ]
    keep_last = """<program name="sed -z 's,[^^]*/,,'"/>"""
    programs[1:2] = [keep_last, '<program name="apertium-pretransfer"/>', programs[1], keep_last]
    mode = f'<mode name="eng-cat" install="yes"><pipeline>{"".join(programs)}</pipeline></mode>'
    write(pair / "modes.xml", f"<modes>{mode}</modes>")
    write(pair / "Makefile.am", MAKEFILE)
    write(pair / "configure.ac", CONFIGURE)
    shutil.copy(shared / BIDIX, pair)
    files = sorted(pair.rglob("*"))
    edit(tmp_path / ENG_DIX, GARDEN, "")
    (cause,) = impact.check(tmp_path / ENG).causes
    assert broken(cause) == {("lost", "eng-cat", "garden<n>"), ("entry", "", "garden<n>")}
    assert cause.breaks[-1].path == tmp_path / BIDIX
    said = cli("diff", "eng-cat", "-", cwd=tmp_path / ENG, stdin="garden\n").stdout
    assert "eng-cat: 1 of 1 line changed" in said and "*garden" in said
    assert sorted(pair.rglob("*")) == files


def test_it_is_for_a_language(built):
    with pytest.raises(BuildError, match="this is a pair"):
        impact.check(built)


def test_in_a_lexc_the_cause_is_the_words_line_or_the_lexicon_that_it_goes_through(tmp_path):
    for name in ("languages/apertium-sme", "languages/apertium-smj", "pairs/apertium-sme-smj"):
        copy_sources(REPO / "examples" / name, tmp_path / name)
    language = tmp_path / "languages/apertium-sme"
    commit(language)
    edit(language / "apertium-sme.sme.lexc", "viessu Noun ;", "")
    edit(language / "apertium-sme.sme.lexc", "%<n%>%<sg%>%<nom%>: # ;", "")
    causes = {cause.summary: broken(cause) for cause in impact.check(language).causes}
    assert ("entry", "", "viessu<n>") in causes["the word viessu<n> is gone"]
    assert ("lost", "sme-smj", "guolli<n>") in causes['the LEXICON "Noun" was changed']
