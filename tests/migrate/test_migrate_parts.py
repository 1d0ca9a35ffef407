"""Reading configure.ac, the meaning of recipes, and comparing transducers."""

import itertools
import random

import pytest
from helpers import tiny
from helpers.commands import run

from apertium_build.migrate import recipe_equivalence, recipe_terms
from apertium_build.migrate.automaton import Automaton, difference
from apertium_build.migrate.builders import builder_call
from apertium_build.migrate.compare import compare_files
from apertium_build.migrate.makefile import Recipe
from apertium_build.package.configure_ac import CheckedLanguage, read_declaration
from apertium_build.support.errors import BuildError


def declaration(folder, text):
    (folder / "configure.ac").write_text(text)
    return read_declaration(folder)


def test_only_what_configure_insists_on_is_required(tmp_path):
    found = declaration(
        tmp_path,
        """\
AC_INIT([Apertium Toy], dnl the name, (as people say it
        [0.1.0~r12], [], [apertium-aa-bb])
m4_define([needed], [3.3.0])
PKG_CHECK_MODULES(A, apertium >= needed, [], [PKG_CHECK_MODULES(A, apertium-3.2 >= needed)])
PKG_CHECK_MODULES([B], [lttoolbox = 3.7.1 cg3])
PKG_CHECK_MODULES(C, apertium-regtest >= 0.0.1, [], [AC_MSG_WARN([for tests])])
# PKG_CHECK_MODULES(D, hfst-3.2 >= 3.2.0, [
dnl PKG_CHECK_MODULES(E, foma)
AS_IF([test x$spell = xyes], [PKG_CHECK_MODULES([F], [hfstospell >= 0.2])])
if test x$rtx = xyes; then
  PKG_CHECK_MODULES(G, apertium-recursive)
fi
PKG_CHECK_MODULES(H, lexd > 1)
AP_CHECK_LING([2], [giella-bb])
AP_CHECK_LING([1], [apertium-aa], [1.0])
""",
    )
    assert (found.code, found.version) == ("aa-bb", "0.1.0~r12")
    assert found.tools == ["apertium>=3.3.0", "lttoolbox==3.7.1", "cg3", "lexd>1"]
    assert found.languages == [
        CheckedLanguage("1", "apertium-aa", ">=1.0"),
        CheckedLanguage("2", "giella-bb", ""),
    ]


def test_an_old_package_names_itself_to_automake(tmp_path):
    found = declaration(tmp_path, "AC_INIT(modes.xml)\nAM_INIT_AUTOMAKE(apertium-aa, 0.9)\n")
    assert (found.code, found.version) == ("aa", "0.9")


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("AM_INIT_AUTOMAKE\n", "there is no AC_INIT"),
        ("\nAC_INIT([apertium-aa], [1\n", ":2: error: this AC_INIT( is never closed"),
        ('AC_INIT([apertium-a");x("], [1])', "is not the name of an Apertium language or pair"),
        ("AC_INIT(apertium-a-b, 1)\nAP_CHECK_LING(1, ../up)", ":2: error: this AP_CHECK_LING"),
    ],
)
def test_a_faulty_configure_ac_is_explained(tmp_path, text, complaint):
    with pytest.raises(BuildError) as raised:
        declaration(tmp_path, text)
    assert complaint in str(raised.value)


def evaluate(recipe):
    return recipe_terms.evaluate(recipe.split("\n"), "out", recipe_terms.source)


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("lt-comp rl a out a.acx", "apertium-validate-dictionary a && lt-comp rl ./a out"),
        ("cat a | grep -v x | grep -v 'y' > out", "grep -v -e y -e x a >out"),
        ("hfst-invert a | hfst-fst2fst -w -o out", "hfst-invert -v -i a -o b\nmv b out"),
        ("hfst-invert a | hfst-minimise -o out", "hfst-minimize a | hfst-invert --output=out"),
        ("lt-comp -v x rl a out", "apertium-genvdix x a > b\nlt-comp --var=x rl b out"),
        ("cg-comp a out", "if [ ! -d .deps ]; then mkdir .deps; fi\ncg-comp a out\n-javac a"),
        ("hfst-compose -1 a -2 b -o out", "cat b | hfst-compose -1 a -2 - > out"),
        ("cg-comp {aa}/apertium-aa.aa.rlx out", "cp {aa}/aa.rlx.bin out"),
    ],
)
def test_two_spellings_of_one_recipe_mean_the_same(one, other):
    assert evaluate(one) == evaluate(other) is not None


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("lt-comp lr a out a.acx", "lt-comp lr a out"),
        ("lt-comp -v x rl a out", "lt-comp rl a out"),
        ("grep -v x a > out", "grep x a > out"),
        ("hfst-invert a -o out", "hfst-invert a | hfst-minimise -o out"),
        ("lt-comp -v x rl a out", "apertium-genvdix y a > b\nlt-comp -v x rl b out"),
        ("cp a out", "cp a out\n-./tweak out"),
        ("hfst-compose -1 a -2 b -o out", "hfst-compose -1 b -2 a -o out"),
        ("hfst-compose -F -1 a -2 b -o out", "hfst-compose -1 a -2 b -o out"),
        ("cp a out", "cp a out\ncat b >> out"),
        ("cp a out", "cp a out\nsed -i s/x/y/ out"),
        ("cp a out", "cp a out; ./tweak out"),
        ("cp a out", "test -f b && cp a out"),
        ("lt-comp lr a out", "LT_JOBS=yes; lt-comp lr $NAME out"),
    ],
)
def test_recipes_that_may_differ_do_not(one, other):
    assert evaluate(one) not in (None, evaluate(other))


@pytest.mark.parametrize(
    ("step", "is_usual"),
    [("hfst-concatenate -2 any", True), ("hfst-compose -2 any", False), ("hfst-union -2 x", False)],
)
def test_only_the_usual_hfst_recipe_counts_as_trimming(step, is_usual):
    term = evaluate(
        "echo '?*' | hfst-regexp2fst > any\n"
        f"lt-print bidix | hfst-txt2fst | hfst-project -p upper | {step} > starts\n"
        "hfst-compose-intersect -1 analyser -2 starts -o out"
    )
    assert bool(recipe_equivalence.trimming(term)) == is_usual


def random_att(generator):
    """A small acyclic transducer with epsilons, and its paths with their least weights."""
    arcs = [
        (source, generator.randint(source + 1, 4), generator.choice(["a", "b", "@0@"]), weight)
        for source in range(4)
        for weight in generator.choices([0, 0, 0, 1], k=generator.randint(1, 2))
    ]
    paths, pending = {}, [(0, "", 0)]
    for state, word, total in pending:
        if state == 4:
            paths[word] = min(total, paths.get(word, total))
        pending += [(t, word + s.strip("@0"), total + w) for f, t, s, w in arcs if f == state]
    return "".join(f"{f}\t{t}\t{s}\t{s}\t{w}\n" for f, t, s, w in arcs) + "4\n", paths


def test_transducers_differ_exactly_when_their_paths_do():
    generator = random.Random(7)
    samples = [random_att(generator) for _ in range(80)]
    alike = 0
    for (one, old), (other, new) in itertools.combinations(samples, 2):
        found = difference(Automaton([one]), Automaton([other]), limit=100)
        assert bool(found.only_old) == bool(old.keys() - new.keys())
        assert {word for word, _ in found.only_old} <= old.keys() - new.keys()
        assert {word for word, _ in found.only_new} <= new.keys() - old.keys()
        assert any(found) == (old != new)
        alike += old == new and one != other
    assert alike


def test_a_loop_unrolled_is_the_same_loop():
    loop, unrolled = "0\t0\ta\ta\n0\n", "0\t1\ta\ta\n1\t0\ta\ta\n0\n1\n"
    assert not any(difference(Automaton([loop]), Automaton([unrolled]), limit=5))
    even = difference(Automaton([loop]), Automaton([unrolled[:-2]]), limit=5)
    assert even.only_old == [("a", "a")]


@pytest.mark.parametrize(
    ("old", "new", "summary"),
    [
        ('<sdef n="n"/><sdef n="sent"/>', '<sdef n="sent"/><sdef n="n"/>', None),
        ("xyzñ<", "xyz<", "only one has these letters: ñ"),
        ('type="standard"', 'type="inconditional"', "the words differ"),
        ("<e><p><l>cat", '<e w="2"><p><l>cat', "the words differ"),
    ],
)
def test_binaries_are_compared_by_what_the_runtime_makes_of_them(tmp_path, old, new, summary):
    dix = tmp_path / "words.dix"
    tiny.write(dix, tiny.monodix(["cat", "señal"]))
    run("lt-comp", "lr", dix, tmp_path / "old.bin")
    tiny.edit(dix, old, new)
    run("lt-comp", "lr", dix, tmp_path / "new.bin")
    assert (tmp_path / "old.bin").read_bytes() != (tmp_path / "new.bin").read_bytes()
    found = compare_files(tmp_path / "old.bin", tmp_path / "new.bin")
    assert (found and found.summary) == summary


def test_no_builder_call_drops_a_recipes_minimising():
    def call(ending):
        return builder_call(
            Recipe("out", ("a", "b"), (f"hfst-compose-intersect -1 a -2 b {ending}",))
        )

    assert call("-o out").builder == "HfstIntersect"
    assert not call("-o out").options.get("minimise")
    minimising = call("| hfst-minimise -o out")
    assert (minimising.builder, minimising.options) == ("HfstIntersect", {"minimise": True})
