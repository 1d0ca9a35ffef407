"""The builders for two-level rules, with either compiler."""

import pytest
from helpers import tiny
from helpers.commands import declare, run, scons

from apertium_build.lint.last_build import LastBuild

LEXC = "Multichar_Symbols %<n%> %{A%}\nLEXICON Root\nel%<n%>:el%{A%} # ;\nal%<n%>:al%{A%} # ;\n"
TWOL = (
    "Alphabet a e l %{A%}:a ;\nSets\nFront = e ;\nRules\n"
    '"Harmony"\n%{A%}:e <=> :Front l _ ;\n"Also"\n%{A%}:e => a l _ ;\n'
)
TWOC = 'Alphabet a e l %<n%> ;\nRules\n"No a"\na /<= _ ;\n'


@pytest.fixture
def folder(tmp_path):
    tiny.write(tmp_path / "a.twol", TWOL)
    tiny.write(tmp_path / "a.twoc", TWOC)
    run("hfst-lexc", "-o", tmp_path / "lexicon.hfst", stdin=LEXC)
    return tmp_path


def pairs(path):
    return set(run("hfst-fst2strings", path).stdout.split())


def test_compilers_agree_on_every_option(folder):
    declare(
        folder,
        'for c in ("builtin", "hfst"):',
        '    env.HfstTwolc(f"{c}.twol.hfst", "a.twol", compiler=c)',
        '    env.HfstTwolc(f"{c}.apart.hfst", "a.twol", compiler=c, HFSTTWOLCFLAGS="-D")',
        '    env.HfstTwolc(f"{c}.twoc.hfst", "a.twoc", compiler=c)',
        "    def apply(name, rules, **options):",
        '        sources = ["lexicon.hfst", f"{c}.{rules}.hfst"]',
        '        env.HfstIntersect(f"{c}-{name}.hfst", sources, compiler=c, **options)',
        '    apply("surface", "twol")',
        '    apply("inverted", "twol", invert=True, minimise=True)',
        '    apply("apart", "apart")',
        '    apply("analysis", "twoc", side="analysis")',
        '    apply("both", "twoc", side="analysis", invert=True)',
    )
    built = scons(folder, "--verbose", ".")
    assert (built.stdout.count("\nhfst-twolc "), built.stdout.count("\nhfst-compose-")) == (3, 5)
    for compiler in ("builtin", "hfst"):
        for name, expected in {
            "surface": {"el<n>:ele", "al<n>:ala", "al<n>:ale"},
            "inverted": {"ele:el<n>", "ala:al<n>", "ale:al<n>"},
            "apart": {"al<n>:ala"},
            "analysis": {"el<n>:el{A}"},
            "both": {"el{A}:el<n>"},
        }.items():
            assert pairs(folder / f"{compiler}-{name}.hfst") == expected


def test_faults_read_the_same_with_either_compiler(folder):
    tiny.write(folder / "error.twol", TWOL.replace(":Front", ":Frnot"))
    tiny.write(folder / "syntax.twol", TWOL.replace("l _ ;", "l _", 1))
    tiny.write(folder / "warning.twol", TWOL.replace(":Front", "Frnot"))
    for compiler in ("builtin", "hfst"):
        declare(
            folder,
            'for name in ("error", "syntax", "warning"):',
            f'    env.HfstTwolc(name + ".hfst", name + ".twol", compiler="{compiler}")',
        )
        for path in LastBuild(folder).paths:  # A build shows a warning only while it is new.
            path.unlink(missing_ok=True)
        said = scons(folder, "-k", ".", ok=False).stderr
        assert "error.twol:6: error: no pair" in said
        assert "syntax.twol:6: error: a ; is missing" in said
        assert 'warning.twol:6: warning: "Frnot" is not a set' in said
        assert said.count('did you mean "Front"?') == 2
        assert "TWOLC" not in said


def test_the_tools_take_what_is_not_covered(folder):
    tiny.write(folder / "spaced.twol", TWOL.replace("a e l", "a e l @#@"))
    tiny.write(folder / "stray.twol", TWOL.replace("a l _", 'a " l _'))
    tiny.write(folder / "marked.twol", TWOL.replace("Rules", "REGLES"))
    declare(
        folder,
        'env.HfstTwolc("spaced.hfst", "spaced.twol")',
        'env.HfstTwolc("stray.hfst", "stray.twol")',
        'env.HfstTwolc("foma.hfst", "a.twol", HFSTTWOLCFLAGS="-f foma")',
        'own = "sed s/REGLES/Rules/ $SOURCE | hfst-twolc -o $TARGET"',
        'env.HfstTwolc("own.hfst", "marked.twol", HFSTTWOLCCOM=own)',
        'env.HfstIntersect("a.hfst", ["lexicon.hfst", "foma.hfst"])',
        'env.HfstIntersect("b.hfst", ["lexicon.hfst", "own.hfst"], HFSTINTERSECTFLAGS="-a")',
    )
    said = scons(folder, ".").output
    assert (said.count("note: using hfst-twolc"), said.count("note: using hfst-compose-")) == (2, 2)
    assert "stray.twol:8: warning: this quotation mark" in said
    assert "el<n>:ele" in pairs(folder / "a.hfst") == pairs(folder / "b.hfst")
