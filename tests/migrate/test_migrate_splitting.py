"""Which parts of a recipe become builder calls."""

import pytest

from apertium_build.migrate.builders import builder_call, lines_of
from apertium_build.migrate.makefile import Recipe
from apertium_build.migrate.splitting import Splitter
from apertium_build.steps import STEPS

MIGRATED = {step.name for step in STEPS if step.command} - {
    "CheckAnaphora",
    "Metalrx",
    "LearnedLrxComp",
    "WeightedRtxComp",
}


def split(text, sources="a", taken=(), splitter=None, target="out"):
    """Each rule as (builder, targets, sources, options or lines)."""
    splitter = splitter or Splitter(lambda name: name in taken, set())
    recipe = Recipe(target, tuple(sources.split()), tuple(text.split("\n")))
    return [
        (each.builder, " ".join(each.targets), " ".join(each.sources), each.lines or each.options)
        for each in splitter.statements(recipe)
    ]


def test_a_preprocessed_dictionary_gets_the_compiler():
    recipe = "awk -f x.awk a | sort > .deps/b.dix\nlt-comp -m rl .deps/b.dix out\nrm .deps/b.dix"
    assert split(recipe, "a x.awk included.awk") == [
        (
            "Command",
            ".deps/b.dix",
            "a x.awk included.awk",
            ("awk -f ${SOURCES[1]} ${SOURCES[0]} | sort > $TARGET",),
        ),
        ("LtComp", "out", ".deps/b.dix", {"direction": "rl", "LTCOMPFLAGS": "-m"}),
    ]


def test_an_unknown_program_is_taken_to_write_what_the_compiler_reads():
    first, second = split("./convert a /tmp/b.dix && lt-comp lr /tmp/b.dix out")
    assert first == ("Command", ".deps/out.convert.dix", "a", ("./convert $SOURCE $TARGET",))
    assert second[2] == ".deps/out.convert.dix"


def test_a_scratch_file_does_not_take_the_name_of_another_rule():
    rules = split("sort a > .deps/b.dix\nlt-comp lr .deps/b.dix out", taken=[".deps/b.dix"])
    assert rules[0][1] == rules[1][2] == ".deps/out.sort.dix"


def test_compiling_and_trimming_become_two_builders():
    rules = split("lt-comp lr a .deps/b.bin\nlt-trim -s x@standard .deps/b.bin c out", "a c")
    assert rules == [
        ("LtComp", ".deps/b.bin", "a", {"direction": "lr"}),
        ("Trim", "out", ".deps/b.bin c", {"trim": "lttoolbox", "TRIMFLAGS": "-s x@standard"}),
    ]


@pytest.mark.parametrize(
    "recipe",
    [
        "lt-comp lr a out\n./patch out",
        "lt-comp lr a b.bin\ngzip b.bin\nmv b.bin.gz out",
        "lt-comp lr a b.bin\n./pack 'from b.bin' > out",
        "./first a b.txt c.dix\nlt-comp lr c.dix d.bin\n./last b.txt d.bin > out",
        "./edit a\nlt-comp lr a out",
        "cd sub && lt-comp lr a out",
        "sort a > b.dix\nlt-comp --unheard-of lr b.dix out",
    ],
)
def test_a_recipe_stays_whole_if_its_files_cannot_be_followed(recipe):
    assert [rule[:2] for rule in split(recipe)] == [("Command", "out")]


@pytest.mark.parametrize(
    ("recipe", "builder", "options"),
    [
        (
            "cat a | grep -v X | hfst-lexc -A -W -o out",
            "HfstLexc",
            {"omit": ["X"], "HFSTLEXCFLAGS": "-A"},
        ),
        ("lsx-comp -v north rl a out", "LsxComp", {"direction": "rl", "LSXCOMPFLAGS": "-v north"}),
        ("hfst-invert a | hfst-fst2fst -f olw -o out", "HfstOptimise", {"invert": True}),
        ("apertium-validate-crx a\napertium-compile-caps a out", "CrxComp", {}),
        ("hfst-fst2txt a | gzip -9 -c -n > out", "HfstPrint", {}),
    ],
)
def test_one_builder_takes_a_tools_flags_and_its_usual_neighbours(recipe, builder, options):
    assert split(recipe) == [(builder, "out", "a", options)]


@pytest.mark.parametrize(
    "recipe", ["hfst-fst2fst -t a -o out", "hfst-fst2txt a > out", "gzip < a > out"]
)
def test_no_builder_stands_for_another_format(recipe):
    assert split(recipe)[0][0] == "Command"


@pytest.mark.parametrize(
    "step", [step for step in STEPS if step.name in MIGRATED], ids=lambda s: s.name
)
def test_a_builders_own_command_is_recognised_as_that_builder(step):
    sources = ("a", "b")[: step.sources[0]]
    lines = lines_of(step.name, {}, sources, "out")
    assert builder_call(Recipe("out", sources, tuple(lines))).builder == step.name


def test_a_pipeline_of_hfst_tools_leaves_only_the_unknown_one_to_a_command():
    recipe = "hfst-union a b | hfst-minimise | hfst-invert | hfst-realign | hfst-fst2fst -O -o out"
    assert split(recipe, "a b") == [
        ("HfstUnion", ".deps/out.union.hfst", "a b", {"invert": True, "minimise": True}),
        (
            "Command",
            ".deps/out.realign.hfst",
            ".deps/out.union.hfst",
            ("hfst-realign < $SOURCE > $TARGET",),
        ),
        ("HfstOptimise", "out", ".deps/out.realign.hfst", {"weighted": False}),
    ]


def test_two_recipes_share_the_step_that_both_begin_with():
    splitter, start = Splitter(lambda name: False, set()), "hfst-compose -F -1 a -2 b"
    first = split(f"{start} | hfst-fst2fst -w -o out", "a b", splitter=splitter)
    second = split(f"{start} | hfst-fst2txt | gzip > x.gz", "a b", splitter=splitter, target="x.gz")
    assert first[0] == ("HfstCompose", ".deps/out.compose.hfst", "a b", {"HFSTCOMPOSEFLAGS": "-F"})
    assert second == [("HfstPrint", "x.gz", ".deps/out.compose.hfst", {})]
