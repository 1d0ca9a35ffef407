"""Findings in a file that a script wrote are moved to the lines that the user typed."""

import pytest

from apertium_build.package.model import Rule
from apertium_build.steps.origins import in_users_files
from apertium_build.support.errors import warning

ENTRIES = 20_000


def entry(number, first_line):
    return f'{first_line}\n<i>word{number}</i>\n<par n="noun"/>\n</e>\n'


@pytest.mark.parametrize("typed_start", ['<e r="LR">', '<e r="LR" alt="x">'])
def test_many_findings_among_many_like_lines(tmp_path, typed_start):
    """The script drops every third entry. A line has too many twins to try them all."""
    typed, made = tmp_path / "x.metadix", tmp_path / "x.dix"
    kept = [number for number in range(ENTRIES) if number % 3]
    typed.write_text("".join(entry(number, typed_start) for number in range(ENTRIES)))
    made.write_text("".join(entry(number, '<e r="LR">') for number in kept))
    rules = {made: Rule("Command", (made,), (typed,), {})}
    chosen = range(0, len(kept), 7)
    found = in_users_files((warning("odd", "", made, 4 * at + 1) for at in chosen), rules.get)
    assert [(each.path, each.line) for each in found] == [
        (typed, 4 * kept[at] + 1) for at in chosen
    ]


def test_a_rewritten_line_is_not_taken_for_its_new_twin(tmp_path):
    typed, made = tmp_path / "x.metadix", tmp_path / "x.dix"
    typed.write_text(entry(0, "<e>") + entry(1, '<e alt="x">'))
    made.write_text(entry(0, "<e>") + entry(1, "<e>"))
    rules = {made: Rule("Command", (made,), (typed,), {})}
    found = in_users_files([warning("odd", "", made, line) for line in (1, 5)], rules.get)
    assert [each.line for each in found] == [1, 5]


def test_a_line_of_a_paradigm_stays_in_its_paradigm(tmp_path):
    """The paradigms hold the same lines, and the script drops one of them."""
    typed, made = tmp_path / "x.metadix", tmp_path / "x.dix"
    body = "".join(entry(number, "<e>") for number in range(30))
    paradigms = [f'<pardef n="{name}">\n{body}</pardef>\n' for name in "abc"]
    typed.write_text("".join(paradigms))
    made.write_text("".join(paradigms[1:]))
    rules = {made: Rule("Command", (made,), (typed,), {})}
    (found,) = in_users_files([warning("odd", "", made, 62)], rules.get)
    assert (found.path, found.line) == (typed, 62 + paradigms[0].count("\n"))
