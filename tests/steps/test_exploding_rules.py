"""Two-level rules that multiply each other are refused before memory runs out."""

import string
import sys

import pytest
from helpers.commands import declare, run


@pytest.mark.slow
def test_long_distance_rules_over_any_letters_under_a_cap_of_2_gb(tmp_path):
    letters = string.ascii_lowercase
    pairs = [f"{letter}:{letter.upper()}" for letter in letters]
    rules = "".join(f'"{pair}"\n{pair} <=> {pair[:2]} ?* _ ;\n' for pair in pairs)
    (tmp_path / "a.twol").write_text(f"Alphabet {' '.join([*letters, *pairs])} ;\nRules\n{rules}")
    (tmp_path / "a.lexc").write_text(f"LEXICON Root\n< [{'|'.join(letters)}]+ > # ;\n")
    sources = 'env.HfstLexc("words.hfst", "a.lexc"), env.HfstTwolc("rules.hfst", "a.twol")'
    declare(tmp_path, f'env.HfstIntersect("a.hfst", [{sources}])')
    capped = ("prlimit", f"--as={2 << 30}", sys.executable, "-m", "SCons", "-j1", "a.hfst")
    said = run(*capped, cwd=tmp_path, ok=False).stderr
    assert "with these rules, the transducer grows past the limit" in said
