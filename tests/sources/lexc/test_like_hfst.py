"""Our lexicons define the same weighted relation as hfst-lexc's."""

import random

import pytest
from helpers import random_lexc
from helpers.weighted import difference, hfst, printed

from apertium_build.fst import core
from apertium_build.sources import lexc


def load(folder, *texts):
    paths = [folder / f"{number}.lexc" for number in range(len(texts))]
    for path, text in zip(paths, texts, strict=True):
        path.write_text(text, encoding="utf-8")
    return lexc.load(*paths)


def assert_like(lexicon, reference, *, align=False):
    assert not lexicon.parsed.has_syntax_error, lexc.findings(lexicon)
    ours, theirs = printed([core.write_hfst(lexicon.compile(align=align)), reference])
    assert difference(ours, theirs) is None


# hfst-lexc itself aborts on the lexicon of seed 19.
@pytest.mark.slow
@pytest.mark.parametrize("seed", [*range(19), *range(20, 48)])
def test_random_lexicons(tmp_path, seed):
    text = random_lexc.lexicon(random.Random(seed), weights=seed % 2, expressions=seed % 4 > 1)
    align, marks = seed % 3 == 0, ["Dir/LR"] * (seed % 5 == 0)
    kept = "".join(line for line in text.splitlines(True) if not (marks and marks[0] in line))
    reference = hfst("hfst-lexc", *["-A"] * align, data=kept.encode())
    assert_like(load(tmp_path, text).without_lines(marks), reference, align=align)


def test_the_comparison_sees_a_weight_a_pair_and_an_alignment():
    bodies = [
        'ab:b # "weight: 1"',
        'ab:b # "weight: 2"',
        'ab:c # "weight: 1"',
        'ab:0b # "weight: 1"',
    ]
    first, *others = printed(
        hfst("hfst-lexc", data=f"LEXICON Root\n{b} ;".encode()) for b in bodies
    )
    assert all(difference(first, other) for other in others)


@pytest.mark.parametrize(
    "text",
    [
        "LEXICON First\na # ;\nLEXICON Root\nb First ;\n",
        "LEXICON Start\na Next ; b Next;c:d #;\n  LEXICON Next\n# ;\nEND\nnot read\n",
        'Lexicon Root\nLEXICONs # ;\nEND:x # ;\na%"b # "a ; gloss ! " ;\n',
        "MULTICHAR_SYMBOLS %0x a@b%<@ %<%0%0%>\nLEXICON Root\n%0x0x # ;\na@b%<@%<%0%0%>:@0@ # ;\n",
        'Declarations\nA=a|b;B = A\n  A ;\nLEXICON Root\n<B:A "A" # comment\n c> # ;\n',
        'LEXICON Root\n<a> # "weight: 3" ;\n<b> # "weight: 1e1" ;\nc # "x weight:-.5 y" ;\n',
        "LEXICON Root\n<? b> # ;\n<c> X ;\nq Missing ;\nLEXICON X\n<d \\e> # ;\nf # ;\n",
        'LEXICON Root\na Root "weight: 1" ;\na # "weight: 2" ;\n: B ;\nLEXICON B\nb # ;\n',
    ],
)
def test_corners_of_the_syntax(tmp_path, text):
    assert_like(load(tmp_path, text), hfst("hfst-lexc", data=text.encode()))


def test_several_files_each_with_its_own_symbols(tmp_path):
    first = "Multichar_Symbols ch\nLEXICON Root\nchsh N ;\nEND\n"
    lexicon = load(tmp_path, first, "Multichar_Symbols sh\nLEXICON N\nchsh # ;\n")
    assert_like(lexicon, hfst("hfst-lexc", *lexicon.paths))


def test_files_that_only_make_sense_joined(tmp_path):
    parts = ["Multichar_Symbols\n", "ch\nLEXICON Root\nch # ;\n", "sh # ;\n"]
    assert_like(load(tmp_path, *parts), hfst("hfst-lexc", data="".join(parts).encode()))


@pytest.mark.parametrize(
    "text",
    [
        "Multichar_Symbols x\nch ! Out\nLEXICON Root\nch # ;\n",
        "LEXICON Root\na # ;\nLEXICON Other ! Out\nb # ;\n",
        "LEXICON Root\n<a\n| b # Out\n| c> # ;\n",
        "LEXICON Root\na # ;\nb c d e ! Out\nOutside # ;\n",
    ],
)
def test_a_line_is_left_out_whatever_it_holds(tmp_path, text):
    kept = "".join(line for line in text.splitlines(True) if "Out" not in line)
    assert_like(load(tmp_path, text).without_lines(["Out"]), hfst("hfst-lexc", data=kept.encode()))


def test_loops_whose_weights_cannot_be_determinised(tmp_path):
    """hfst-lexc itself never ends on this, unless it is told to encode the weights."""
    text = 'LEXICON Root\nA ;\nB ;\nLEXICON A\na A "weight: 1" ;\nb # ;\n'
    text += 'LEXICON B\na B "weight: 2" ;\nc # ;\n'
    assert_like(load(tmp_path, text), hfst("hfst-lexc", "-E", data=text.encode()))


def test_a_real_lexicon(corpus, tmp_path):
    """The start of Kazakh has its affixes and its expressions; hfst-lexc is slow on the rest."""
    lines = (corpus / "apertium-kaz/apertium-kaz.kaz.lexc").read_text("utf-8").splitlines(True)
    text = "".join(lines[:4000])
    ours = load(tmp_path, text).compile()
    (tmp_path / "ours.hfst").write_bytes(core.write_hfst(ours))
    hfst("hfst-compare", "-1", tmp_path / "ours.hfst", data=hfst("hfst-lexc", data=text.encode()))
    assert ours.size[0] > 2000


@pytest.mark.parametrize("seed", range(6))
def test_symbols_are_numbered_as_by_hfst_lexc(tmp_path, seed):
    """Their order decides how lt-proc lists analyses, which users' regression tests record."""
    text = random_lexc.lexicon(random.Random(seed), weights=False, expressions=False)
    (theirs,) = core.read_hfst(hfst("hfst-lexc", data=text.encode()))
    assert load(tmp_path, text).compile().symbols == theirs.symbols
