"""Renewing the testvoc baseline keeps what a person wrote in it."""

from apertium_build.testing.testvoc.baseline import read_baseline, update_baseline

BEFORE = """\
# apertium-build testvoc-baseline 2
# Both spellings are in use.
a-b\ttwo-forms\t*

# Waiting for a paradigm:
a-b\t#\tcat<n><pl>\tasked on the list
a-b\t#\tdog<n><pl>
a-b\t#\temu<n><pl>\trare
b-a\t@\tgat<n>
"""


def test_comments_notes_stars_and_line_ends_stay(tmp_path):
    path = tmp_path / "baseline.txt"
    path.write_bytes(BEFORE.replace("\n", "\r\n").encode("utf-8-sig"))
    failures = {("#", "cat<n><pl>"), ("#", "cow<n><pl>"), ("two-forms", "fish<n><pl>")}
    update_baseline(path, {"a-b": failures}, ["b-a"])
    after = BEFORE.replace("dog", "cow").replace("a-b\t#\temu", "# No longer fails: a-b\t#\temu")
    assert path.read_bytes() == after.replace("\n", "\r\n").encode("utf-8-sig")
    assert all(each in read_baseline(path)["a-b"] for each in failures)


def test_the_stars_that_stand_in_for_format_1_go_when_their_mode_is_checked(tmp_path):
    path = tmp_path / "baseline.txt"
    path.write_text("# apertium-build testvoc-baseline 1\nb-a\t@\tgat<n>\n")
    update_baseline(path, {"a-b": set()}, ["b-a"])
    assert ("leak", "x<n>") in read_baseline(path)["b-a"]
    update_baseline(path, {"b-a": {("@", "gat<n>")}}, ["a-b"])
    assert path.read_text() == "# apertium-build testvoc-baseline 2\nb-a\t@\tgat<n>\n"
