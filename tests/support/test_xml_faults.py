"""Tags that do not match are blamed where the slip is."""

import pytest

from apertium_build.support.errors import BuildError
from apertium_build.support.xml import parse_xml

TEXT = """<modes>
  <mode name="a>b"> <!-- <pipeline> -->
    <pipeline>
      <program/>
    </pipeline>
  </mode>
  <mode>
  </mode>
</modes>
"""


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("    <pipeline>", "<pipelin>", 3, "did you mean <pipeline>?"),
        ("    <pipeline>", "<Pipeline>", 3, "did you mean <pipeline>?"),
        ("</pipeline>", "</pipelin>", 5, "did you mean </pipeline>?"),
        ("</modes>", "</mode>", 9, "did you mean </modes>?"),
        ("</pipeline>", "", 3, "<pipeline> is still open at line 6"),
        ("<program/>", "<program>", 4, "end it with />"),
        ("</mode>", "", 2, "<mode> is still open at line 9"),
        ("    <pipeline>", "", 5, "</pipeline> has no start"),
        ("<mode>", "", 8, "</mode> has no start"),
    ],
)
def test_the_line_and_the_mend(old, new, line, words):
    with pytest.raises(BuildError) as caught:
        parse_xml(TEXT.replace(old, new, 1).encode(), "modes.xml")
    assert str(caught.value).startswith(f"modes.xml:{line}: error: this is not well-formed XML")
    assert words in str(caught.value)
