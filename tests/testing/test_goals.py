"""Goals, and the other text of a .tsv that accepting must keep."""

import pytest
from helpers.daily import commit
from helpers.sed_modes import sed_package, statuses
from helpers.tiny import write

from apertium_build.testing.accept import accept, add_tests
from apertium_build.testing.results import describe
from apertium_build.testing.suite import run_tests

HEAD = "# apertium-build tests 2\n"


@pytest.fixture
def root(tmp_path):
    return sed_package(tmp_path)


def accepted(root, text=None):
    if text is not None:
        write(root / "test/odd.tsv", text)
    accept(root, run_tests(root))
    return (root / "test/odd.tsv").read_text("utf-8")


def test_a_goal_is_counted_apart_then_announced_and_then_becomes_a_test(root):
    write(root / "test/odd.tsv", HEAD + "cat\tgat\nfish\tpeix\tfrom a book\tgoal\n")
    assert describe("a", run_tests(root)) == "a: 1 of 1 tests pass; 0 of 1 goal reached"
    assert accepted(root).endswith("fish\tpeix\tfrom a book\tgoal\n")
    write(root / "second.sed", "s/fish/peix/\n")
    assert "odd.tsv:3: goal reached: fish -> peix" in describe("a", run_tests(root))
    assert accepted(root) == HEAD + "cat\tgat\nfish\tpeix\tfrom a book\n"


def test_in_format_1_the_word_goal_is_only_a_note(root):
    write(root / "test/odd.tsv", "fish\tpeix\tgoal\n")
    (result,) = run_tests(root)
    assert result.is_failure
    assert HEAD.strip() in result.explanation()
    commit(root)
    assert accepted(root) == HEAD + "fish\tpeix\tgoal\n"


def test_only_an_expectation_that_passed_or_is_committed_is_replaced(root):
    write(root / "test/odd.tsv", "# apertium-build tests 1\nbird\tau\ndog\tca\n")
    commit(root)
    write(root / "test/odd.tsv", "# apertium-build tests 1\nbird\tau\ndog\tgos\t\t\ncat\tgat\n")
    run_tests(root)
    write(root / "first.sed", "s/cat/mix/\n")
    assert accepted(root) == HEAD + "bird\tbird\ndog\tgos\tgoal\t\ncat\tmix\n"
    assert statuses(root) == ["passed", "goal", "passed"]


def test_a_new_expectation_of_an_input_that_once_passed_is_kept(root):
    accepted(root, "cat\n")
    assert accepted(root, "cat\tmix\n") == HEAD + "cat\tmix\tgoal\n"


def test_a_named_test_gets_todays_output_beside_its_goal(root):
    write(root / "test/odd.tsv", "cat\tmix\ndog\tca")
    results = run_tests(root)
    (change,) = accept(root, results[:1], results[:1]).changed
    assert (change.outcome, change.line) == ("kept and recorded", 2)
    assert [each.line for each in add_tests(root, "odd", {"dog": "goç"})] == [4]
    text = HEAD + "cat\tmix\tgoal\ncat\tgat\ndog\tca\tgoal\ndog\tgoç\n"
    assert (root / "test/odd.tsv").read_text("utf-8") == text
    write(root / "first.sed", "s/cat/mix/\n")
    assert statuses(root) == ["reached", "passed", "goal", "passed"]


def test_the_format_line_leaves_the_encoding_line_in_force(root):
    head = "# tests\n# -*- coding: latin-1 -*-\n"
    (root / "test/odd.tsv").write_bytes(f"{head}dog\tgós\n".encode("latin-1"))
    accept(root, run_tests(root))
    assert (root / "test/odd.tsv").read_text("latin-1") == f"{head}{HEAD}dog\tgós\tgoal\n"
    assert statuses(root) == ["goal"]


@pytest.mark.parametrize(
    "text",
    [
        "# dogs\thounds\ncat\tgat\n",
        "#dogs\thounds\ncat\tgat\n",
        "#\tChecked twice\ncat\tgat\n",
        "Input\tExpected output\tNotes\ncat\tgat\n",
        "English\tCatalan\ncat\tgat\n",
        'cat\tgat\t"one note,\non ""two"" lines"\tmore\ndog\tgoç\n',
        '"# a comment,\non two lines"\t\ncat\tgat\n',
    ],
)
def test_what_is_no_test_is_not_written_over_even_if_committed(root, text):
    write(root / "second.sed", "s/dog/goç/; s/English/*&/\n")
    write(root / "test/odd.tsv", text)
    commit(root)
    assert accepted(root) == text


def test_padding_expects_nothing_but_one_tab_expects_no_output(root):
    write(root / "test/odd.tsv", "cat\t\t\ndog\t\n")
    assert statuses(root) == ["new", "failed"]
    write(root / "test/odd.tsv", "# two columns\t\ndog\t\n")
    assert statuses(root) == ["new"]
    assert accepted(root, "cat\t\t\n") == "cat\tgat\t\n"


@pytest.mark.parametrize("left", ["cat gat\ndog goç\n", "cat\ndog\n", "", "# nothing\n"])
def test_a_file_that_lost_its_expected_outputs_does_not_pass(root, left):
    write(root / "test/odd.tsv", "cat\tgat\ndog\tgoç\n")
    commit(root)
    write(root / "test/odd.tsv", left)
    assert statuses(root) == ["error"]


def test_lines_that_are_really_new_pass(root):
    write(root / "test/odd.tsv", "yes, a cat\n1,5 dogs; no more\n")
    assert statuses(root) == ["new", "new"]
