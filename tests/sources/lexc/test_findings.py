"""Each mistake in a lexicon is named at its line, and what is meant passes in silence."""

import pytest

from apertium_build.fst import core
from apertium_build.sources import lexc
from apertium_build.support.errors import BuildError

LEXC = """Multichar_Symbols %<n%> %<adj%> %<pl%> %{A%} %> @P.f.x@ @R.f.x@ @R.f.y@
LEXICON Root
Nouns ;
LEXICON Number
%<n%>: # ;
%<n%>%<pl%>:%>l%{A%}r # ;
LEXICON Nouns
ev Number ;
NEW
kedi Number ;
"""
NEW_LINE = 9


@pytest.fixture
def load(tmp_path):
    def load(new, text=LEXC):
        path = tmp_path / f"{len(list(tmp_path.iterdir()))}.lexc"
        path.write_text(text.replace("NEW", new), encoding="utf-8")
        return lexc.load(path)

    return load


@pytest.mark.parametrize(
    ("new", "severity", "kind", "said"),
    [
        ("big%<adjj%>:big # ;", "warning", "undeclared-symbol", 'did you mean "<adj>"'),
        ("x%<ij%>:x # ;", "warning", "undeclared-symbol", "add %<ij%> to them"),
        ("x:x%{А%} # ;", "warning", "undeclared-symbol", 'did you mean "{A}"'),
        ("@P.f.z@x # ;", "warning", "undeclared-symbol", 'did you mean "@P.f.x@"'),
        ("cat Numbr ;", "warning", "undefined-lexicon", 'did you mean "Number"'),
        ("cat:cat ;", "warning", "undefined-lexicon", "name the next lexicon after it"),
        ("Number\nNouns ;", "warning", "missing-semicolon", 'after "Number"'),
        ("Number :\nNouns ;", "warning", "missing-semicolon", 'after "Number"'),
        ("cat: Number\nNouns ;", "warning", "missing-semicolon", 'after "Number"'),
        ("cafe\u0301 Number ;", "warning", "decomposed-character", 'write "café"'),
        ("ca\u00adt Number ;", "warning", "invisible-character", "U+00AD SOFT HYPHEN"),
        ("a\u00a0b Number ;", "warning", "invisible-character", "NO-BREAK SPACE"),
        ("a\u200cb Number ;", "warning", "invisible-character", "NON-JOINER"),
        ("a@P.f.x@:bc@P.f.x@ # ;", "warning", "one-sided-flag", "@P.f.x@"),
        ("END ;", "warning", "end-as-entry", "left out"),
        ("cat Number", "error", "unfinished-entry", 'the entry "cat" has no ;'),
        ("cat:cat Number ! a pet ;", "error", "unfinished-entry", "no ;"),
        ("ice cream Number ;", "error", "malformed-entry", "a space within it"),
        ("cat Number ;;", "error", "malformed-entry", "too few"),
        ("cat<n>:cat # ;", "error", "unescaped-tag", "write %<n%>"),
        ("<pl>:s # ;", "error", "unescaped-tag", "write %<pl%>"),
        ("a>b # ;", "error", "stray-character", "write %>"),
        ('cat # "a pet ;', "error", "stray-character", "close the quotes"),
        ("cat\x0c # ;", "error", "stray-character", "U+000C"),
        ("<[a | b> # ;", "error", "faulty-expression", '"]" is missing'),
        ("<a . b> # ;", "error", "faulty-expression", '"." needs a %'),
        ('cat # "weight: high" ;', "error", "faulty-weight", "no usable number"),
        ("LEXICON Number", "error", "lexicon-defined-twice", "line 4"),
        ("<" + "[" * 300 + "a" + "]" * 300 + "> # ;", "error", "too-large", "200 levels"),
        ("<a^99999> # ;", "error", "too-large", "10000 repeats"),
        ("<[[a^9999]^9999]> # ;", "error", "too-large", "in one expression"),
        ("<?* a ?^30> # ;", "error", "too-large", "limit"),
    ],
    ids=lambda value: value[:24],
)
def test_a_mistake_is_named_at_its_line(load, new, severity, kind, said):
    (problem,) = lexc.findings(load(new))
    assert (problem.severity, problem.kind, problem.line) == (severity, kind, NEW_LINE)
    assert said in str(problem)


@pytest.mark.parametrize(
    "new",
    [
        "%<%<adj%>:%< # ; %{:%{ # ; a@b.c@ # ;",
        "Number Nouns ;",
        "cat\nNumber ;",
        "café:cafe\u0301 Number ;",
        "а\u0301 Number ;",
        "\u00ad%<n%>:\u00ad # ;",
        "می\u200cرود Number ;",
        "LEXICON Later",
    ],
)
def test_what_is_meant_is_not_reported(load, new):
    assert lexc.findings(load(new)) == []


def test_a_declared_invisible_character_is_meant(load):
    assert lexc.findings(load("a\u00adb # ;", LEXC.replace("%> @", "%> \u00ad @"))) == []


@pytest.mark.parametrize(
    ("text", "kind", "line"),
    [
        ("! Nothing yet\n", "no-lexicon", None),
        ("Multichar_symbols\nch\nLEXICON Root\na # ;\n", "outside-lexicon", 1),
        ("Multichar_Symbols\n<n>\nLEXICON Root\na # ;\n", "unescaped-tag", 2),
        ("Definitions\nV a | e ;\nLEXICON Root\na # ;\n", "malformed-definition", 2),
        ("Definitions\nV = a | ;\nLEXICON Root\na # ;\n", "faulty-definition", 2),
        ("LEXICON Root\na # ;\nb #\n", "unfinished-entry", 3),
    ],
)
def test_mistakes_outside_entries(load, text, kind, line):
    assert [(each.kind, each.line) for each in lexc.findings(load("", text))] == [(kind, line)]


def test_werror_refuses_what_hfst_lexc_does(load):
    lexicon = load("cat%<x%> Numbr ;\nLEXICON Later")
    assert [(each.severity, each.kind) for each in lexc.findings(lexicon, strict=True)] == [
        ("warning", "undeclared-symbol"),
        ("error", "undefined-lexicon"),
        ("error", "unused-lexicon"),
    ]


def test_an_operator_that_only_hfst_has_is_no_mistake(load):
    lexicon = load("<$.a> # ;")
    assert lexc.findings(lexicon) == []
    with pytest.raises(core.NotCovered, match=r"the operator \$\. \(0.lexc:9\)"):
        lexicon.compile()


def test_limits_of_the_whole_lexicon(load):
    with pytest.raises(BuildError, match=r"lexc:9: error: .* limit of 2000 symbols"):
        load(f"{'a' * 2001}:b # ;").compile(align=True)
    chain = "".join(f"LEXICON L{n}\na L{n + 1} ;\nb L{n + 1} ;\n" for n in range(40))
    text = f"LEXICON Root\na Root ;\nb Root ;\na L0 ;\n{chain}LEXICON L40\n# ;\n"
    with pytest.raises(BuildError, match=r"lexc: error: .* limit"):
        load("", text).compile()


@pytest.mark.parametrize(
    ("new", "kind", "line"),
    [
        ("b: Number ;", "empty-surface-form", NEW_LINE),
        ("b:0 Number ;", "empty-surface-form", NEW_LINE),
        ("Number ;", "empty-surface-form", NEW_LINE),
        ("# ;", "empty-surface-form", NEW_LINE),
        ("<a*> Number ;", "empty-surface-form", NEW_LINE),
        ("b:% b Number ;", "leading-space", NEW_LINE),
        ("%<adj%>: Nouns ;", "endless-loop", NEW_LINE),
        ("<a [b:0]+> Number ;", "endless-loop", NEW_LINE),
        ("a More ;\nLEXICON More\nNumber ;\n%<adj%>: More ;", "endless-loop", NEW_LINE + 3),
        ("@P.f.x@@R.f.x@b:@P.f.x@@R.f.x@ Number ;", "empty-surface-form", NEW_LINE),
        ("@P.f.x@@R.f.y@b:@P.f.x@@R.f.y@ Number ;", None, None),
        ("Nouns ;", None, None),
    ],
)
def test_what_lt_proc_cannot_use_is_put_down_to_its_entry(load, new, kind, line):
    lexicon = load(new)
    problem = lexc.unusable_path_problem(
        lexicon.compile().inverted(), "x", lexicon, is_analyser=True
    )
    assert (problem and (problem.kind, problem.line)) == (kind and (kind, line))


def test_a_generator_needs_an_analysis(load):
    lexicon = load(":b # ;")
    problem = lexc.unusable_path_problem(lexicon.compile(), "x", lexicon, is_analyser=False)
    assert (problem.severity, problem.kind, problem.line) == ("error", "empty-analysis", NEW_LINE)


def test_letters_that_the_rules_lack(load):
    lexicon = load("göz:göz Number ;\nön Number ;\nQ:1%-ke # ;\nЯндекс%-de # ;\nkеdi # ;")
    problems = lexc.unknown_letters(lexicon, "x.twol", set("evkdigzlr>"), set("n"))
    assert [(each.line, each.message.split()[0]) for each in problems] == [
        (6, "{A}"),
        (9, "ö"),
        (10, "n"),
        (13, "е"),
    ]
    assert "forbid the word" in problems[2].hint
    assert "CYRILLIC" in problems[3].hint


def test_entries_of_a_lemma_and_of_an_analysis(load):
    lexicon = load("ev%<adj%>:evli # ;\nevet # ;")
    assert [(each.line, each.form) for each in lexicon.entries_of("ev")] == [(8, "ev"), (9, "evli")]
    assert [each.line for each, _ in lexicon.trace([*"ev", "<n>", "<pl>"])] == [3, 8, 6]
    assert lexicon.trace([*"ev", "<pl>"]) == []
    assert lexicon.declared_symbols()["{A}"] == (lexicon.paths[0], 1)
