"""Mistakes that only the whole package shows, planted in the examples, and how findings last."""

import json
import os
import pty
import re
import shutil
import subprocess
import sys

import pytest
from helpers import tiny
from helpers.commands import REPO, cli, copy_sources, declare, scons
from helpers.dix_text import dix, form, pardef
from lxml import etree

PAIR = "pairs/apertium-eng-spa/apertium-eng-spa"
ENG, SPA = "languages/apertium-eng/apertium-eng.eng", "languages/apertium-spa/apertium-spa.spa"
BIDIX, T1X, LRX = f"{PAIR}.eng-spa.dix", f"{PAIR}.spa-eng.t1x", f"{PAIR}.eng-spa.lrx"
MODES, SCONSTRUCT = "pairs/apertium-eng-spa/modes.xml", "pairs/apertium-eng-spa/SConstruct"
ADJECTIVE = '<e><p><l>big<s n="adj"/></l><r>grande<s n="adj"/></r></p></e>'
SUN = '<e><i>sol</i><par n="señal__n"/></e>'
TAKE = '"take"><select lemma="tomar"'
FINAL = '<section id="final" type="inconditional">'

# The file, the text and what it becomes, the finding's name, and some of its words.
MISTAKES = [
    (BIDIX, "<l>dog<", "<l>dog <", "stray-space", '"dog <n>" has a stray space'),
    (BIDIX, "<r>libro<", "<r>li\u200bbro<", "stray-space", "zero width space"),
    (BIDIX, "<g><b/>out", "<g>\u00a0out", "stray-space", "no-break space"),
    (BIDIX, "<e><p><l>sing<", f"{ADJECTIVE}\n<e><p><l>sing<", "repeated-entry", "repeats the one"),
    (BIDIX, "<l>garden<", "<l>gardne<", "not-in-monodix", '"garden<n>"?'),
    (BIDIX, "<r>señal<", "<r>senal<", "not-in-monodix", '"señal<n>"?'),
    (BIDIX, 'casa<s n="n"/><s n="f"', 'casa<s n="n"/><s n="m"', "not-in-monodix", '"casa<n><f>"?'),
    (BIDIX, 'of<s n="pr"/></l><r>de', 'de<s n="pr"/></l><r>of', "not-in-monodix", "swap"),
    (BIDIX, '<r>fuera<s n="adv"/>', "<r>fuera", "missing-tags", '"fuera" has no tag'),
    (f"{SPA}.dix", "<i>llev</i>", "<i>llevar</i>", "lemma-mismatch", 'give "llevarar"'),
    (f"{SPA}.dix", "<i>hombre</i>", "<i>hombre </i>", "stray-space", "before a tag"),
    (f"{SPA}.dix", '<i>ventana</i><par n="casa__n"/>', "<i>ventana</i>", "missing-tags", "<par"),
    (f"{SPA}.dix", FINAL, FINAL + SUN, "word-among-punctuation", "sol"),
    (f"{SPA}.rlx", "(-1 (n f))", "(-1 (n fem))", "unknown-tag", 'did you mean "f"?'),
    (f"{SPA}.rlx", "(adj m)", "(<adj> m)", "unknown-tag", 'did you mean "adj"?'),
    (f"{SPA}.rlx", '"<?>" ;', '"<?>" ; LIST Pet = perro ;', "unknown-tag", 'quotes: "perro"'),
    (f"{ENG}.rlx", "subj) n ;", "subj) n ; LIST Z = Subject ;", "unknown-tag", "it is a set"),
    (T1X, '"vaux.inf"', '"vaux.infinitive"', "unknown-tag", "declare this one there"),
    (T1X, '"vblex.fti.*"', '"vbelx.fti.*"', "unknown-tag", 'did you mean "vblex"?'),
    (T1X, '"vblex.past"', '"vblex.psat"', "unknown-tag", 'did you mean "past"?'),
    (T1X, 'tags="det.*"', 'tags="det*"', "unknown-tag", 'did you mean "det.*"?'),
    (T1X, 'tags="n.*"', 'tags="n"', "pattern-matches-nothing", 'write tags="n.*"'),
    (f"{PAIR}.spa-eng.t2x", 'tags="NP"', 'tags="Np"', "unknown-tag", 'did you mean "NP"?'),
    (f"{PAIR}.eng-spa.rtx", "sg pl sp", "sg pll sp", "unknown-tag", 'did you mean "pl"?'),
    (f"{PAIR}.eng-spa.rtx", "-> %vblex", "-> %vblex.pats", "unknown-tag", 'did you mean "past"?'),
    (LRX, 'lemma="llevar"', 'lemma="lleva"', "translation-not-offered", '"llevar"?'),
    (LRX, TAKE, TAKE.replace("take", "tak"), "translation-not-offered", '"take"?'),
    (LRX, 'tags="det.*"', 'tags="dett.*"', "unknown-tag", 'did you mean "det"?'),
    (LRX, '<match lemma="to"/>', 'match lemma="to"/>', "invalid-markup", "is a < missing?"),
    (MODES, '"rtx-proc"', '"rtx-prco"', "unknown-program", 'did you mean "rtx-proc"?'),
    (MODES, '"apertium-transfer -b"', '"apertium-transfer"', "wrong-arguments", "-b"),
    (SCONSTRUCT, "requires=", 'keep=["espejo", "espeho"], requires=', "unknown-keep", '"espejo"?'),
]  # fmt: skip


def listed(folder, *arguments, **options):
    return json.loads(scons(folder, "-Q", "lint", "--json", *arguments, **options).stdout)


@pytest.fixture(scope="module")
def examples(tmp_path_factory):
    top = copy_sources(REPO / "examples", tmp_path_factory.mktemp("lint") / "examples")
    return top, listed(top)


@pytest.fixture(scope="module")
def mistaken(examples, tmp_path_factory):
    """The findings of the examples with every mistake in them, and the line of each mistake."""
    top = shutil.copytree(examples[0], tmp_path_factory.mktemp("lint") / "mistaken")
    for name, old, new, *_ in MISTAKES:
        before, found, after = (top / name).read_text("utf-8").partition(old)
        assert found, old
        tiny.write(top / name, before + new + after)
    texts = {name: (top / name).read_text("utf-8") for name, *_ in MISTAKES}
    lines = [texts[name].partition(new)[0].count("\n") + 1 for name, _, new, *_ in MISTAKES]
    # A word that is both a noun and a preposition, in a language whose model stays as it was.
    shutil.rmtree(top / "languages/apertium-spa/corpus")
    shutil.rmtree(top / "languages/apertium-spa/.deps")
    noun = '<e r="LR"><p><l>con</l><r>gato</r></p><par n="gato__n"/></e>'
    tiny.edit(top / f"{SPA}.dix", '<e lm="en">', noun + '<e lm="en">')
    return listed(top)["findings"], lines


def test_the_examples_have_no_findings(examples):
    assert examples[1] == {"errors": 0, "warnings": 0, "findings": []}


@pytest.mark.parametrize("number", range(len(MISTAKES)))
def test_a_mistake_is_found_at_its_line(mistaken, number):
    (name, _, _, kind, words), (findings, lines) = MISTAKES[number], mistaken
    there = [each for each in findings if (each["file"], each["line"]) == (name, lines[number])]
    assert [each["name"] for each in there] == [kind]
    assert words in f"{there[0]['message']} {there[0]['hint']}"


def test_a_tagger_that_lacks_an_ambiguity_class(mistaken):
    untrained = (each for each in mistaken[0] if each["name"] == "untrained-ambiguity")
    (finding,) = [each for each in untrained if "spa-eng.automorf.bin" in each["message"]]
    assert finding["file"] == "languages/apertium-spa/spa.prob"
    assert re.search(r'"con" \((NOUN or PREP|PREP or NOUN)\)', finding["hint"])


def test_lm_may_name_the_word_that_follows_a_joined_prefix(tmp_path):
    prefix = pardef("not", form("un", "un<adv>+"))
    entry = '<e lm="cat"><par n="not"/><i>cat</i><par n="plural"/></e>'
    folder = tiny.language(tmp_path, "aaa")
    plural = pardef("plural", form("s", "<n><pl>"))
    tiny.write(folder / "apertium-aaa.aaa.dix", dix([prefix, plural], [entry]))
    assert listed(folder)["findings"] == []


def test_the_templates_have_no_findings(tmp_path):
    cli("init", "aaa", cwd=tmp_path)
    cli("init", "bbb", "--analyser=lexc", cwd=tmp_path)
    cli("init", "aaa-bbb", cwd=tmp_path)
    cli("init", "bbb-aaa", "--transfer=rtx", "--with-lsx", "--with-anaphora", cwd=tmp_path)
    declare(tmp_path, "env.Workspace()")
    assert listed(tmp_path)["findings"] == []


@pytest.fixture
def repeats(tmp_path):
    """A language whose dictionary repeats its entry of line 6 on the lines 7 to 14."""
    folder = tiny.language(tmp_path, "aaa")
    tiny.write(folder / "apertium-aaa.aaa.dix", tiny.monodix(["cat"] * 9 + ["fish"]))
    return folder


def shown_lines(result):
    return [
        int(line) for line in re.findall(r"\.dix:(\d+): warning: .*\[repeated-e", result.output)
    ]


def test_findings_are_folded_last_and_can_fail_the_build(repeats):
    first = scons(repeats)
    assert shown_lines(first) == [7, 8, 9]
    assert "5 more of repeated-entry; scons lint lists them" in first.stderr
    idle = scons(repeats)
    assert idle.stderr == ""
    assert first.stdout.splitlines()[-1] == idle.stdout.splitlines()[-1]
    assert idle.stdout.splitlines()[-1] == "8 warnings; scons lint lists the findings"

    tiny.write(repeats / "apertium-aaa.aaa.dix", tiny.monodix(["cat"] * 9 + ["fish", "fish"]))
    assert shown_lines(scons(repeats))[0] == 16, "a new finding is not folded away"

    strict = scons(repeats, "lint", "--strict", "--junit=lint.xml", ok=False)
    assert shown_lines(strict) == [*range(7, 15), 16]
    assert "has 9 warnings, and --strict allows none" in strict.stderr
    cases = etree.parse(repeats / "lint.xml").findall("testsuite/testcase[failure]")
    assert [(case.get("file"), case.get("line")) for case in cases][-1] == (
        "apertium-aaa.aaa.dix",
        "16",
    )
    assert len(cases) == 9

    scons(repeats, "install", "--strict", f"--prefix={repeats / 'prefix'}", ok=False)
    assert not (repeats / "prefix").exists()


def test_a_line_or_a_package_silences_by_name(repeats):
    source = repeats / "apertium-aaa.aaa.dix"
    lines = source.read_text("utf-8").split("\n")
    lines[6] += "<!-- silence: stray-space, repeated-entry -->"
    lines[7] += "<!-- silence: stray-space -->"
    lines[8] = "  <!-- On purpose. silence: repeated-entry -->"
    source.write_text("\r\n".join(lines), encoding="utf-16")
    declare(repeats, 'env.Language("aaa", version="1", silence=["repeated-entri"])')
    found = [(each["name"], each["line"]) for each in listed(repeats)["findings"]]
    assert found == [
        ("unknown-finding", None),
        *(("repeated-entry", n) for n in (8, 11, 12, 13, 14)),
    ]
    declare(repeats, 'env.Language("aaa", version="1", silence=["repeated-entry"])')
    assert "warning" not in scons(repeats, "--strict").output


def test_parts_of_a_dictionary_are_blamed_themselves(repeats):
    (repeats / "apertium-aaa.aaa.dix").unlink()
    tiny.write(repeats / "apertium-aaa.aaa.a.dix", tiny.monodix(["cat", "dog"]))
    tiny.write(repeats / "apertium-aaa.aaa.b.dix", tiny.monodix(["fish", "eel", "dog"]))
    (finding,) = listed(repeats)["findings"]
    assert (finding["file"], finding["line"]) == ("apertium-aaa.aaa.b.dix", 8)
    assert finding["message"].endswith("on line 7 of apertium-aaa.aaa.a.dix")


def on_a_terminal(folder, **environment):
    ours, theirs = pty.openpty()
    command = [sys.executable, "-m", "SCons", "-Q", "-j1"]
    settings = {**os.environ, "TERM": "xterm", "NO_COLOR": "", **environment}
    with subprocess.Popen(command, cwd=folder, stdout=theirs, stderr=theirs, env=settings):
        os.close(theirs)
        said = b""
        with os.fdopen(ours, "rb", buffering=0) as screen, pytest.raises(OSError):
            while True:
                said += screen.read(4096)
    return said.decode().replace("\r\x1b[K", "\n").replace("\r\n", "\n")


def test_a_terminal_gets_colour_a_count_and_a_closing_line(repeats):
    plain = on_a_terminal(repeats, NO_COLOR="1")
    assert "\x1b" not in plain
    steps = re.findall(r"(?m)^\[(\d)/(\d)\] (?:Compiling|Printing|Writing)", plain)
    assert steps == [(str(number + 1), str(len(steps))) for number in range(len(steps))] != []
    closing = (
        rf"Ran {len(steps)} steps in \d+\.\d s, with 8 warnings; scons lint lists the findings"
    )
    assert re.fullmatch(closing, plain.splitlines()[-1])
    assert "\x1b[33m8 warnings\x1b[0m" in on_a_terminal(repeats).splitlines()[-1]
