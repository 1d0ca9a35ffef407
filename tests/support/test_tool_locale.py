"""Outside programs get one locale, which exists on macOS too."""

import sys

from helpers.commands import REPO, run

from apertium_build.locate.tools import tool_environment


def test_on_macos_only_the_encoding_comes_from_a_named_locale(monkeypatch):
    for name in ("LC_ALL", "LC_COLLATE", "LANG"):
        monkeypatch.setenv(name, "tr_TR.ISO8859-9")
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "darwin")
        environment = tool_environment()
    lines = run("locale", env=environment).stdout.replace('"', "").splitlines()
    in_force = dict(line.split("=") for line in lines)
    assert (in_force["LC_CTYPE"], in_force["LC_COLLATE"]) == ("en_US.UTF-8", "C")


def test_no_other_module_names_a_locale_that_macos_may_lack():
    modules = (REPO / "apertium_build").rglob("*.py")
    naming = [path.name for path in modules if "C.UTF-8" in path.read_text(encoding="utf-8")]
    assert naming == ["tool_locale.py"]
