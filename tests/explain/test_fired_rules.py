"""The rules that `trace` names, from the real programs' traces."""

import json
from pathlib import Path

import pytest
from helpers.commands import REPO, cli, copy_sources, run
from helpers.tiny import edit, write

from apertium_build.explain.fired_rules import rules_fired
from apertium_build.pipeline.stages import Pipeline, Stage
from apertium_build.pipeline.traces import trace_each, trace_units
from apertium_build.plan.building import bring_up_to_date


@pytest.fixture(scope="module")
def eng_spa(tmp_path_factory):
    folder = tmp_path_factory.mktemp("eng-spa")
    for name in ("languages/apertium-eng", "languages/apertium-spa", "pairs/apertium-eng-spa"):
        pair = copy_sources(REPO / "examples" / name, folder / name)
    eng = folder / "languages/apertium-eng"
    edit(eng / "apertium-eng.eng.rlx", "SELECT Inf IF (-1 (>>>)) ;", "INCLUDE more.rlx ;")
    write(eng / "more.rlx", "\n\nSELECT:first Inf\n  IF (-1 (>>>)) ;\n")
    return bring_up_to_date(pair)


def line_of(path, number):
    return Path(path).read_text("utf-8").split("\n")[number - 1].strip()


def fired(built, mode, text):
    pipeline = Pipeline.load(built.root, mode)
    (trace,) = trace_each(pipeline, [text])
    rules = rules_fired(pipeline, trace, built.packages)
    return {
        step.role: [(each.path.name, line_of(each.path, each.line), each.words) for each in some]
        for step, some in zip(trace.steps, rules, strict=True)
        if some
    }


def test_grammar_selection_and_recursive_rules(eng_spa):
    rules = fired(eng_spa, "eng-spa", "take the book to the garden. the dogs take an apple")
    assert rules["disambiguation"] == [
        ("more.rlx", "SELECT:first Inf", "take"),
        ("apertium-eng.eng.rlx", "REMOVE Inf IF (-1 Subject) ;", "take"),
    ]
    # Both rules match the first "take", and only the heavier one fires.
    assert [line for _, line, _ in rules["lexical selection"]] == [
        '<rule weight="2" c="to take something to a place">',
        '<rule weight="1">',
    ]
    used = {words: line for _, line, words in rules["transfer"]}
    assert used["the book to the garden"].startswith("det %Noun PP {")
    assert used["to the garden"].startswith("PP -> pr NP")
    assert not {"the", "the book"} & used.keys()  # These were parsed, and then given up.


def test_only_the_longest_match_of_chunking_transfer_is_named(eng_spa):
    answer = cli("trace", "spa-eng", "la casa roja", "--json", cwd=eng_spa.root / "test").stdout
    (transfer,) = (each for each in json.loads(answer)["stages"] if each["stage"] == "transfer")
    (rule,) = transfer["rules"]
    assert line_of(rule["path"], rule["line"]).startswith('<rule comment="la casa roja')
    assert (rule["words"], transfer["errors"]) == ("el casa rojo", "")


@pytest.mark.parametrize("program", ["interchunk", "postchunk"])
def test_the_later_stages_of_chunking(tmp_path, program):
    is_last = program == "postchunk"
    category = '<cat-item name="nom"/>' if is_last else '<cat-item tags="NP"/>'
    clip = '<clip pos="1" part="whole"/>'
    out = f"<lu>{clip}</lu>" if is_last else f"<chunk>{clip}</chunk>"
    write(
        tmp_path / "a.t2x",
        f'<{program}><section-def-cats><def-cat n="a">{category}</def-cat></section-def-cats>\n'
        '<section-rules>\n<rule comment="keep"><pattern><pattern-item n="a"/></pattern>'
        f"<action><out>{out}</out></action></rule></section-rules></{program}>",
    )
    run("apertium-preprocess-transfer", "a.t2x", "a.bin", cwd=tmp_path)
    pipeline = Pipeline(tmp_path, "a", (Stage.of(f"apertium-{program} a.t2x a.bin"),))
    trace = trace_units(pipeline, "^nom<NP>{^big<adj>$ ^dog<n>$}$ ^verb<V>{^run<v>$}$")
    assert rules_fired(pipeline, trace, []) == [
        [(tmp_path / "a.t2x", 3, "rule 1 (keep)", "big dog")]
    ]


def test_a_grammar_that_vislcg3_reads_as_text(tmp_path):
    write(tmp_path / "a.rlx", 'DELIMITERS = "<.>" ;\nSECTION\nREMOVE:no-verb (v) ;\n')
    pipeline = Pipeline(tmp_path, "a", (Stage.of("vislcg3 -g a.rlx"),))
    trace = trace_units(pipeline, '"<dogs>"\n\t"dog" n pl\n\t"dog" v pres')
    assert rules_fired(pipeline, trace, []) == [
        [(tmp_path / "a.rlx", 3, "REMOVE:no-verb (v) ;", "dogs")]
    ]
