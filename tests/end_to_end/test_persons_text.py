"""Every command that rewrites a person's file changes only the lines that it is about."""

import json
import random
import re
from collections import Counter

import pytest
from helpers.commands import cli, scons
from helpers.daily import BIDIX, CAT, CAT_DIX, ENG, PAIR, SECTION, commit, examples
from helpers.tiny import edit, write

from apertium_build.learn.selection.missing_stage import add_selection_stage
from apertium_build.pipeline.stages import Pipeline
from apertium_build.testing.accept import add_tests

pytestmark = pytest.mark.slow

WAYS = [
    ("utf-8", "", "\r\n"),
    ("utf-8", "\ufeff", "\n"),
    ("utf-16-le", "\ufeff", "\r\n"),
    ("utf-16-be", "\ufeff", "\n"),
    ("utf-8", "", "\r"),
]
TESTS = (
    "Input\tExpected\tNotes\n"
    'the dog \t wrong \t"a note,\non two lines"\t\n'
    "# the boy\tel xiquet\n"
    "the house\t\t\n"
    "the red house\tla casa vermella\t½ sure"
)
NOTE = "kept by a person, é"
REPEATED = '<e lm="gos"><i>gos</i><par n="gos__n"/></e>'


def with_notes(path, chance):
    """Its text with comments, blank lines and trailing spaces at random places."""
    lines = path.read_text("utf-8").split("\n")
    is_xml = lines[0].startswith("<")
    for at in sorted(chance.sample(range(1, len(lines)), min(6, len(lines) - 1)), reverse=True):
        if is_xml and lines[at].lstrip().startswith(("<e", "<program", "<rule")):
            lines.insert(at, f"\t <!-- {NOTE} {at} -->  \n")
        elif "baseline" in path.name:
            lines.insert(at, f"#\t{NOTE} {at} ")
        elif path.name.endswith("expected.txt") and not lines[at].startswith("[/"):
            lines.insert(at, f"{NOTE} {at}")
    return "\n".join(lines)


class Files:
    """The files of the three packages, each saved in a way of its own."""

    def __init__(self, top, chance):
        kinds = ("*.dix", "*.t1x", "*.rlx", "modes.xml", "test/*.tsv", "test/*-*.txt")
        paths = (
            path for name in (ENG, CAT, PAIR) for kind in kinds for path in (top / name).glob(kind)
        )
        self.ways = {path: chance.choice(WAYS) for path in sorted(paths)}
        for path, (encoding, mark, end) in self.ways.items():
            path.write_bytes((mark + with_notes(path, chance).replace("\n", end)).encode(encoding))

    def lines(self):
        found = {}
        for path, (encoding, mark, end) in self.ways.items():
            text = path.read_bytes().decode(encoding)
            assert text.startswith(mark), path
            found[path] = text.removeprefix(mark).split(end)
            assert not re.search("[\r\n\ufeff]", "".join(found[path])), path
        return found

    def check(self, command, about):
        """Lines that do not match `about` stay, in their order. Some that do must change."""
        before = self.lines()
        command()
        after = self.lines()
        assert before != after
        for path, lines in before.items():
            old, new = (
                [line for line in each if not re.search(about, line)]
                for each in (lines, after[path])
            )
            assert new in (old, [*old, ""]), path
            assert Counter(re.findall(rf"{NOTE} \d+|½ sure|a note,", "".join(lines))) == Counter(
                re.findall(rf"{NOTE} \d+|½ sure|a note,", "".join(after[path]))
            )


@pytest.mark.parametrize("seed", [1, 2])
def test_all_else_survives_byte_for_byte(tmp_path, seed):
    top = examples(tmp_path, TESTS)
    pair = top / PAIR
    write(pair / "test/tests.json", json.dumps({"a": {"input": "a-input.txt", "mode": "eng-cat"}}))
    write(pair / "test/a-input.txt", "the garden\nthe boy # a comment\nthe girl\n")
    edit(top / CAT_DIX, REPEATED, f"{REPEATED}\n    {REPEATED}")
    edit(top / BIDIX, "<r>noi<", "<r>nen<")
    scons(pair, "test", "--accept", "test/a-input.txt", "lint", "testvoc", "--update-baseline")
    edit(top / BIDIX, "<r>nen<", "<r>noi<")
    edit(top / BIDIX, "<r>jardí<", "<r>hort<")
    edit(top / BIDIX, SECTION, SECTION + "\n")
    files = Files(top, random.Random(seed))
    for name in (ENG, CAT, PAIR):
        commit(top / name)

    def selection():
        pipeline = Pipeline.load(pair, "cat-eng")
        add_selection_stage(pipeline, pipeline.find("transfer")).apply()

    check, words = files.check, "nen|noi|jardí|hort|boy<|garden<"
    check(lambda: scons(pair, "test", "--accept"), f"^the (dog|house) ?\t|{words}")
    check(lambda: add_tests(pair, "eng-cat", {"a dog": "un gos"}), "^a dog\t")
    check(lambda: scons(pair, "lint", "testvoc", "--update-baseline"), words)
    check(lambda: scons(top / CAT, "lint", "--fix"), '"gos"')
    check(lambda: cli("add", "table", "taula", "--like", "house", "casa", cwd=pair), "table|taul")
    check(lambda: cli("rename", "lemma", "gos", "ca", "--no-check", cwd=top / CAT), r"\b(gos|ca)\b")
    check(lambda: cli("rename", "tag", "adj", "a1", "--no-check", cwd=top / CAT), r"\b(adj|a1)\b")
    check(selection, "lrx-proc")
