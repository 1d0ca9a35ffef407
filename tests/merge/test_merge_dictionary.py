"""Merged dictionaries, judged by the real lt-expand, lt-comp and lt-proc."""

import codecs
import random
import re
from collections import defaultdict

import pytest
from helpers.commands import run
from helpers.dix_text import dix, form, noun, pardef, word
from lxml import etree

from apertium_build.merge.acx import merge_acx
from apertium_build.merge.dictionary import Source, merge_dictionaries
from apertium_build.merge.differences import find_differences, tags_of_one_copy
from apertium_build.sources.dix.forms import LEFT, RIGHT
from apertium_build.support.errors import BuildError


class Result:
    def __init__(self, folder, *texts, fixed=False, side=RIGHT):
        self.paths = [folder / f"{name}.dix" for name, _ in zip("abc", texts, strict=False)]
        for path, text in zip(self.paths, texts, strict=True):
            path.write_bytes(text.encode() if isinstance(text, str) else text)
        sources = [Source(path.stem, path, fixed and path.stem == "a") for path in self.paths]
        self.merged = merge_dictionaries(sources, side)
        self.text = self.merged.text.decode()
        self.root = etree.fromstring(self.merged.text)
        self.path = folder / "merged.dix"
        self.path.write_bytes(self.merged.text)
        self.paradigms = self.root.xpath("//pardef/@n")
        self.lemmas = self.root.xpath("//section/e/@lm")

    def process(self, direction, text, *flags, compile=()):
        binary = self.path.with_suffix(".bin")
        run("lt-comp", *compile, direction, self.path, binary)
        return run("lt-proc", *flags, binary, stdin=text + "\n").stdout.strip()

    def generate(self, text, *flags):
        return self.process("rl", text, "-g", compile=flags)


def expand(path):
    analysed, generated = set(), defaultdict(set)
    for line in run("lt-expand", path).stdout.splitlines():
        left, arrow, right = re.fullmatch(r"(.*?)(:>:|:<:|:)(.*)", line).groups()
        if arrow != ":<:":
            analysed.add((left, right))
        if arrow != ":>:":
            generated[right].add(left)
    return analysed, dict(generated)


def assert_union_with_first_generating(result):
    copies = [expand(path) for path in result.paths]
    analysed, generated = expand(result.path)
    assert analysed == set().union(*(own for own, _ in copies))
    assert generated == {key: forms for _, own in reversed(copies) for key, forms in own.items()}


def test_equal_paradigms_are_one_whatever_their_names_order_or_nesting(tmp_path):
    nested = [
        pardef("number", form("s", "<pl>"), form("", "<sg>")),
        pardef("dog__n", form("", "<n>", then="number")),
    ]
    result = Result(
        tmp_path,
        dix([noun("cat__n")], [word("cat", "cat__n")]),
        dix(nested, [word("dog", "dog__n")]),
    )
    assert result.paradigms == ["cat__n", "number"]
    assert result.merged.renamings == [("b", "dog__n", "cat__n", True)]
    assert result.process("lr", "dogs") == "^dogs/dog<n><pl>$"


def test_different_paradigms_of_one_name_are_both_kept_as_are_those_that_use_them(tmp_path):
    def copy(plural, stem, *more):
        outer = pardef("outer", form("", "", then="p"))
        return dix(
            [noun("p", plural), pardef("x", form("x", "", then="p")), outer, *more],
            [word(stem, "x")],
        )

    result = Result(tmp_path, copy("s", "ca"), copy("es", "fo", noun("p__b", "en")))
    assert result.paradigms == ["p", "x", "p__b2", "x__b", "p__b"]
    assert result.generate("^ca<n><pl>$ ^fo<n><pl>$") == "caxs foxes"


def test_paradigms_that_differ_only_in_a_restriction_are_not_equal(tmp_path):
    marks = ["", 'r="LR"', 'r="RL"', 'v="x"', 'alt="x"', 'w="2"', 'i="yes"']
    paradigms = [pardef(f"p{n}", form("", "<n>", mark)) for n, mark in enumerate(marks)]
    assert len(Result(tmp_path, dix(paradigms, [word("a", "p0")])).paradigms) == len(marks)


def test_duplicates_go_and_order_survives(tmp_path):
    split_elsewhere = '<e lm="cat"><i>ca</i><par n="t"/></e>'
    ending = pardef("t", form("t", "t", then="q"))
    result = Result(
        tmp_path,
        dix([noun("p")], [word(stem, "p") for stem in ("pig", "cat", "pig", "ant")]),
        dix(
            [noun("q"), ending],
            [word("yak", "q"), split_elsewhere, word("ant", "q"), word("bee", "q")],
        ),
    )
    assert result.lemmas == ["pig", "cat", "ant", "yak", "bee"]
    assert result.merged.duplicates == 3
    assert_union_with_first_generating(result)


def test_comments_authors_and_restrictions_survive(tmp_path):
    first = dix([noun("p")], ["<!-- both -->", word("cat", "p", 'a="ana"') + "<!-- one -->"])
    paradigm = pardef("q", "<!-- inside -->", form("", "<n><sg>", 'a="cy"'), form("s", "<n><pl>"))
    entries = [
        "<!-- both -->",
        word("cat", "q", 'a="bo" c="checked"') + " <!-- beside -->",
        "<!-- above -->",
        word("dog", "q", 'r="LR" a="bo"'),
        word("elk", "q", 'i="yes"'),
        "<!-- last -->",
    ]
    second = "<!-- licence -->\n" + dix(["<!-- nouns -->", paradigm], entries)
    result = Result(tmp_path, first, second.replace('<sdef n="n"', '<sdef c="Noun" n="n"'))
    comments = ["above", "beside", "both", "inside", "last", "licence", "nouns", "one"]
    assert sorted(re.findall(r"<!-- (\w+) -->", result.text)) == comments
    assert [dict(entry.attrib) for entry in result.root.iterfind("section/e")] == [
        {"lm": "cat", "a": "ana, bo", "c": "checked"},
        {"lm": "dog", "r": "LR", "a": "bo"},
        {"lm": "elk", "i": "yes"},
    ]
    assert result.root.xpath("//pardef/e/@a | //sdef/@c") == ["Noun", "cy"]
    assert_union_with_first_generating(result)


def test_a_second_spelling_is_analysed_but_not_generated(tmp_path):
    result = Result(
        tmp_path, dix([noun("p")], [word("club", "p")]), dix([noun("p", "es")], [word("club", "p")])
    )
    assert result.generate("^club<n><pl>$") == "clubs"
    assert result.process("lr", "clubes") == "^clubes/club<n><pl>$"
    [conflict] = result.merged.conflicts
    assert conflict[:5] == ("club<n><pl>", "clubs", "a", "clubes", "b") and conflict.settled


def test_forms_that_only_the_later_copy_generates_still_are(tmp_path):
    richer = pardef("p", form("es", "<n><pl>"), form("ito", "<n><dim>"))
    entries = [word("club", "p"), word("bar", "p")]
    result = Result(tmp_path, dix([noun("p")], entries[:1]), dix([richer], entries))
    assert result.generate("^club<n><pl>$ ^club<n><dim>$ ^bar<n><pl>$") == "clubs clubito bares"


def test_a_conflict_that_no_restriction_settles_is_reported_as_such(tmp_path):
    halves = [
        pardef("x", form("a", "a"), form("b", "b")),
        pardef("y", form("c", "<n>"), form("d", "<v>")),
    ]
    both = '<e><par n="x"/><par n="y"/></e>'
    result = Result(tmp_path, dix([], [form("z", "a<n>")]), dix(halves, [both]))
    assert [(c.input, c.settled) for c in result.merged.conflicts] == [("a<n>", False)]
    assert sorted(result.generate("^a<n>$").split("/")) == ["ac", "z"]


def test_variants_keep_their_own_forms(tmp_path):
    first = [
        form("facto", "f<n>", 'v="pt"'),
        form("fato", "f<n>", 'v="br"'),
        form("g", "g<n>", 'v="pt"'),
    ]
    second = [form("facto", "f<n>"), form("gg", "g<n>", 'v="br"')]
    result = Result(tmp_path, dix([], first), dix([], second))
    assert result.generate("^f<n>$ ^g<n>$", "-v", "pt") == "facto g"
    assert result.generate("^f<n>$ ^g<n>$", "-v", "br") == "fato gg"


def test_a_form_that_one_variant_needs_is_not_restricted(tmp_path):
    first = [form("x", "f<n>", 'v="pt"'), form("o", "o<n>", 'v="br"')]
    result = Result(tmp_path, dix([], first), dix([], [form("y", "f<n>")]))
    assert result.generate("^f<n>$", "-v", "br") == "y"
    assert [conflict.settled for conflict in result.merged.conflicts] == [False]


def test_a_post_generator_keeps_one_output_for_each_input(tmp_path):
    def rule(left, right):
        return f"<e><p><l><a/>{left}<b/></l><r>{right}<b/></r></p></e>"

    second = dix([], [rule("de", "du"), rule("a", "al")])
    result = Result(tmp_path, dix([], [rule("de", "del")]), second, side=LEFT)
    assert result.process("lr", "~de x ~a y", "-p") == "del x al y"


def test_alphabets_and_sections_are_joined(tmp_path):
    def section(kind, mark):
        return f'<section id="final" type="{kind}">{form(mark, mark + "<sent>")}</section>'

    result = Result(
        tmp_path,
        dix([], [form("a", "a<n>")], "abc", section("inconditional", ".")),
        dix([], [form("a", "a<n>")], "cñ", section("postblank", "l'")),
    )
    assert result.root.findtext("alphabet") == "abcñ"
    assert result.process("lr", "l'a.") == "^l'/l'<sent>$ ^a/a<n>$^./.<sent>$"
    run("apertium-validate-dictionary", result.path)


def test_a_paradigm_defined_twice_has_both_definitions(tmp_path):
    twice = [pardef("p", form("", "<n><sg>")), pardef("p", form("s", "<n><pl>"))]
    result = Result(tmp_path, dix([], [form("a", "a<n>")]), dix(twice, [word("cat", "p")]))
    assert result.process("lr", "cat cats") == "^cat/cat<n><sg>$ ^cats/cat<n><pl>$"


def test_a_name_that_an_existing_language_defines_twice_is_not_lent_out(tmp_path):
    twice = [pardef("p", form("", "<n><sg>")), pardef("p", form("s", "<n><pl>"))]
    copy = dix([pardef("q", form("", "<n><sg>"))], [word("mud", "q")])
    result = Result(tmp_path, dix(twice, [word("cat", "p")]), copy, fixed=True)
    assert result.process("lr", "mud muds") == "^mud/mud<n><sg>$ ^muds/*muds$"


def test_an_existing_language_is_only_added_to_and_only_once(tmp_path):
    language = dix([noun("p"), noun("q")], [word("cat", "p"), word("cat", "q")])
    richer = pardef("p", form("es", "<n><pl>"), form("ito", "<n><dim>"))
    copy = dix([richer], [word("cat", "p"), word("dog", "p")])
    once = Result(tmp_path, language, copy, fixed=True)
    lines = iter(once.text.replace(" >", ">").splitlines())
    kept = [
        line
        for line in language.replace(" >", ">").splitlines()
        if "<e lm" in line or "pardef" in line
    ]
    assert all(line in lines for line in kept)
    assert Result(tmp_path, once.text, copy, fixed=True).text == once.text


@pytest.mark.parametrize("seed", range(25))
def test_random_copies_lose_nothing_and_generate_as_the_earliest(tmp_path, seed):
    pick = random.Random(seed).choice

    def copy():
        def mark():
            return pick(["", "", "", 'r="LR"', 'r="RL"'])

        clitics = pardef(
            "c", *(form(pick("lm"), f"+l<{t}>", mark()) for t in pick(["x", "xy"])), form("", "")
        )
        paradigms = [
            pardef(
                name,
                *(
                    form(pick("st"), f"<n><{t}>", mark(), pick(["", "c"]))
                    for t in pick(["u", "uv", "vw"])
                ),
            )
            for name in "pqr"
        ]
        return dix(
            [clitics, *paradigms], [word(pick("abcd"), pick("pqr"), mark()) for _ in range(6)]
        )

    assert_union_with_first_generating(Result(tmp_path, copy(), copy(), copy()))


def test_differences_name_the_lemmas_and_the_tags_of_one_copy(tmp_path):
    gendered = pardef("m", form("", "<n><m><sg>"), form("s", "<n><m><pl>"))
    first = dix([noun("p")], [word(stem, "p") for stem in ("bar", "cat", "club", "dog")])
    second = dix(
        [noun("p", "es"), noun("s"), gendered],
        [word("bar", "p"), word("cat", "s"), word("club", "p"), word("dog", "m"), word("elk", "p")],
    )
    copies = Result(tmp_path, first, second).merged.copies
    inflected, tagged = find_differences(copies)
    assert inflected[:2] == ("inflection", ["bar", "club"])
    assert inflected.examples == {"a": ["bars:bar<n><pl>"], "b": ["bares:bar<n><pl>"]}
    assert tagged[:2] == ("tags", ["dog"])
    assert tags_of_one_copy(copies) == {"b": ["m"]}


def test_acx_files_are_joined_letter_by_letter(tmp_path):
    for name, other in (("a", "’"), ("b", "ʼ")):
        letter = f'<char value="\'"><equiv-char value="{other}"/></char>'
        text = f"<analysis-chars>{letter}</analysis-chars>"
        (tmp_path / f"{name}.acx").write_text(text, encoding="utf-8")
    (tmp_path / "m.acx").write_bytes(merge_acx([tmp_path / "a.acx", tmp_path / "b.acx"]))
    (tmp_path / "m.dix").write_text(dix([], [form("o'c", "o<n>")]))
    run("lt-comp", "lr", "m.dix", "m.bin", "m.acx", cwd=tmp_path)
    assert run("lt-proc", tmp_path / "m.bin", stdin="o’c oʼc\n").stdout.count("o<n>") == 2


@pytest.mark.parametrize(
    "save",
    [
        lambda text: codecs.BOM_UTF8 + text.replace("\n", "\r\n").encode(),
        lambda text: text.encode("utf-16"),
        lambda text: f'<?xml version="1.0" encoding="ISO-8859-1"?>\n{text}'.encode("latin-1"),
    ],
)
def test_a_copy_may_be_saved_in_any_way(tmp_path, save):
    text = dix([noun("p")], [word("año", "p")])
    assert Result(tmp_path, save(text), save(text)).text == Result(tmp_path, text).text


def test_a_language_keeps_every_byte_that_is_not_changed(tmp_path):
    odd = "<e lm='a&#241;o'\n   ><i>año</i ><par n = 'p' /></e>"
    text = dix([noun("p")], [odd, word("cat", "p")])
    saved = codecs.BOM_UTF8 + text.replace("\n", "\r\n").encode()
    assert Result(tmp_path, saved, text, fixed=True).merged.text == saved
    copy = dix([noun("p")], [word("año", "p", 'a="ana"'), word("dog", "p")])
    merged = Result(tmp_path, saved, copy, fixed=True).merged.text
    added = rb' a="ana"|\r\n\r\n *<!-- From b -->\r\n *<e lm="dog".*</e>'
    assert re.subn(added, b"", merged) == (saved, 2)


def test_real_dictionaries_come_back_as_they_were(corpus):
    path = corpus / "apertium-afr/apertium-afr.afr.dix"
    assert merge_dictionaries([Source("afr", path, True)], RIGHT).text == path.read_bytes()


def test_a_paradigm_that_uses_itself_is_refused_with_its_line(tmp_path):
    with pytest.raises(BuildError, match=r'a.dix:6: error: paradigm "p" is not defined'):
        Result(tmp_path, dix([pardef("p", form("a", "a", then="p"))], []))


def test_paradigms_that_multiply_are_kept_without_being_listed(tmp_path):
    paradigms = [pardef("p0", form("a", "a"), form("b", "b"))]
    paradigms += [pardef(f"p{n + 1}", f'<e><par n="p{n}"/><par n="p{n}"/></e>') for n in range(8)]
    text = dix(paradigms, [word("x", "p8")])
    result = Result(tmp_path, text, text)
    assert (len(result.paradigms), result.lemmas) == (9, ["x"])


@pytest.mark.slow
def test_the_real_spanish_copies(corpus, tmp_path):
    def nouns_and_some_verbs(pair):
        root = etree.parse(corpus / f"apertium-{pair}/apertium-{pair}.es.dix").getroot()
        for entry in root.findall("section/e"):
            if entry.xpath("par[contains(@n, '__vb')]") and entry.get("lm", "")[:2] not in (
                "ol",
                "at",
            ):
                entry.getparent().remove(entry)
        return etree.tostring(root)

    result = Result(tmp_path, nouns_and_some_verbs("es-pt"), nouns_and_some_verbs("es-ro"))
    assert_union_with_first_generating(result)
    assert ("jersey<n><m><pl>", "jerseyes") in [c[:2] for c in result.merged.conflicts]
    assert tags_of_one_copy(result.merged.copies) == {"a": ["percent"], "b": ["sup"]}
