"""Words that come out wrong without an @ or a #, and right ones that hold these signs."""

import pytest
from helpers.commands import cli, scons, translate
from helpers.tiny import edit, write

from apertium_build.explain.why.answer import ask
from apertium_build.pipeline.direction import Direction
from apertium_build.pipeline.stages import Pipeline
from apertium_build.pipeline.traces import first_mark, trace_each
from apertium_build.plan.building import bring_up_to_date
from apertium_build.project.dictionaries import source_of
from apertium_build.testing.results import describe
from apertium_build.testing.suite import run_tests
from apertium_build.testing.testvoc.analyses import Sampling
from apertium_build.testing.testvoc.baseline import Known, read_baseline
from apertium_build.testing.testvoc.run import run_testvoc
from apertium_build.testing.testvoc.wording import describe as describe_testvoc

ADVERB = '<s n="adv"/>'
# Each English word, the bidix's two sides for it, and the forms that Catalan generates.
WORDS = {
    "twice": ("twice", "dues", ["dos", "dues"]),
    "leaky": ("leaky", "ev", ["evl{A}r"]),
    "joint": ("joint", "junt", ["junt&gt;s"]),
    "gone": ("gone", "fora", ["fora"]),
    "C#": ("C#", "C#", ["C#"]),
    "sharp": ("sharp", "dièsi", ["#"]),
    "at": ("at", "arrova", ["@"]),
    "@": ("@", "@", ["@"]),
    "#tag": ("#tag", "#eti", ["#eti"]),
    "andor": ("andor", "io", ["i/o"]),
    "padded": ("padded<b/>", "ple", ["ple"]),
    "hidden": ("hid\u200bden", "ple", ["ple"]),
    "copy": ("c\u043epy", "ple", ["ple"]),
    "beyond": ("beyond", "enlla\u0300", []),
}
RULES = """
<rule><pattern><pattern-item n="gone"/></pattern>
  <action><out><lu><clip pos="2" side="tl" part="whole"/></lu></out></action></rule>
<rule><pattern><pattern-item n="tailed"/></pattern>
  <action><out><lu><clip pos="1" side="tl" part="whole"/></lu></out></action></rule>
</section-rules>"""
CATEGORIES = """<def-cat n="gone"><cat-item lemma="gone" tags="adv"/></def-cat>
<def-cat n="tailed"><cat-item lemma="far# off" tags="adv"/></def-cat></section-def-cats>"""


def entry(left, right):
    return f"<e><p><l>{left}</l><r>{right}</r></p></e>\n"


@pytest.fixture(scope="module")
def odd(module_pair):
    pair = module_pair
    eng = entry("far<b/>off", f"far{ADVERB}<g><b/>off</g>") + entry("mute", f"mute{ADVERB}")
    cat = entry("molt<b/>lluny", f"molt{ADVERB}<g><b/>lluny</g>") + entry("enllà", f"enllà{ADVERB}")
    bidix = entry(f"far<g><b/>off</g>{ADVERB}", f"molt<g><b/>lluny</g>{ADVERB}")
    bidix += f'<e r="LR"><p><l>mute{ADVERB}</l><r/></p></e>\n'
    for word, (left, right, forms) in WORDS.items():
        eng += entry(word, word + ADVERB)
        bidix += entry(left + ADVERB, right + ADVERB).replace("<e>", '<e r="LR">')
        cat += "".join(entry(form, right + ADVERB) for form in forms)
    for path, entries in {
        pair / "../../languages/apertium-eng/apertium-eng.eng.dix": eng,
        pair / "../../languages/apertium-cat/apertium-cat.cat.dix": cat,
        pair / "apertium-eng-cat.eng-cat.dix": bidix,
    }.items():
        text = path.read_text("utf-8").replace("</section>", f"{entries}</section>", 1)
        if '<sdef n="adv"' not in text:
            text = text.replace("</sdefs>", '<sdef n="adv"/></sdefs>')
        write(path, text)
    edit(pair / "apertium-eng-cat.eng-cat.t1x", "</section-rules>", RULES)
    edit(pair / "apertium-eng-cat.eng-cat.t1x", "</section-def-cats>", CATEGORIES)
    return bring_up_to_date(pair)


@pytest.fixture(scope="module")
def direction(odd):
    return Direction.of(Pipeline.load(odd.root, "eng-cat"))


@pytest.fixture(scope="module")
def checked(odd, direction):
    return run_testvoc(direction, source_of(direction.path(direction.bidix), []), Sampling())


@pytest.fixture(scope="module")
def answer(odd, direction):
    return ask(direction.pipeline, " . ".join([*WORDS, "far off", "mute"]), lambda: odd.packages)


def in_order(text):
    """Versions of lt-proc list two forms in different orders."""
    return text.replace("dues/dos", "dos/dues")


def word_in(answer, text):
    return next(word for word in answer.words if word.word == text)


def test_testvoc_finds_each_kind_and_spares_the_right_words(odd, checked):
    assert translate(odd.root, "eng-cat", "C# sharp at andor") == "C# # @ i/o"
    assert sorted(checked.failures) == [
        ("#", "beyond<adv>"),
        ("#", "far<adv># off"),
        ("deleted", "gone<adv>"),
        ("leak", "joint<adv>"),
        ("leak", "leaky<adv>"),
        ("two-forms", "twice<adv>"),
    ]
    text = in_order(describe_testvoc(checked, Known()))
    assert "twice<adv>: 1 generated in more than one form\n      twice<adv> -> dos/dues" in text
    assert "index >= limit" in text


@pytest.mark.slow
def test_a_released_baseline_lists_the_later_kinds_until_it_is_renewed(odd, checked):
    path = odd.root / "test/testvoc-baseline.txt"
    old = "eng-cat\t#\tbeyond<adv>\neng-cat\t#\tfar<adv># off\n"
    write(path, f"# apertium-build testvoc-baseline 1\n{old}")
    output = scons(odd.root, "testvoc", "eng-cat").output
    assert "none fails, besides 2 in the baseline" in output
    assert "4 are wrong in ways that the baseline is too old to record" in output
    assert "gone<adv>: 1 deleted by transfer" in output

    scons(odd.root, "testvoc", "eng-cat", "--update-baseline")
    known = read_baseline(path)
    assert known["eng-cat"] == Known(set(checked.failures))
    assert ("leak", "any<n>") in known["cat-eng"]


@pytest.mark.parametrize(
    ("text", "status", "cause", "said"),
    [
        ("twice", "two-forms", "two-forms", '"dos/dues"; mark all but one r="LR"'),
        ("leaky", "leak", "leak", '"evl{A}r"'),
        ("gone", "deleted", "deleted", "the transfer stage"),
        ("far off", "not-generated", "misplaced-tail", "wants molt<adv># lluny"),
        ("padded", "trimmed", "invisible-difference", 'an extra space after "padded"'),
        ("hidden", "trimmed", "invisible-difference", "zero width space (U+200B)"),
        ("copy", "trimmed", "invisible-difference", "cyrillic small letter o (U+043E) in place"),
        ("beyond", "not-generated", "invisible-difference", "an accent joined to its letter"),
    ],
)
def test_why_names_the_fault(answer, text, status, cause, said):
    word = word_in(answer, text)
    (finding,) = word.findings
    assert (word.status, finding.cause) == (status, cause)
    assert said in in_order(finding.message)
    assert finding.entries or cause == "deleted"
    assert not finding.entry_to_add


@pytest.mark.parametrize("text", ["C#", "sharp", "at", "@", "#tag", "andor", "mute"])
def test_why_blames_no_right_word(answer, text):
    assert (word_in(answer, text).status, word_in(answer, text).findings) == ("translated", [])


def test_trace_takes_no_spelling_for_a_mark(direction):
    (trace,) = trace_each(direction.pipeline, ["#tag C# @"])
    assert not first_mark(trace.steps)


@pytest.mark.parametrize(
    ("analysis", "status", "output"),
    [
        ("house<n><pl>", "translated", "cases"),
        ("^twice<adv>$", "two-forms", "dos/dues"),
        ("far<adv># off", "not-generated", "#molt# lluny"),
        ("fish<n><pl>", "trimmed", "@fish"),
        ("blorp<n><pl>", "unknown", "@blorp"),
    ],
)
def test_why_takes_an_analysis(odd, direction, analysis, status, output):
    answer = ask(direction.pipeline, analysis, lambda: odd.packages)
    assert ([word.status for word in answer.words], in_order(answer.output)) == ([status], output)


@pytest.mark.slow
def test_what_a_stage_prints_is_shown_and_text_may_start_with_a_dash(odd):
    for command in ("why", "trace"):
        result = cli(command, "--no-build", "-d", odd.root, "eng-cat", "-dog", "-house", "gone")
        assert "-dog -house gone" in result.stdout
        assert "index >= limit" in result.output
    path = odd.root / "test/eng-cat.tsv"
    write(path, "gone\t\ngone\tfora\n")
    passed, failed = run_tests(odd.root, only=[path])
    assert "eng-cat.tsv:1: warning: the transfer stage" in describe("", [passed])
    assert "index >= limit" in failed.explanation()


def test_why_says_to_run_scons_only_if_a_dictionary_is_newer(pair):
    """The analyser lacks words that the bidix has, as when lt-trim loses some."""
    (pair / "eng-cat.automorf.bin").write_bytes((pair / "cat-eng.automorf.bin").read_bytes())
    direction, packages = (
        Direction.of(Pipeline.load(pair, "eng-cat")),
        bring_up_to_date(pair, skip=True).packages,
    )

    def cause(**options):
        return (
            ask(direction.pipeline, "garden", lambda: packages, **options)
            .words[0]
            .findings[0]
            .cause
        )

    assert cause(is_current=False) == "not-compiled"
    (pair / "apertium-eng-cat.eng-cat.dix").touch()
    assert (cause(is_current=False), cause()) == ("out-of-date", "not-compiled")
