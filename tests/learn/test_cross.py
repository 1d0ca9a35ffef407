"""Crossing, judged by what lt-comp and lt-proc make of the draft. All words are model-written."""

import json
import re

import pytest
from helpers import tiny
from helpers.commands import REPO, copy_sources, run, scons, translate

from apertium_build.learn.cross.draft import cross


def side(text):
    text = re.sub(r"\.(\w+)", r'<s n="\1"/>', text.replace(" ", "<b/>"))
    return re.sub(r"#(.*?)(?=<s)", r"<g>\1</g>", text)


def write_dix(path, lines, pardefs=""):
    """Each line is `left:right`, `left>right` for r="LR", or `left<right`; or else XML."""
    entries = []
    for line in lines:
        if not line.startswith("<"):
            left, sign, right = re.split("([:<>])", line)
            only = {":": "", ">": ' r="LR"', "<": ' r="RL"'}[sign]
            line = f"<e{only}><p><l>{side(left)}</l><r>{side(right)}</r></p></e>"
        entries.append(line + "\n")
    body = f'{pardefs}<section id="main" type="standard">\n{"".join(entries)}</section>'
    sdefs = "".join(f'<sdef n="{tag}"/>' for tag in sorted(set(re.findall(r'<s n="(\w+)', body))))
    tiny.write(path, f"<dictionary><alphabet/><sdefs>{sdefs}</sdefs>{body}</dictionary>\n")
    return path


@pytest.fixture
def crossed(tmp_path):
    def make(first, second, names=("eng-spa", "spa-cat"), pardefs="", homes=()):
        paths = [
            write_dix(tmp_path / f"apertium-{name}/apertium-{name}.{name}.dix", lines, pardefs)
            for name, lines in zip(names, (first, second), strict=True)
        ]
        text = cross(("eng", "cat"), [path.parent for path in paths], homes).text
        tiny.write(tmp_path / "draft.dix", text)
        return text

    return make


@pytest.fixture
def look_up(tmp_path):
    def translations(direction, *units):
        run("lt-comp", direction, "draft.dix", "draft.bin", cwd=tmp_path)
        given = "\n".join(f"^{unit}$" for unit in units)
        output = run("lt-proc", "-b", "draft.bin", cwd=tmp_path, stdin=given + "\n").stdout
        return [line.partition("/")[2][:-1] for line in output.splitlines()]

    return translations


def entries(text, ignored):
    lines = [line for line in text.splitlines() if "<p>" in line and ('i="yes"' in line) == ignored]
    return [":".join(re.findall(r"<[lr]>([^<]*)", line)) for line in lines]


def turned(lines):
    swapped = {":": ":", ">": "<", "<": ">"}
    return [f"{c}{swapped[b]}{a}" for a, b, c in (re.split("([:<>])", line) for line in lines)]


FIRST = ["house.n:casa.n.f", "signal.n:señal.n.f", "take# out.vblex:sacar.vblex", "bit.n>poco.n"]
SECOND = ["casa.n:casa.n", "señal.n.f:senyal.n.m", "sacar.vblex:treure.vblex", "poco.n:mica.n"]


def test_tags_tails_and_restrictions_are_carried(crossed, look_up, tmp_path):
    crossed(FIRST, SECOND)
    run("apertium-validate-dictionary", tmp_path / "draft.dix")
    assert look_up("lr", "house<n><pl>", "signal<n><sg>", "take# out<vblex><inf>", "bit<n>") == [
        *("casa<n><f><pl>", "senyal<n><m><sg>", "treure<vblex><inf>", "mica<n>")
    ]
    assert look_up("rl", "senyal<n><m><pl>", "mica<n>") == ["signal<n><pl>", "@mica<n>"]


def test_it_does_not_matter_which_way_round_the_pairs_are(crossed):
    def body(*arguments):
        return crossed(*arguments).partition("<dictionary>")[2]

    usual = body(FIRST, SECOND)
    assert body(turned(FIRST), turned(SECOND), ("spa-eng", "cat-spa")) == usual
    assert body(turned(SECOND), FIRST, ("cat-spa", "eng-spa")) == usual
    assert body(turned(FIRST), SECOND, ("es-en", "es-ca")) == usual


def test_what_does_not_match_is_not_crossed(crossed):
    first = ["a.n:uno.n", "b.n:dos.n", "c.vblex:echar# de menos.vblex", "d.n>tres.n", "e.n:seis.n"]
    ignored = f'<e i="yes"><p><l>{side("seis.n")}</l><r>{side("sis.n")}</r></p></e>'
    second = ["uno.n:u.n", "dos.adj:dos.adj", "echar.vblex:tirar.vblex", "tres.n<tres.n", ignored]
    text = crossed(first, second)
    assert (entries(text, False), entries(text, True)) == (["a:u"], [])


def test_the_default_is_the_word_that_most_pivots_agree_on(crossed, look_up):
    first = ["motor.n:coche.n", "motor.n:auto.n", "motor.n:carro.n", "cart.n:carreta.n"]
    second = ["carro.n:carro.n", "carreta.n:carro.n", "coche.n:cotxe.n", "auto.n:cotxe.n"]
    text = crossed(first, second)
    assert look_up("lr", "motor<n>", "cart<n>") == ["cotxe<n>", "carro<n>"]
    assert look_up("rl", "cotxe<n>", "carro<n>") == ["motor<n>", "cart<n>"]
    assert entries(text, False)[0] == "motor:cotxe"
    assert "<!-- through coche, auto -->" in text
    assert entries(text, True) == ["motor:carro"]


def test_possible_false_friends_are_doubtful_and_say_why(crossed):
    first = ["doll.n:muñeca.n", "wrist.n:muñeca.n", "priest.n:cura.n.m", "cure.n:cura.n.f"]
    second = ["muñeca.n:nina.n", "muñeca.n:canell.n", "cura.n.m:capellà.n.m"]
    text = crossed(first, second)
    assert entries(text, False) == ["priest:capellà"]
    assert text.count("through muñeca: it has several translations in both pairs") == 4
    assert "through cura: it is n.f in one pair and n.m in the other" in text


def test_paradigms_and_tags_left_to_transfer(crossed, look_up):
    forms = (("LR", "", ".GD"), ("RL", "", ".m"), ("RL", "", ".f"))
    pardef = "".join(f'<e r="{r}"><p><l>{a}</l><r>{side(b)}</r></p></e>' for r, a, b in forms)
    entry = f'<e><p><l>{side("singer.n")}</l><r>{side("cantor.n")}</r></p><par n="g"/></e>'
    second = ["cantor.n.m>cantant.n.mf", "cantor.n.f>cantant.n.mf", "cantor.n.GD<cantant.n.mf"]
    crossed([entry], second, pardefs=f'<pardefs><pardef n="g">{pardef}</pardef></pardefs>')
    assert look_up("lr", "singer<n><pl>") == ["cantant<n><mf><pl>"]
    assert look_up("rl", "cantant<n><mf><pl>") == ["singer<n><pl>"]


def test_signs_in_words_and_shared_expressions_survive(crossed, look_up):
    number = '<e><re>[0-9]+</re><i><s n="num"/></i></e>'
    crossed(["R&amp;D.n:I--D-.n", number], ["I--D-.n:R&amp;D.n", number])
    assert look_up("lr", "R&D<n>", "42<num>") == ["R&D<n>", "42<num>"]


def test_what_the_languages_lack_is_left_out(crossed, look_up, tmp_path):
    english = ["house:house.n.sg", "signal:signal.n.sg", "cat>cat.n.sg", "dog:dog.n.sg"]
    catalan = ["casa:casa.n.f.sg", "senyal:senyal.n.m.sg", "gat:gat.n.m.sg", "gos:gos.adj"]
    for code, words in (("eng", english), ("cat", catalan)):
        write_dix(tmp_path / f"apertium-{code}/apertium-{code}.{code}.dix", words)
        (tmp_path / f"apertium-{code}/SConstruct").touch()
    first = ["house.n:casa.n.f", "signal.n:señal.n.f", "cat.n:gato.n.m", "dog.n:perro.n.m"]
    second = ["casa.n:casa.n", "señal.n:senyal.n", "gato.n:gat.n", "perro.n:gos.n"]
    text = crossed(first, second, homes=[tmp_path / "new"])
    assert (entries(text, False), entries(text, True)) == (
        ["cat:gat", "house:casa"],
        ["signal:senyal"],
    )
    assert "apertium-cat has senyal, not as n.f" in text
    assert look_up("rl", "casa<n><f><sg>", "gat<n><m><sg>") == ["house<n><sg>", "@gat<n><m><sg>"]


def test_the_command(command, crossed, tmp_path):
    text = crossed(FIRST, SECOND)
    pairs, out = (tmp_path / "apertium-eng-spa", tmp_path / "apertium-spa-cat"), tmp_path / "o.dix"
    out.write_text("mine")
    assert "add --force" in command("cross", "eng-cat", *pairs, "-o", out, ok=False).err
    assert out.read_text() == "mine"
    printed = command("cross", "eng-cat", *pairs, "-o", out, "--force", "--json")
    assert json.loads(printed.out)["enabled"] == 4
    assert "the words of cat were not checked" in printed.err
    assert out.read_text(encoding="utf-8") == text
    for arguments, message in (
        (("fra-cat", *pairs), "cross into eng-cat, not fra-cat"),
        (("eng-cat", pairs[0], pairs[0]), "share both languages"),
        (("eng-cat", pairs[0], tmp_path), "there is no bidix here"),
        (("eng-cat", pairs[0], out), "does not say which two languages"),
        (("eng", *pairs), "is not a pair"),
    ):
        assert message in command("cross", *arguments, "-o", tmp_path / "no.dix", ok=False).err
    assert not (tmp_path / "no.dix").exists()


def test_init_starts_a_pair_that_translates(command, tmp_path, monkeypatch):
    for code in ("eng", "cat"):
        copy_sources(REPO / f"examples/languages/apertium-{code}", tmp_path / f"apertium-{code}")
    monkeypatch.chdir(tmp_path)
    pairs = [REPO / f"examples/pairs/apertium-{code}" for code in ("spa-cat", "eng-spa")]
    assert "through spa" in command("init", "cat-eng", "--cross", *pairs).out
    assert "warning" not in scons(tmp_path / "apertium-cat-eng").output
    assert translate(tmp_path / "apertium-cat-eng", "cat-eng", "senyals") == "signals"


def test_accents_that_are_typed_apart_still_match(crossed, look_up):
    crossed(["river.n:río.n"], ["ri\u0301o.n:riu.n"])
    assert look_up("lr", "river<n><sg>") == ["riu<n><sg>"]


@pytest.mark.parametrize("first", ["poem.n:poema.n", "poem.n.m:poema.n.m"])
def test_an_entry_with_more_tags_wins_as_it_does_in_the_runtime(crossed, look_up, first):
    crossed([first], ["poema.n:poem.n", "poema.n.m:vers.n.nt"])
    assert look_up("lr", "poem<n><m><sg>") == ["vers<n><nt><sg>"]


def test_a_pair_that_holds_its_own_monodix_is_pointed_to_merge(crossed, tmp_path):
    crossed(FIRST, SECOND)
    monodix = write_dix(tmp_path / "apertium-spa-cat/apertium-spa-cat.cat.dix", ["casa:casa.n"])
    draft = cross(("eng", "cat"), sorted(tmp_path.glob("apertium-*")), [tmp_path])
    assert {code: copy.monodix for code, copy in draft.copies.items()} == {"cat": monodix}
    assert "apertium-build merge cat " in draft.warnings[-1].hint
