"""Flag diacritics and HFST's own symbols compile as with hfst-lexc, or are left to it."""

import pytest
from helpers.weighted import difference, hfst, printed

from apertium_build.fst import core
from apertium_build.sources import lexc
from apertium_build.support.errors import BuildError

FLAG = '"@P.f.a@"'


def compiled(folder, text):
    (folder / "a.lexc").write_text(text, encoding="utf-8")
    return lexc.load(folder / "a.lexc").compile()


def lexicon(entry):
    symbols = "@P.f.a@ @_SPACE_@ @_IDENTITY_SYMBOL_@ @I.x@ $P.LEXNAME.x$"
    return f"Multichar_Symbols {symbols}\nLEXICON Root\nz # ;\n{entry} # ;\n"


@pytest.mark.parametrize(
    "entry",
    [
        "a@P.f.a@",
        "a@@ANOTHER_EPSILON@@b",
        f"< {FLAG}:0 a:{FLAG} ?* >",
        f"< ~[{FLAG} a] | \\{FLAG} >",
        f"< [?* - {FLAG}] / {FLAG} >",
        f"< a:{FLAG} .o. {FLAG}:b >",
        "< a:b .P. ?:c >",
    ],
)
def test_these_match(tmp_path, entry):
    ours = core.write_hfst(compiled(tmp_path, lexicon(entry)))
    assert difference(*printed([ours, hfst("hfst-lexc", data=lexicon(entry).encode())])) is None


@pytest.mark.parametrize(
    "entry",
    [
        "a@_SPACE_@b",
        "a@_IDENTITY_SYMBOL_@:b",
        "a$P.LEXNAME.x$",
        "@I.x@ # ;\n< ? >",
        '< ? "@_TAB_@" >',
        f"< {FLAG} .P. {FLAG} a >",
        f"< {FLAG} .p. ?:? >",
        f"< {FLAG} .o. ? >",
        f"< {FLAG} .x. ?* >",
        f"< {FLAG}:? >",
        f"< ${FLAG} >",
    ],
)
def test_these_are_left_to_hfst_lexc(tmp_path, entry):
    with pytest.raises(core.NotCovered):
        compiled(tmp_path, lexicon(entry))


def test_any_pair_of_very_many_letters_is_refused_at_its_entry(tmp_path):
    letters = "".join(chr(0x4E00 + number) for number in range(12_000))
    with pytest.raises(BuildError, match=r"a.lexc:3: error: with the 12001 symbols"):
        compiled(tmp_path, f"LEXICON Root\n{letters} # ;\n< x ?:? > # ;\n")
