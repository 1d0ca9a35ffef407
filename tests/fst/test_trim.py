"""What a trim keeps besides the analyses, its options, and what it says."""

import random
from string import ascii_lowercase

import pytest
from helpers.commands import cli, run
from helpers.transducers import (
    analyse,
    analyser,
    analyses,
    att,
    bidix,
    compiled,
    dix,
    lsx,
    translatable,
)

from apertium_build import fst
from apertium_build.sources.stream import units
from apertium_build.support.errors import BuildError

NUMBERS = '<e><re>[0-9]+</re><p><l/><r><s n="n"/></r></p></e>'


def trimmed(mono, bi, **options):
    return fst.trim_file(mono, bi, mono.with_name("out.bin"), **options)


def test_the_result_is_what_lt_comp_makes_of_the_kept_entries(tmp_path):
    """So it is minimal, and keeps the letters, the section names and the symbol numbering."""
    kept = [("cats", "cat<n><pl>"), ("cats", "cat<v>"), ("tacs", "tac<n><pl>")]
    mono = analyser(tmp_path, [*kept, ("ccts", "cct<n><pl>")], regex=[NUMBERS])
    trimmed(mono, bidix(tmp_path, ["cat<v>", "cat<n>", "tac<n>", NUMBERS]))
    by_hand = compiled(tmp_path / "hand.bin", dix(kept, regex=[NUMBERS]))
    assert (tmp_path / "out.bin").read_bytes() == by_hand.read_bytes()


def expression(text, *tags, weight=0):
    marks = "".join(f'<s n="{tag}"/>' for tag in tags)
    return f'<e w="{weight}"><re>{text}</re><p><l/><r>{marks}</r></p></e>'


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_expressions_that_overlap_many_words_stay_small_exact_and_in_order(tmp_path, seed):
    rng = random.Random(seed)
    any_word, tags = "[A-ZÅa-zå][A-ZÅa-zå]+", ["a", "b", "c", "d"]
    words = {
        "".join(rng.choices(ascii_lowercase[: 6 + 6 * seed] + "ABÅå", k=rng.randint(2, 7)))
        for _ in range(600)
    }
    regex = [expression(any_word, tag, weight=seed % 2 * rng.randint(0, 2)) for tag in tags]
    mono = analyser(tmp_path, [("ab", "ab<n>"), ("AB", "AB<n>")], regex=regex)
    entries = [f"{word}<{rng.choice(tags)}>" for word in sorted(words)]
    bi = bidix(
        tmp_path,
        ["ab<n>", *entries],
        regex=[expression(any_word, "b").replace("<l/>", '<l><s n="b"/></l>')],
    )
    result = trimmed(mono, bi)

    # Deterministic, each state would have an arc for each of the 54 letters.
    states, arcs = result.transducer.sections["regex@standard"]
    assert states > 500 and arcs < 12 * states
    # A capital also matches its small letter, so these follow several paths at once.
    spellings = (str, str.title, str.upper, lambda word: word[:-1], lambda word: word + "a")
    text = " ".join(sorted({spell(word) for word in words for spell in spellings} - {""}))
    before, after = (units(analyse(file, text, "-w")) for file in (mono, tmp_path / "out.bin"))
    right = translatable({each for unit in before for each in unit[1:] if "<" in each}, bi)
    for (word, *had), (_, *has) in zip(before, after, strict=True):
        expected = [each for each in had if each in right] or [f"*{word}"]
        # lt-proc sorts by weight, and keeps ties in order only in a short list.
        assert has == expected if len(had) <= 16 else sorted(has) == sorted(expected)


def test_weights_are_kept(tmp_path):
    entries = [("a", "a<n>", 2.5), ("a", "a<v>", 0.125), ("b", "b<n>", 1), ("c", "c<n>", -3)]
    mono = analyser(tmp_path, entries)
    trimmed(mono, bidix(tmp_path, [("a", "x", 7), "c<n>"]))
    assert analyse(tmp_path / "out.bin", "a c", "-W") == analyse(mono, "a c", "-W")
    assert "a<v><W:0.125000>/a<n><W:2.500000>" in analyse(mono, "a", "-W")
    assert analyse(tmp_path / "out.bin", "b") == "^b/*b$"


def test_final_weights_and_weighted_epsilons_are_kept(tmp_path):
    text = att("0 1 a a 1", "0 1 b b", "1 2 @0@ @0@ 0.5", "2 3 @0@ <n>", "3 4")
    trimmed(compiled(tmp_path / "mono.bin", text), bidix(tmp_path, ["a<n>"]))
    assert analyse(tmp_path / "out.bin", "a b", "-W") == "^a/a<n><W:5.000000>$ ^b/*b$"
    # lt-proc takes no notice of the weight of an arc that prints nothing.
    assert "ε\tε\t0.500000" in run("lt-print", tmp_path / "out.bin").stdout


def test_tags_may_loop_before_a_tail(tmp_path):
    text = att("0 1 a a", "1 2 v <v>", "2 2 p <p>", "2 3 t #", "3 4 x x", "3 4 y y", "4")
    mono = compiled(tmp_path / "mono.bin", text)
    kept = trimmed(mono, bidix(tmp_path, ["a#x<v><p><p>", "a#y<v>"])).transducer
    words = ["avtx", "avptx", "avpptx", "avppppptx", "avty", "avpppty"]
    assert [word for word in words if fst.lookup(kept, word)] == words[2:]


def test_a_matched_section_meets_only_its_namesake(tmp_path):
    mono = analyser(tmp_path, ["a<n>", "b<n>"], other=[("x", "a<n>"), ("y", "b<n>")])
    bi = bidix(tmp_path, ["a<n>"], other=["b<n>"])
    assert len(list(fst.paths(trimmed(mono, bi).transducer))) == 4
    kept = trimmed(mono, bi, match_sections=["other@standard"]).transducer
    run("lt-trim", "-s", "other@standard", mono, bi, tmp_path / "lt.bin")
    expected = [("wa", "a<n>"), ("y", "b<n>")]
    assert list(fst.paths(kept)) == list(fst.paths(fst.load(tmp_path / "lt.bin"))) == expected


def test_a_misspelt_section_is_a_warning(tmp_path):
    mono, bi = analyser(tmp_path, ["a<n>"]), bidix(tmp_path, ["a<n>"])
    (warning,) = trimmed(mono, bi, match_sections=["mian@standard"]).warnings
    assert 'did you mean "main@standard"?' in str(warning)


def test_lemmas_can_be_kept_regardless(tmp_path):
    listed = ["a<n>", "b<n>", "b<v>", "bb<n>", "c<n>", "c<v><p>", "d<v># up", "b<n>+a<n>"]
    mono, bi = analyser(tmp_path, listed), bidix(tmp_path, ["a<n>"])
    kept = trimmed(mono, bi, keep=["b", "c<v>", "d# up"]).transducer
    assert analyses(kept) == set(listed) - {"bb<n>", "c<n>"}


MULTIWORDS = [
    ("run<v>*$?<n>*$amok<adv>$", "run# amok<v>$thing<n>$"),
    ("go<v>*$awry<adv>$", "go# awry<v>$"),
    ("by<pr>$dint<n><sg>$", "by dint<pr>$"),
]
MULTIWORD_BIDIX = ["run# amok<v>", "thing<n>", "by dint<pr>"]


def test_an_lsx_dictionary_keeps_the_entries_that_make_known_words(tmp_path):
    entries = [*MULTIWORDS, "?<n>*$", "?<adj>*$"]
    whole, bi = compiled(tmp_path / "seq.bin", lsx(entries)), bidix(tmp_path, MULTIWORD_BIDIX)
    trimmed(whole, bi)
    text = "^by<pr>$ ^dint<n><sg>$ ^go<v><inf>$ ^awry<adv>$ ^.<sent>$\n"
    ours, untrimmed = (run("lsx-proc", f, stdin=text).stdout for f in (tmp_path / "out.bin", whole))
    left = analyses(fst.load(tmp_path / "out.bin"))
    assert {"<ANY_CHAR><n><ANY_TAG><$>", "run# amok<v><$>thing<n><$>"} < left
    assert not any("<adj>" in each for each in left)
    assert "^by dint<pr>$" in ours
    assert "go# awry" in untrimmed and "go# awry" not in ours


def test_older_lsx_entries_end_their_words_with_a_join(tmp_path):
    whole = compiled(tmp_path / "seq.bin", lsx(["a<n>+b<n>+", "a<n>+c<n>+"]))
    kept = trimmed(whole, bidix(tmp_path, ["a<n>", "b<n>"])).transducer
    assert analyses(kept) == {"a<n>+b<n>+", "a<n>+b<n>+<$>"}


def test_wildcards_stay_loops_whatever_the_lengths_of_the_lemmas(tmp_path):
    whole = compiled(tmp_path / "seq.bin", lsx(["?<n>*$?s<n>*$", "?x<n>$"]))
    kept = trimmed(whole, bidix(tmp_path, ["a" * n + "s<n><m>" for n in (1, 5, 30)])).transducer
    alone = fst.load(compiled(tmp_path / "alone.bin", lsx(["?<n>*$?s<n>*$"])))
    assert analyses(kept) == analyses(alone) and kept.sections == alone.sections


def test_the_parts_of_translatable_multiwords_are_kept(tmp_path):
    parts = {"run<v><past>", "amok<adv>", "by<pr>", "dint<n><sg>", "thing<n>"}
    others = {"dog<n><sg>", "dint<n><pl>", "amok<n>", "go<v><inf>", "awry<adv>", "run<n><sg>"}
    mono, bi = analyser(tmp_path, sorted(parts | others)), bidix(tmp_path, MULTIWORD_BIDIX)
    separable = compiled(tmp_path / "seq.bin", lsx(MULTIWORDS))
    assert analyses(trimmed(mono, bi).transducer) == {"thing<n>"}
    assert analyses(trimmed(mono, bi, separable=[separable]).transducer) == parts


def test_one_lsx_dictionary_may_feed_another(tmp_path):
    first = compiled(tmp_path / "1.bin", lsx([("a<n>$b<n>$", "ab<n>$")]))
    second = compiled(tmp_path / "2.bin", lsx([("ab<n>$c<n>$", "abc<n>$")]))
    mono, bi = analyser(tmp_path, ["a<n>", "b<n>", "c<n>", "d<n>"]), bidix(tmp_path, ["abc<n>"])
    kept = trimmed(mono, bi, separable=[first, second]).transducer
    assert analyses(kept) == {"a<n>", "b<n>", "c<n>"}


def test_an_emptied_section_is_a_warning(tmp_path):
    mono = analyser(tmp_path, ["a<n>"], rare=[("x", "x<n>")], unused=[])
    result = trimmed(mono, bidix(tmp_path, ["a<n>"]))
    (warning,) = result.warnings
    assert "rare@standard" in warning.message and "x<n>" in warning.hint
    assert list(result.transducer.sections) == ["main@standard"]


def test_if_nothing_survives_both_sides_are_shown_and_the_old_file_stays(tmp_path):
    (tmp_path / "out.bin").write_text("last good")
    with pytest.raises(BuildError) as raised:
        trimmed(analyser(tmp_path, ["cat<n>"]), bidix(tmp_path, [("gat<nom>", "cat<n>")]))
    assert ["cat<n>", "gat<nom>"] in [line.split() for line in str(raised.value).splitlines()]
    assert (tmp_path / "out.bin").read_text() == "last good"


def test_the_summary_says_when_it_leaves_loops_out(tmp_path):
    mono = analyser(tmp_path, ["a<n>", "b<n>"], regex=[NUMBERS])
    summary = trimmed(mono, bidix(tmp_path, ["a<n>", NUMBERS])).summary
    assert summary.startswith("kept 1 of 2 analyses (50.0%, not counting loops")
    mono = analyser(tmp_path, [], regex=[NUMBERS])
    assert trimmed(mono, tmp_path / "bi.bin").summary.startswith("kept 3 states")


def test_the_command_works_in_any_folder_and_locale(tmp_path):
    folder = tmp_path / "mappe 'é' $x"
    folder.mkdir()
    analyser(folder, ["a<n>", "b<n>", "é<n>", "a<n>~a<n>"])
    bidix(folder, ["a<n>"])
    ascii_only = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    arguments = ["-e", "--keep", "é", "mono.bin", "bi.bin", "ut é.bin"]
    said = cli("trim", *arguments, cwd=folder, env=ascii_only).output
    assert said == "ut é.bin: kept 3 of 4 analyses (75.0%) against bi.bin\n"
    assert analyses(fst.load(folder / "ut é.bin")) == {"a<n>", "é<n>", "a<n>~a<n>"}


def test_the_command_never_overwrites_its_input_by_mistake(tmp_path):
    analyser(tmp_path, ["a<n>"])
    said = cli("trim", "mono.bin", "absent.bin", "mono.bin", cwd=tmp_path, ok=False).output
    assert said.startswith("absent.bin: error: no such file")
    assert analyses(fst.load(tmp_path / "mono.bin")) == {"a<n>"}
