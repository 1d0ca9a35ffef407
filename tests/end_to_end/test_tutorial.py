"""docs/guide/tutorial.md, followed as it is written, with the program installed from a wheel."""

import os
import re
import signal
import subprocess
from urllib.request import ProxyHandler, build_opener

import pytest
from helpers import tiny
from helpers.commands import GIT_IDENTITY, OUTSIDE, REPO, run

STEP = re.compile(
    r"```sh\n(?P<commands>[^`]*)```[^`]*(?:`[^`]+`[^`]+)*?```text\n(?P<shown>.*?)```"
    r"|In `(?P<file>[^`]+)`, (?:change `(?P<old>[^`]+)` to `(?P<new>[^`]+)`"
    r"|(?:add this below|(?P<replace>replace)) the line that holds `(?P<above>[^`]+)`(?: with)?:"
    r"\s+```xml\n(?P<line>.*?)```)",
    re.DOTALL,
)


def follow(folder, environment):
    """Take each step in `folder`, and give the number taken."""
    page = (REPO / "docs/guide/tutorial.md").read_text("utf-8")
    steps = list(STEP.finditer(page))
    assert len(steps) == len(re.findall(r"(?m)^(```sh|In `)", page))
    for step in steps:
        if step["old"]:
            tiny.edit(folder / step["file"], step["old"], step["new"])
        elif step["line"]:
            lines = (folder / step["file"]).read_text("utf-8").splitlines(keepends=True)
            (above,) = (line for line in lines if step["above"] in line)
            tiny.edit(
                folder / step["file"], above, ("" if step["replace"] else above) + step["line"]
            )
        elif "serve" in step["commands"]:
            open_page(step, folder, environment)
        else:
            ok = not re.search("error:|pair broke", step["shown"])
            result = run(
                "bash", "-ec", step["commands"], cwd=folder, env=environment | GIT_IDENTITY, ok=ok
            )
            assert step["shown"].strip() in result.output, result.output
            assert "warning" not in result.output
            folder = folder.joinpath(*re.findall(r"(?m)^cd (.*)", step["commands"]))
    return len(steps)


def open_page(step, folder, environment):
    command, env = step["commands"].split(), os.environ | environment
    with subprocess.Popen(
        command, cwd=folder, env=env, stdout=subprocess.PIPE, text=True
    ) as server:
        try:
            said = next(line for line in server.stdout if step["shown"].strip() in line)
            page = build_opener(ProxyHandler({})).open(re.search(r"http\S+", said)[0]).read()
        finally:
            server.send_signal(signal.SIGTERM)
            server.communicate()
    assert b"<textarea" in page


@pytest.mark.slow
def test_every_command_prints_what_the_page_shows(wheel_bin, tmp_path):
    assert follow(tmp_path, {**OUTSIDE, "PATH": f"{wheel_bin}:{os.environ['PATH']}"}) > 20
