"""Every link of the docs leads somewhere, and every command in them is one that we take."""

import re
import shlex
from contextlib import redirect_stderr
from io import StringIO

import pytest
from helpers.commands import REPO, declare, run, scons

from apertium_build.cli.main import COMMANDS, parser_for

PAGES = [
    *REPO.glob("*.md"),
    *REPO.glob("docs/**/*.md"),
    *REPO.glob("benchmarks/*.md"),
    *REPO.glob("editors/*/*.md"),
]
EACH_PAGE = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(REPO)))
FENCE = re.compile(r"(?ms)^ *```(\w*)\n(.*?)^ *```")


def prose(page):
    return FENCE.sub("", page.read_text("utf-8"))


def anchors(page):
    titles = re.findall(r"(?m)^#+ (.*)", prose(page))
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}


def commands(page, program):
    """The words after `program` in each command, and whether it stands whole in a block."""
    spans = [(text, False) for text in re.findall(r"`([^`]+)`", prose(page))]
    for language, block in FENCE.findall(page.read_text("utf-8")):
        lines = block.replace("\\\n", " ").splitlines()
        spans += [
            (line.removeprefix("$ "), True)
            for line in lines
            if language == "sh" or line[:2] == "$ "
        ]
    for text, is_whole in spans:
        for part in re.split(r"\s(?:&&|\|\|?|;)\s", text):
            if found := re.fullmatch(rf"(?s)\s*(?:\w+=\S+ )*{program}(\s.*)?", part):
                yield shlex.split(found[1] or "", comments=True), is_whole


def flags(words):
    return {
        word.strip("[]").partition("=")[0] for word in words if re.match(r"\[?--?[A-Za-z]", word)
    }


@EACH_PAGE
def test_links_lead_to_a_file_and_a_heading(page):
    for target in re.findall(r"\]\(([^)\s]+)\)", re.sub(r"`[^`\n]*`", "x", prose(page))):
        if target.startswith("https://"):
            continue
        name, _, anchor = target.partition("#")
        path = page.parent / name if name else page
        assert path.exists(), target
        assert not anchor or anchor in anchors(path), target


def test_every_page_is_linked_from_the_readme():
    readme = (REPO / "README.md").read_text("utf-8")
    unlisted = [p for p in REPO.glob("docs/**/*.md") if f"({p.relative_to(REPO)}" not in readme]
    assert unlisted == []


@EACH_PAGE
def test_apertium_build_takes_each_command(page):
    for words, is_whole in commands(page, "apertium-build"):
        if not words or words[0].startswith("-") or words[0].isupper():
            continue
        assert words[0] in COMMANDS, words
        parser, command = parser_for(words[0])
        helps = [command.format_help()]
        for action in command._actions:
            helps += [
                each.format_help() for each in getattr(action, "_name_parser_map", {}).values()
            ]
        assert flags(words) <= set(re.findall(r"--?[A-Za-z][\w-]*", "".join(helps))), words
        if is_whole and not any(word.startswith(("[", ">")) or "|" in word for word in words):
            said = StringIO()
            try:
                with redirect_stderr(said):
                    parser.parse_args(words)
            except SystemExit:
                pytest.fail(f"{words}: {said.getvalue()}")


@pytest.fixture(scope="module")
def scons_help(tmp_path_factory):
    folder = tmp_path_factory.mktemp("help")
    declare(folder)
    return scons(folder, "-h").stdout + scons(folder, "-H").stdout


@EACH_PAGE
def test_scons_takes_each_option_and_target(page, scons_help):
    known = set(re.findall(r"--?[A-Za-z][\w-]*", scons_help))
    targets = set(
        re.findall(r"\w+", " ".join(re.findall(r"(?m)^  scons (\w+(?:, \w+)*)", scons_help)))
    )
    for words, _ in commands(page, "scons"):
        assert {re.sub(r"^(-j)\d+", r"\1", each) for each in flags(words)} <= known, words
        assert {word for word in words if re.fullmatch("[a-z]+", word)} <= targets, words


@EACH_PAGE
def test_shell_blocks_are_shell_and_name_scripts_that_exist(page):
    blocks = [block for kind, block in FENCE.findall(page.read_text("utf-8")) if kind == "sh"]
    run("bash", "-n", stdin="\n".join(blocks))
    text, usage = page.read_text("utf-8"), (REPO / "run").read_text()
    for word in re.findall(r"\./run (\w+)", text):
        assert f"\n{word})" in usage, word
    for path in re.findall(r"(?<![\w/.-])((?:benchmarks|tests/native|tools)/[\w./-]*\w)", text):
        assert (REPO / path).exists(), path


def test_the_guide_is_short():
    assert sum(len(page.read_text("utf-8").split()) for page in REPO.glob("docs/guide/*.md")) < 5000
