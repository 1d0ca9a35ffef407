"""Neovim and Emacs, set up with the very lines of the docs. The scripts beside this drive them."""

import json
import os
import re
import sys
from pathlib import Path

import pytest
from helpers.commands import REPO, run

from apertium_build.sources.kinds import kind_of

pytestmark = pytest.mark.slow

HERE = Path(__file__).parent


def lines_in_docs(language):
    page = (REPO / "docs/reference/editors.md").read_text("utf-8")
    (lines,) = re.findall(rf"(?s)```{language}\n(.*?)```", page)
    return lines


@pytest.mark.parametrize(
    ("language", "name", "command"),
    [
        (
            "lua",
            "init.lua",
            ["nvim", "--headless", "-n", "-u", "init.lua", "-S", HERE / "drive.lua"],
        ),
        ("elisp", "init.el", ["emacs", "--batch", "-l", "init.el", "-l", HERE / "drive.el"]),
    ],
    ids=["neovim", "emacs"],
)
def test_an_editor_set_up_as_the_docs_say(at_home, tmp_path, language, name, command):
    own, home = at_home, tmp_path
    (home / name).write_text(lines_in_docs(language), "utf-8")
    # CRLF, a stray CR, and a letter of two UTF-16 units before the names on their line.
    text = own.eng.read_text("utf-8").replace("<pardefs>", "<pardefs><!-- \r -->")
    text = text.replace('<e lm="dog">', '<e c="𐐀é" lm="dog">').replace("\n", "\r\n")
    own.eng.write_bytes(text.encode())
    own.tests.write_text("the dog\tel gos\n")
    path = os.pathsep.join([os.path.dirname(sys.executable), os.environ["PATH"]])
    places = {"BIDIX": own.bidix, "TESTS": own.tests, "SEEN": home / "seen.json"}
    folders = {f"XDG_{each}_HOME": home for each in ("CONFIG", "DATA", "CACHE", "STATE")}
    done = run(
        *command, cwd=home, env={"HOME": home, "PATH": path, **places, **folders}, timeout=240
    )
    seen = json.loads(places["SEEN"].read_text("utf-8"))
    assert seen.pop("hover").startswith("2 forms: dog, dogs\n"), done.output
    assert seen == {
        "jumped_to": [own.eng.name, 'dog"><i>dog</i><par n="dog__n"/></e>'],
        "marked": "xdog__n",
        "completed": "dog__n",
        "translation": "Today, as expected: el gos",
    }
    assert own.eng.read_bytes() == text.replace("dog__n", "hound__n").encode()


def test_helix_and_vs_code_name_only_files_that_the_server_knows():
    extension = json.loads((REPO / "editors/vscode/package.json").read_text("utf-8"))["contributes"]
    endings = [ending for each in extension["languages"] for ending in each["extensions"]]
    for listed in re.findall(r"file-types = \[(.*?)\{", lines_in_docs("toml")):
        endings += [f".{each}" for each in re.findall(r'"(\w+)"', listed)]
    assert len(endings) > 30 and all(kind_of(f"x{ending}") for ending in endings)
    for grammar in extension["grammars"]:
        rules = json.loads((REPO / "editors/vscode" / grammar["path"]).read_text("utf-8"))
        assert rules["scopeName"] == grammar["scopeName"]
        assert all(re.compile(each["match"]) for each in rules["patterns"])
