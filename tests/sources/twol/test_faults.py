"""Errors and warnings name the line, and the symbols as the user types them."""

import pytest

from apertium_build.fst import core
from apertium_build.sources import twol
from apertium_build.support.errors import BuildError

SOURCE = """Alphabet
a e k l ö ä
%{A%}:a %{A%}:e %>:0 ;
Sets
Vowel = a e ö ;
Consonant = k l ;
Definitions
Between = [ Consonant | %>: ]* ;
Rules
! A comment, and a blank line.

"Harmony"
%{A%}:e <=> :e Between _ ;
            :ö Between _ ;
"Voicing"
X:Y <=> Vowel _ Vowel ;
  where X in ( k l )
        Y in ( l k ) matched ;
"""


def edited(old, new):
    assert old in SOURCE
    return twol.RuleFile(SOURCE.replace(old, new, 1).encode(), "aaa.twol")


def rules_with(text):
    return twol.RuleFile(f"Alphabet a b ;\nRules\n{text}\n".encode(), "aaa.twol")


def test_a_sound_file_has_no_findings():
    rules = edited("", "")
    assert (rules.errors(), rules.warnings(), rules.compile()[1]) == ([], [], [])


@pytest.mark.parametrize(
    ("old", "new", "line", "said"),
    [
        ("%>:0 ;", "%>:0", 3, "a ; is missing"),
        ("ö ;", "ö", 5, "a ; is missing"),
        ("k l ;", "k l", 6, "a ; is missing"),
        (":e Between _ ;", ":e Between _", 13, "a ; is missing"),
        (":ö Between _ ;", ":ö Between _", 14, "a ; is missing"),
        ("_ Vowel ;", "_ Vowel", 16, "a ; is missing"),
        ("matched ;", "matched", 18, "a ; is missing"),
        ("%{A%}:a", "{A}:a", 3, "write it as %{"),
        ("%>:0", "%>: 0", 3, '"%>:" needs a symbol'),
        ("a e ö ;", "a e:a ;", 5, "sets and variables hold symbols"),
        ("Alphabet", "alphabet", 1, 'did you mean "Alphabet"?'),
        ("Sets", "Set", 4, 'did you mean "Sets"?'),
        ("Rules", "Rule", 9, 'did you mean "Rules"?'),
        ("Rules", "", 12, 'put "Rules" before'),
        ("Definitions", "Diacritics", 7, "in this order"),
        ("%>: ]*", "%>: *", 8, "this [ has no ]"),
        (":ö Between", ":ö ] Between", 14, "no bracket is open"),
        ('"Voicing"', '"Voicing', 15, "quotation mark is not closed"),
        ('"Voicing"', "", 16, "no name"),
        (":ö Between _", ":ö Between", 14, "has no _"),
        (":e <=>", ":e<=", 13, "space on each side"),
        (":e <=>", ":e <->", 13, "needs an arrow"),
        ("( l k )", "( l )", 18, "X has 2 and Y has 1"),
        ("matched", "mached", 18, 'did you mean "matched"?'),
        ("where", "wher", 17, 'put "where"'),
        ("Vowel _", ":Vowle _", 16, 'matches ":Vowle"\n  did you mean "Vowel"?'),
        (":e Between", "%{a%}: Between", 13, 'did you mean "%{A%}"?'),
        (":e Between", ":%> Between", 13, "colon on the wrong side"),
        (":e Between", ":е Between", 13, "letter ie (U+0435) in place of"),
        (":ö Between", ":o\u0308 Between", 14, "an accent typed apart"),
        (":ö Between", "Vowel:0 Between", 14, 'matches "Vowel:0"'),
        (":ö Between", ":Between", 14, '"Between" is a definition'),
        ("Rules", "\u200bRules", 9, "U+200B ZERO WIDTH SPACE"),
        ("Vowel _", "Vowel^ _", 16, "needs a number"),
        ("ä\n", "ä %\n", 2, "protects nothing"),
    ],
)
def test_errors(old, new, line, said):
    rules = edited(old, new)
    with pytest.raises(BuildError) as caught:
        rules.compile()
    assert str(caught.value).startswith(f"aaa.twol:{line}: error: ")
    assert said in str(caught.value)


def test_every_empty_pair_is_listed():
    assert [each.line for each in rules_with('"x" a:b <=>\n:c _ ;\nd: _ ;').errors()] == [4, 5]


@pytest.mark.parametrize(
    ("old", "new", "line", "kind", "said"),
    [
        ("Vowel _", "Vowle _", 16, "unknown-set", 'did you mean "Vowel"?'),
        ("Vowel _", "vowel _", 16, "unknown-set", 'did you mean "Vowel"?'),
        (":ö Between", "exept :ö Between", 14, "unknown-set", 'did you mean "except"?'),
        ("a e ö ;", "a e Consonant ;", 5, "unknown-set", "used before it is defined"),
        ("k l ;", "k l Vowl ;", 6, "unknown-set", 'did you mean "Vowel"?'),
        ("k l ;", "k l s ;", 6, "unknown-symbol", '"s" is not in the Alphabet'),
        ("Vowel _", "kl _", 16, "unknown-symbol", 'write "k l"'),
        ("Vowel _", "а _", 16, "unknown-symbol", "cyrillic small letter a"),
        ("}:e <=>", "}:е <=>", 13, "unknown-symbol", "cyrillic small letter ie"),
        (":e <=>", ":e<=>", 13, "unknown-symbol", "space before the arrow"),
        ("Vowel _", "%{A%} _", 16, "undeclared-pair", 'write "%{A%}:"'),
        ("Vowel _", "a:e _", 16, "undeclared-pair", "allows it everywhere"),
        ("Vowel _", "Vowel 0 _", 16, "lone-zero", "write :0"),
        ("ö ä", "ö a\u0308", 2, "decomposed-character", 'write "ä"'),
        ("ö ä", "ö ä\u200b", 2, "invisible-character", "U+200B ZERO WIDTH SPACE"),
        ("Vowel _", "Vowel\u00a0k _", 16, "invisible-character", "NO-BREAK SPACE"),
        ("%{A%}:e <=>", "Vowel:0 <=>", 13, "empty-centre", "does nothing"),
        ("%>: ]*", "%>: ] ( Between )", 8, "circular", "uses itself"),
        ("k l ;", "k l ;\nVowel = a ;", 7, "defined-twice", "on line 5 too"),
    ],
)
def test_warnings(old, new, line, kind, said):
    [found] = edited(old, new).warnings()
    assert (found.line, found.kind) == (line, f"twol-{kind}")
    assert said in str(found)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("ö ä", "ö ä \u200c a\u0308 \u0301"),
        ("k l ;", "k l ;\nVowel = Vowel ä ;\nUnused = x y ;"),
        ("%{A%}:e <=>", "%{A%}:i <=>"),
    ],
)
def test_what_is_meant_gets_no_warning(old, new):
    assert edited(old, new).warnings() == []


def test_conflict_has_an_example():
    rules = rules_with('"One" a:b <= b _ ;\n"Same" a:b <= b _ b ;\n"Other" a:0 <= b _ .#. ;')
    assert list(map(str, rules.compile()[1])) == [
        'aaa.twol:5: warning: the rule "Other" demands a:0 where "One" on line 3 demands a:b'
        " [twol-conflict]\n"
        "  a word like this gets no form at all: .#. b _ .#.\n"
        "  narrow one rule's context, or list the other's after \"except\""
    ]
    assert rules.compile(resolve_left=True)[1] == []


@pytest.mark.parametrize(
    ("context", "limit"),
    [
        ("[" * 100_000, "200 levels of nesting"),
        ("~" * 100_000, "200 levels of nesting"),
        ("a^99999999999999 _ ;", "1000 repeats"),
        ("[[a^1000]^1000]^1000 _ ;", "(200000 states|1000000000 steps of work)"),
        ("a ?^30 _ ;", "200000 states"),
        ("_ ; where " + "".join(f"V{n} in (a b) " for n in range(40)) + ";", "1000000 symbols"),
        (" ".join(f"s{n}" for n in range(10_001)) + " _ ;", "10000 pairs"),
    ],
    ids=range(7),
)
def test_limits(context, limit):
    with pytest.raises(BuildError, match=f"aaa.twol:3: error: .* limit of {limit}"):
        rules_with(f'"x" a:b <=> {context}').compile()


def test_long_flat_rules_need_no_deep_stack():
    assert rules_with(f'"x" a:b <=> {"a | " * 20_000} b _ ;').compile()[0].startswith(b"HFST")


def test_what_hfst_twolc_mangles_is_left_to_it():
    with pytest.raises(core.NotCovered, match='the symbol "a b"'):
        rules_with('"x" a:b <=> a% b _ ;').compile()


def test_alphabet(tmp_path):
    (tmp_path / "a.twol").write_bytes(b"\xef\xbb\xbf" + SOURCE.replace("\n", "\r\n").encode())
    assert twol.alphabet(tmp_path / "a.twol") == ({*"aeklöä>", "{A}"}, {*"aeklöä"})


@pytest.mark.parametrize("code", ["kaz", "tat"])
def test_real_rules_have_no_errors(corpus, code):
    rules = twol.load(corpus / f"apertium-{code}/apertium-{code}.{code}.twol")
    assert len(core.read_hfst(rules.compile()[0])) > 25
