"""`apertium-build merge` on model-written toy pairs, built and run with the real tools."""

import json
import os
import shutil

import pytest
from helpers import tiny
from helpers.commands import GIT_IDENTITY, cli, copy_sources, declare, run, scons, translate
from helpers.dix_text import dix, form, noun, pardef, word
from lxml import etree

from apertium_build.sources.sconstruct import with_items

TRANSFER = """<transfer>
<section-def-cats><def-cat n="none"><cat-item tags="none"/></def-cat></section-def-cats>
<section-rules><rule><pattern><pattern-item n="none"/></pattern><action/></rule></section-rules>
</transfer>
"""


def contraction(left, right):
    return f"<e><p><l><a/>{left}<b/></l><r>{right}<b/></r></p></e>"


def old_pair(parent, other, monodix, lemmas, variant=""):
    """A pair xx-OTHER with its own monodixes. Each lemma translates as itself plus OTHER."""
    name = f"apertium-xx-{other}"
    folder = parent / name
    tiny.write(folder / f"{name}.xx.dix", monodix)
    targets = [word(lemma + other, "n") for lemma in lemmas]
    tiny.write(folder / f"{name}.{other}.dix", dix([noun("n")], targets))
    entries = [form(f'{lemma}<s n="n"/>', f"{lemma}{other}<n>") for lemma in lemmas]
    tiny.write(folder / f"{name}.xx-{other}.dix", dix([], entries))
    tiny.write(folder / f"{name}.post-xx.dix", dix([], [contraction(other, other * 2)]))
    tiny.write(folder / "AUTHORS", f"The shared team\nThe {other} team\n")
    modes = []
    for way in (f"xx-{other}", f"{other}-xx", *[f"{other}-xx{variant}"] * bool(variant)):
        plain = way.removesuffix(variant)
        tiny.write(folder / f"{name}.{plain}.t1x", TRANSFER)
        tiny.write(folder / f"{name}.{plain}.rlx", tiny.GRAMMAR)
        stages = [
            ("lt-proc", f"{plain}.automorf.bin"),
            ("cg-proc -n -1", f"{plain}.rlx.bin"),
            ("apertium-pretransfer",),
            ("lt-proc -b", f"{plain}.autobil.bin"),
            ("apertium-transfer -b", f"{name}.{plain}.t1x", f"{plain}.t1x.bin"),
            ("lt-proc $1", f"{way}.autogen.bin"),
        ]
        stages += [("lt-proc -p", f"{way}.autopgen.bin")] * plain.endswith("xx")
        modes.append(tiny.mode(way, *stages))
    tiny.write_modes(folder, *modes)
    return folder


def two_pairs(parent):
    words = [word(lemma, "p") for lemma in ("cat", "club", "fish", "Web")]
    first = old_pair(parent, "aa", dix([noun("p")], words), ["cat", "club", "owl", "web"])
    declare(first, "# mine", 'env.Pair("xx-aa", version="1.2.0")')
    tiny.write(first / "test/xx-aa.tsv", "cats\tcataas\nowl\t*owl\n")
    mass = pardef("mass", form("", "<n><unc>"))
    words = [word("cat", "s"), word("club", "p"), word("owl", "s"), word("fish", "mass")]
    monodix = dix([noun("p", "es"), noun("s"), mass], words)
    second = old_pair(parent, "bb", monodix, ["cat", "club", "owl"])
    tiny.write(second / "test/bb-xx.tsv", "clubbbs\tclubes\nowlbbs\towls\n")
    return first, second


def snapshot(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def merge(parent, *arguments, into="apertium-xx", **options):
    return cli("merge", "xx", *arguments, "--into", into, cwd=parent, **options)


@pytest.fixture(scope="module")
def merged(tmp_path_factory):
    """Two pairs after a merge, in an awkward folder and locale, with their files as they were."""
    parent = tmp_path_factory.mktemp("merge") / "l'año $x"
    pairs = two_pairs(parent)
    before = snapshot(parent)
    result = merge(parent, *pairs, "--json", env={"LC_ALL": "C"})
    return parent, before, snapshot(parent), json.loads(result.stdout)


@pytest.mark.slow
def test_the_pairs_then_build_without_their_copies(merged, tmp_path):
    shutil.copytree(merged[0], tmp_path / "all")
    for path in tmp_path.glob("all/apertium-xx-*/*[.-]xx.dix"):
        path.unlink()
    first = tmp_path / "all/apertium-xx-aa"
    scons(first)
    assert translate(first, "xx-aa", "clubes") == "clubaas"
    assert translate(first, "xx-aa", "fish") == "*fish"
    assert translate(first, "aa-xx", "clubaas owlaas") == "clubs owls"
    language = tmp_path / "all/apertium-xx"
    scons(language)
    both_rules = run("lt-proc", "-p", language / "xx.autopgen.bin", stdin="~aa ~bb x\n")
    assert both_rules.stdout.startswith("aaaa bbbb x")
    assert "owl<n><pl>" in translate(language, "xx-morph", "owls")


def test_only_the_sconstruct_is_changed_and_the_old_one_is_kept(merged):
    parent, before, after, _ = merged
    sconstruct = parent / "apertium-xx-aa/SConstruct"
    assert [path for path in before if after[path] != before[path]] == [sconstruct]
    assert after[sconstruct.with_name("SConstruct.before-merge")] == before[sconstruct]
    added = b', requires=["apertium-xx>=0.1.0"], keep=["Web"])'
    assert after[sconstruct] == before[sconstruct].replace(b'0")', b'0"' + added)
    authors = after[parent / "apertium-xx/AUTHORS"]
    assert authors == b"The shared team\nThe aa team\nThe bb team\n"


def test_a_lemma_that_the_bidix_has_in_lower_case_is_not_lost(merged):
    first = merged[3]["pairs"][0]
    assert first["kept_lemmas"] == ["Web"]
    [analyser] = first["analysers"]
    assert (analyser["lost"], analyser["now_unknown"], analyser["now_known"]) == ([], 2, 3)


def test_changed_generation_is_reported_for_the_pair_that_it_affects(merged):
    first, second = (pair["generators"][0] for pair in merged[3]["pairs"])
    assert (first["changed"], first["gained"]) == ([], 2)
    assert second["changed"] == [{"input": "club<n><pl>", "before": "clubes", "after": "clubs"}]
    [postgenerator] = merged[3]["pairs"][0]["postgenerators"]
    assert postgenerator["changed"] == [{"input": "~bb", "before": "bb", "after": "bbbb"}]


def test_each_changed_test_is_explained(merged):
    first, second = (pair["tests"] for pair in merged[3]["pairs"])
    assert (first["total"], first["passed_before"], first["passed_after"]) == (2, 2, 1)
    [owl], [club] = first["changed"], second["changed"]
    assert (owl["before"], owl["after"]) == ("*owl", "owlaa")
    assert owl["causes"] == ['"owl" gained owl<n><sg> from another copy']
    assert (club["after"], club["stage"]) == ("clubs", "lt-proc -g bb-xx.autogen.bin")


def test_the_page_lists_what_a_linguist_must_look_at(merged):
    page = merged[2][merged[0] / "apertium-xx/MERGE-REPORT.md"].decode()
    sections = dict(part.split("\n", 1) for part in page.split("\n## ")[1:])
    two_ways = sections["Forms that would be generated in two ways"]
    assert "`club<n><pl>`: `clubs` in xx-aa, `clubes` in xx-bb" in two_ways
    assert "- `club`" in sections["Lemmas that the copies inflect differently"]
    assert "- xx-bb: `unc`" in sections["Tags that only one copy uses"]
    assert "was `*owl`, now `owlaa`" in sections["apertium-xx-aa: tests that changed"]


@pytest.mark.slow
def test_a_pair_is_added_to_an_existing_language_wherever_that_is(merged, tmp_path):
    language = tmp_path / "far/away/xx"
    shutil.copytree(merged[0] / "apertium-xx", language)
    tiny.edit(language / "SConstruct", "0.1.0", "2.0.0~r1")
    monodix = language / "apertium-xx.xx.dix"
    old = monodix.read_bytes()
    tiny.language(tmp_path, "bbb")
    own = dix([noun("p", "en")], [word("club", "p"), word("ox", "p")])
    pair = old_pair(tmp_path, "bbb", own, ["club", "ox"])
    (pair / "apertium-xx-bbb.bbb.dix").replace(tmp_path / "apertium-bbb/apertium-bbb.bbb.dix")
    declare(pair, 'env.Pair("xx-bbb", version="1.0", requires=["apertium-bbb"])')
    other_language = snapshot(tmp_path / "apertium-bbb")

    merge(tmp_path, pair, "--remove-copies", into=language)
    assert snapshot(tmp_path / "apertium-bbb") == other_language
    assert monodix.with_name(monodix.name + ".before-merge").read_bytes() == old
    assert (language / "MERGE-REPORT-2.md").exists()
    assert '["apertium-bbb", "apertium-xx>=2.0.0"]' in (pair / "SConstruct").read_text()
    assert not list(pair.glob("*[.-]xx.dix"))
    scons(pair)
    assert translate(pair, "bbb-xx", "clubbbbs oxbbbs") == "clubs oxen"


@pytest.mark.slow
def test_a_pair_whose_other_language_is_pinned(tmp_path):
    _, pair = two_pairs(tmp_path / "work")
    remote = tmp_path / "server"
    tiny.write(remote / "apertium-bb.bb.dix", (pair / "apertium-xx-bb.bb.dix").read_text("utf-8"))
    (pair / "apertium-xx-bb.bb.dix").unlink()
    declare(remote, 'env.Language("bb", version="1.0")')
    for arguments in ("init --initial-branch=main", "add --all", "commit --message=Start"):
        run("git", *arguments.split(), cwd=remote, env=GIT_IDENTITY)
    pinned = f"apertium-bb @ git+{remote.as_uri()}@main"
    declare(pair, f'env.Pair("xx-bb", version="1.0", requires=["{pinned}"])')
    before = set(snapshot(pair))

    assert "Tests: 2 of 2 passed before, and 2 pass now" in merge(pair.parent, pair).stdout
    assert f'"{pinned}", "apertium-xx>=0.1.0"' in (pair / "SConstruct").read_text()
    assert set(snapshot(pair)) - before == {pair / "SConstruct.before-merge"}


@pytest.mark.slow
def test_variants_of_the_language_move_to_it(tmp_path):
    plurals = [form("s", "<n><pl>", 'v="xx"'), form("z", "<n><pl>", 'v="br"')]
    monodix = dix([pardef("p", *plurals)], [word("cat", "p")])
    pair = old_pair(tmp_path, "aa", monodix, ["cat"], variant="_BR")
    debug = tiny.mode("list", ("lt-expand", "apertium-xx-aa.xx.dix"), attributes="")
    tiny.edit(pair / "modes.xml", "</modes>", debug + "</modes>")
    assert '"list" can no longer be built' in merge(tmp_path, pair, "--remove-copies").stdout
    scons(pair)
    assert [translate(pair, mode, "cataas") for mode in ("aa-xx", "aa-xx_BR")] == ["cats", "catz"]


@pytest.mark.slow
def test_a_mode_with_a_variant_bidix_gets_an_analyser_of_its_own(tmp_path):
    _, pair = two_pairs(tmp_path)
    tiny.edit(pair / "apertium-xx-bb.xx-bb.dix", "<e ><p><l>owl", '<e v="br"><p><l>owl')
    modes = (pair / "modes.xml").read_text()
    plain = modes[modes.index("<mode ") : modes.index("</mode>")] + "</mode>"
    variant = plain.replace('"xx-bb"', '"xx-bb_BR"').replace("bb.autobil", "bb_BR.autobil")
    tiny.edit(pair / "modes.xml", "</modes>", f"<!-- {plain} -->{variant}</modes>")
    old = (pair / "modes.xml").read_text()
    merge(tmp_path, pair)
    new = variant.replace("bb.automorf", "bb_BR.automorf")
    assert (pair / "modes.xml").read_text() == old.replace(variant, new)
    scons(pair)
    assert [translate(pair, mode, "owl") for mode in ("xx-bb", "xx-bb_BR")] == ["*owl", "owlbb"]


@pytest.mark.slow
def test_a_dry_run_reports_and_changes_nothing(tmp_path):
    _, pair = two_pairs(tmp_path)
    before = snapshot(tmp_path)
    result = merge(tmp_path, pair, "--dry-run", "--remove-copies")
    assert snapshot(tmp_path) == before
    assert not (tmp_path / "apertium-xx").exists()
    assert "Would delete apertium-xx-bb/apertium-xx-bb.xx.dix" in result.stdout
    assert "Tests: 2 of 2 passed before, and 2 pass now" in result.stdout


@pytest.mark.slow
def test_a_loss_fails_the_merge_and_nothing_is_written(tmp_path):
    _, pair = two_pairs(tmp_path)
    # This language builds its transducers from another file than the one that is added to.
    language = tmp_path / "apertium-xx"
    for name in ("apertium-xx.xx.dix", "other.dix"):
        tiny.write(language / name, dix([noun("p")], [word("cat", "p")]))
    declare(
        language,
        'env.LtComp("xx.automorf.bin", "other.dix", direction="lr")',
        'env.LtComp("xx.autogen.bin", "other.dix", direction="rl")',
        'env.Language("xx", version="1.0")',
    )
    before = snapshot(tmp_path)
    result = merge(tmp_path, pair, ok=False)
    assert snapshot(tmp_path) == before
    assert "xx-bb, `owls`: `owl<n><pl>`" in result.stdout
    assert "translatable analyses are lost (4)" in result.stdout
    assert "forms can no longer be generated (5)" in result.stdout
    assert "was not written" in result.stderr


@pytest.mark.slow
def test_an_autotools_pair_is_migrated_on_the_way(tmp_path):
    _, pair = two_pairs(tmp_path)
    tiny.write(
        pair / "configure.ac",
        "AC_INIT([apertium-xx-bb], [3.1.4])\nAM_INIT_AUTOMAKE([foreign])\nAC_OUTPUT([Makefile])\n",
    )
    rules = {
        "xx-bb.automorf.bin": ("lr", "xx"),
        "bb-xx.automorf.bin": ("lr", "bb"),
        "xx-bb.autogen.bin": ("rl", "bb"),
        "bb-xx.autogen.bin": ("rl", "xx"),
        "bb-xx.autopgen.bin": ("lr", "post-xx"),
    }
    makefile = f"noinst_DATA = {' '.join(rules)}\n"
    for target, (direction, source) in rules.items():
        makefile += f"{target}: apertium-xx-bb.{source}.dix\n\tlt-comp {direction} $< $@\n"
    tiny.write(pair / "Makefile.am", makefile)
    merge(tmp_path, pair)
    declared = (pair / "SConstruct").read_text()
    assert 'env.Pair("xx-bb", version="3.1.4", requires=["apertium-xx>=0.1.0"])' in declared
    assert (pair / "Makefile.am").read_text() == makefile


@pytest.mark.slow
def test_the_real_spanish_pairs_with_a_part_of_their_words(corpus, tmp_path):
    pairs = [copy_sources(path, tmp_path / path.name) for path in sorted(corpus.glob("*-es-*"))]
    for pair in pairs:
        for path in (pair / f"{pair.name}.{code}.dix" for code in pair.name.split("-")[1:]):
            tree = etree.parse(path)
            for entry in tree.findall("section[@id='main']/e"):
                if entry.get("lm", "")[:3] not in ("DNI", "RG", "cad", "jer", "sid"):
                    entry.getparent().remove(entry)
            tree.write(path, encoding="UTF-8")
    result = cli("merge", "es", *pairs, "--into", tmp_path / "apertium-es", "--json")
    pt, ro = json.loads(result.stdout)["pairs"]
    assert [(each["analyser"], each["lost"]) for each in pt["analysers"] + ro["analysers"]] == [
        (f"es-{target}.automorf.bin", []) for target in ("pt", "pt_BR", "ro")
    ]
    assert '"pt": ["pt", "pt_PT"], "pt_BR": ["br", "pt_BR"]' in pt["files"]["SConstruct"]
    assert pt["analysers"][0]["new_classes"]["{ACRONIMOF,NOMM}"] == "sida"
    broken = {"mode": "es-pt", "word": "DNI", "before": "RG", "after": "#RG"}
    assert broken in pt["analysers"][0]["retranslations"]
    plural = {"input": "jersey<n><m><pl>", "before": "jerseys", "after": "jerseyes"}
    assert plural in ro["generators"][0]["changed"]
    assert [(each["tests"]["total"], each["tests"]["changed"]) for each in (pt, ro)] == [
        (10, []),
        (12, []),
    ]


def reading_its_copy(pair):
    rule = 'env.Command("list", "apertium-xx-bb.xx.dix", "lt-expand $SOURCE > $TARGET")'
    declare(pair, rule, 'env.Pair("xx-bb", version="1")')


@pytest.mark.slow
@pytest.mark.parametrize(
    ("prepare", "arguments", "message"),
    [
        (None, "yy apertium-xx-bb --into L", 'this pair holds "bb" and "xx"'),
        (None, "../x apertium-xx-bb --into L", "is not a language code"),
        (None, "xx-bb apertium-xx-bb --into L", "the code of one language"),
        (None, "xx nowhere --into L", "nowhere: error: there is no such folder"),
        (None, "xx apertium-xx-bb ./apertium-xx-bb/ --into L", "is named twice"),
        (None, "xx apertium-xx-bb --into apertium-xx-bb/xx", "need separate folders"),
        (None, "xx apertium-xx-bb --into apertium-xx-aa", "has no apertium-xx.xx.dix"),
        (None, "xx apertium-xx-bb --into apertium-xx-aa/AUTHORS", "is not a folder"),
        (None, "xx apertium-xx-bb --into L --report apertium-xx-aa/AUTHORS", "exists already"),
        (reading_its_copy, "xx apertium-xx-bb --into L", "SConstruct:3: error: a rule of"),
        (
            lambda pair: declare(pair, 'env.Pair("xx-bb", version="1", requires=["apertium-xx"])'),
            "xx apertium-xx-bb --into L",
            "requires apertium-xx already",
        ),
        (
            lambda pair: tiny.edit(pair / "apertium-xx-bb.xx.dix", '<par n="mass"', '<par n="mas"'),
            "xx apertium-xx-bb --into L",
            'paradigm "mas" is not defined',
        ),
    ],
)
def test_a_mistake_is_explained_and_nothing_is_written(tmp_path, prepare, arguments, message):
    _, pair = two_pairs(tmp_path)
    if prepare:
        prepare(pair)
    before = snapshot(tmp_path)
    assert message in cli("merge", *arguments.split(), cwd=tmp_path, ok=False).stderr
    assert snapshot(tmp_path) == before
    assert not os.path.exists(tmp_path / "L")


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ('"é-b", "1"', '"é-b", "1", requires=["x"]'),
        ('"a-b", "1", ["y"]', '"a-b", "1", ["y", "x"]'),
        ('"a-b", requires=[]', '"a-b", requires=["x"]'),
        ('"a-b", requires=("y",)', '"a-b", requires=("y", "x",)'),
        ('"a-b", requires=needs', '"a-b", requires=[needs, "x"]'),
        ('\n  "a-b",  # why\n  **more,\n', '\n  "a-b",  # why\n  **more,\n  requires=["x"],\n'),
    ],
)
def test_a_declaration_is_edited_as_a_person_would(tmp_path, arguments, expected):
    edited = with_items(f"# ñ\nenv.Pair({arguments})\n", "requires", ["x"], tmp_path)
    assert edited == f"# ñ\nenv.Pair({expected})\n"


def test_a_lemma_stays_text_in_a_declaration(tmp_path):
    lemmas = ['a"); import os; ("', "back\\slash", "line\u2028break", "𝔞" * 90]
    edited = with_items('env.Pair("a-b")', "keep", lemmas, tmp_path)
    env = type("Env", (), {"Pair": staticmethod(lambda code, keep: keep)})
    assert eval(edited, {"env": env}) == lemmas
