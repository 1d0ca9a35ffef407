"""The man pages, and completion in the real shells."""

import os
import pty
import select

import pytest
from helpers.commands import run
from helpers.tiny import mode, write

from apertium_build.cli import manual
from apertium_build.cli.main import COMMANDS


@pytest.fixture(scope="module")
def share(tmp_path_factory):
    folder = tmp_path_factory.mktemp("share")
    manual.write(folder)
    write(folder / "modes.xml", f"<modes>{mode('qaa-qab', ('cat',))}</modes>")
    write(folder / "SConstruct", "open('ran', 'w')  # apertium\n")
    return folder


def test_every_command_has_a_page_that_man_can_index(share):
    pages = sorted(share.glob("man/man1/*"))
    assert len(pages) == len(COMMANDS) + 1
    assert '"apertium-build-why - say why a word' in run("lexgrog", *pages).stdout
    shown = run("man", "--warnings", "-l", share / "man/man1/apertium-build-why.1")
    assert "--no-build" in shown.stdout
    assert shown.stderr == ""


def typed(command, keys, wanted, folder):
    """Whether an interactive shell shows `wanted` once it has had `keys`."""
    pid, terminal = pty.fork()
    if not pid:
        os.chdir(folder)
        os.execvpe(command[0], command, {**os.environ, "TERM": "dumb", "HOME": str(folder)})
    os.write(terminal, keys.encode())
    shown = b""
    while wanted.encode() not in shown and select.select([terminal], [], [], 60)[0]:
        shown += os.read(terminal, 4096)
    os.close(terminal)
    os.waitpid(pid, 0)
    return wanted.encode() in shown


@pytest.mark.filterwarnings("ignore:.*fork")
@pytest.mark.parametrize(
    ("command", "start"),
    [
        (["bash", "--norc", "-i"], ". bash-completion/completions/apertium-build"),
        (["zsh", "-fi"], "fpath+=($PWD/zsh/site-functions); autoload -U compinit; compinit -uD"),
    ],
)
def test_tab_completes_a_mode_and_runs_no_sconstruct(share, command, start):
    assert typed(command, f"{start}\napertium-build why qaa\t", "-qab", share)
    assert not (share / "ran").exists()


def test_fish_completes_commands_options_and_modes(share):
    lines = ["wh", "why --no", "why -d .. q"]
    script = "".join(f"; complete -C 'apertium-build {line}'" for line in lines)
    source = "source vendor_completions.d/apertium-build.fish"
    output = run("fish", "--no-config", "-c", source + script, cwd=share / "fish").stdout
    assert [line.split()[0] for line in output.splitlines()] == ["why", "--no-build", "qaa-qab"]
