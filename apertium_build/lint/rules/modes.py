"""modes.xml: stages that cannot work, and files that no stage reads.

Every build checks these, so this file imports nothing heavy.
"""

from __future__ import annotations

import os
import re
import shutil
from collections.abc import Iterator
from contextlib import suppress
from typing import TYPE_CHECKING

from apertium_build.lint.finding import WARNING, Example, Finding, checks
from apertium_build.lint.subject import Subject
from apertium_build.package.model import Package
from apertium_build.package.modes import Mode, Stage
from apertium_build.support.errors import BuildError, Problem, did_you_mean
from apertium_build.support.text import read_text

if TYPE_CHECKING:
    from apertium_build.lint.files import Files

TITLE = "modes.xml"

# A machine that only builds may lack any of these, so they are known by name.
_USUAL_TEXT = """
lt-proc lt-tmxproc lt-merge lrx-proc lsx-proc rtx-proc cg-proc cg-conv cg-mwesplit vislcg3
hfst-proc hfst-apertium-proc hfst-lookup hfst-optimized-lookup hfst-ospell hfst-tokenize
hfst-tokenise apertium-tagger apertium-pretransfer apertium-posttransfer apertium-transfer
apertium-interchunk apertium-postchunk apertium-anaphora apertium-extract-caps
apertium-restore-caps apertium-wblank-attach apertium-wblank-detach apertium-cleanstream
apertium-destxt apertium-retxt apertium-multiple-translations apertium-lextor
"""
_USUAL = frozenset(_USUAL_TEXT.split())


_TRANSFERS = ("apertium-transfer", "apertium-interchunk", "apertium-postchunk")
# What lt-proc is told to do with each kind of file; with no flag at all, it analyses.
_FLAGS = {".autobil.": "-b", ".autogen.": "$1", ".autopgen.": "-p"}


# By the end of a source's name: the program that reads it, its files, and where it stands.
_STAGES = {
    "rlx": ("cg-proc -w", "{way}.rlx.bin", "after the analyser"),
    "lsx": ("lsx-proc", "{way}.autoseq.bin", "before lt-proc -b"),
    "lrx": ("lrx-proc -m", "{way}.autolex.bin", "after lt-proc -b"),
    "metalrx": ("lrx-proc -m", "{way}.autolex.bin", "after lt-proc -b"),
    "lex": ("cg-proc", "{way}.lex.bin", "after lt-proc -b"),
    "arx": ("apertium-anaphora", "{name}", "before transfer"),
    "rtx": ("rtx-proc", "{way}.rtx.bin", "in place of apertium-transfer"),
    "t1x": ("apertium-transfer -b", "{name} {way}.t1x.bin", "after lt-proc -b"),
    "t2x": ("apertium-interchunk", "{name} {way}.t2x.bin", "after apertium-transfer"),
    "t3x": ("apertium-postchunk", "{name} {way}.t3x.bin", "before the generator"),
    "crx": ("apertium-restore-caps", "{way}.crx.bin", "last"),
    "dix": ("lt-proc -b", "{way}.autobil.bin", "before transfer"),
    "post": ("lt-proc -p", "{way}.autopgen.bin", "after the generator"),
}
# Templates start with files that have none of these.
_HAS_RULES = (
    r"<rule[\s>]|<e[\s>]|<markable\s|->|(?m:^\s*(?:\"\S+\s+)?(?:SELECT|REMOVE|SUBST|MAP|ADD))"
)


def of_package(package: Package, search_path: str | None) -> Iterator[Problem]:
    """The usual stage is passed at a glance."""
    path = package.root / "modes.xml"
    for mode in package.modes:
        for stage in mode.stages:
            name = stage.command.partition(" ")[0]
            if name in _USUAL:
                words, finding = _wrong_call(name, stage), _WRONG_ARGUMENTS
            else:
                words, finding = _misspelt(stage.program, search_path), _UNKNOWN_PROGRAM
            if words:
                yield finding.at(path, stage.line, *words)
            elif words := _out_of_turn(name, stage, mode):
                yield _OUT_OF_TURN.at(path, stage.line, *words)
    if package.is_pair and package.modes:
        yield from _unread(package)


@checks("package")
def _package(subject: Subject, files: Files) -> Iterator[Problem]:
    if subject.package:
        yield from of_package(subject.package, files.environment.get("PATH"))


def _out_of_turn(name: str, stage: Stage, mode: Mode) -> tuple[str, str] | None:
    """lrx-proc needs translations to choose from, and a word can be looked up only once."""
    looks_up = name == "apertium-transfer" and any(".autobil" in each for each in stage.files)
    if name != "lrx-proc" and not looks_up:
        return None
    before = mode.stages[: mode.stages.index(stage)]
    files = [file for each in before for file in each.files]
    has_bidix = any(".autobil" in file for file in files) or any(
        each.command.startswith("lt-proc") and each.has_flag("b", "bilingual") for each in before
    )
    if (
        looks_up
        and has_bidix
        and not (stage.has_flag("b", "from-bilingual") or stage.has_flag("n"))
    ):
        message = (
            "apertium-transfer looks each word up in the bidix, though a stage above has done so"
        )
        return message, 'write name="apertium-transfer -b", and remove its third <file>'
    if not looks_up and not has_bidix and any(".automorf" in file for file in files):
        return (
            "lrx-proc has no translations to choose from, since no lt-proc -b comes before it",
            'add that stage above, with the bidix, and write name="apertium-transfer -b" below',
        )
    return None


def _unread(package: Package) -> Iterator[Problem]:
    """A language's files are there for its pairs, so only a pair has files that nothing reads."""
    first, second = map(re.escape, package.languages[:2])
    ways = rf"(?:{first}(?:_\w+)?-{second}|{second}(?:_\w+)?-{first})(?:_\w+)?"
    usual = rf"(?:(?P<way>{ways})|(?P<post>post-)?(?P<code>{first}|{second}))\.(?P<end>\w+)"
    pattern = re.compile(rf"{re.escape(package.name)}\.{usual}")
    read = {source.name for rule in package.rules for source in rule.sources}
    read.update(name for mode in package.modes for name in mode.files)
    for name in sorted(set(os.listdir(package.root)) - read):
        found = pattern.fullmatch(name)
        if found and found["end"] in (_STAGES if found["way"] else ("dix", "rlx")):
            with suppress(BuildError):
                yield from _unread_file(package, found)


def _unread_file(package: Package, name: re.Match[str]) -> Iterator[Problem]:
    path, code, way = package.root / name[0], name["code"], name["way"]
    others = [each for each in package.root.iterdir() if each.suffix == ".rlx" and each != path]
    mentions = [package.root / "SConstruct", *(others if name["end"] == "rlx" else ())]
    if any(each.is_file() and name[0] in read_text(each, may_be_empty=True) for each in mentions):
        return
    text = re.sub(r"(?s)<!--.*?-->", "", read_text(path, may_be_empty=True))
    if not way:
        other = next((each for each in package.languages if each != code), code)
        way = f"{other}-{code}" if name["post"] else f"{code}-{other}"
    program, files, place = _STAGES["post" if name["post"] else name["end"]]
    names = files.format(way=way, name=name[0]).split()
    listed = "".join(f'<file name="{each}"/>' for each in names)
    hint = f'add this to mode "{way}", {place}:\n<program name="{program}">{listed}</program>'
    modes = [mode for mode in package.modes if mode.name == way]
    is_monodix = code and not name["post"] and name["end"] == "dix"
    if is_monodix or any(names[-1] in mode.files for mode in modes):
        hint = "the modes use another file in its place; move its contents there, or delete it"
    is_harmless = not modes or not re.search(_HAS_RULES, text)
    message = "no mode reads this file, so nothing in it has any effect"
    yield _NO_MODE_READS.at(path, None, message, hint, is_harmless=is_harmless)


@checks("last-generator")
def _wake_up_marks(subject: Subject, files: Files) -> Iterator[Problem]:
    from apertium_build.fst import core

    if word := core.word_with_wake_up_mark(files.transducer(subject.pipelines[0][0].path)):
        mode, post = subject.options["mode"], subject.options["file"].partition(".autogen")[0]
        yield _NO_POST_GENERATOR.at(
            subject.path,
            subject.options["line"],
            f'mode "{mode}" has no post-generator, so a ~ stays in its output: '
            f'{word[0]} comes out as "{word[1]}"',
            "add this after the generator:\n"
            f'<program name="lt-proc -p"><file name="{post}.autopgen.bin"/></program>',
        )


def _misspelt(name: str, search_path: str | None) -> tuple[str, str] | None:
    if not name or name in _USUAL or set(name) & {os.sep, "$"}:
        return None
    if shutil.which(name, path=search_path) or not (hint := did_you_mean(name, _USUAL, 0.75)):
        return None
    return f'there is no program called "{name}"', hint


def _wrong_call(name: str, stage: Stage) -> tuple[str, str] | None:
    files = stage.files
    if not files or len(files) < len(stage.arguments):
        return None
    is_bare = stage.command.strip() == name
    if name == "lt-proc" and is_bare:
        for mark, flag in _FLAGS.items():
            if mark in files[0]:
                message = f"with no flag, lt-proc takes {files[0]} for an analyser"
                return message, f'write name="lt-proc {flag}"'
    elif name in _TRANSFERS and (len(files) < 2 or files[0].endswith(".bin")):
        return f"{name} needs its rules and then their .bin", "give it two <file>s, in that order"
    elif name == _TRANSFERS[0] and is_bare and len(files) == 2:
        hint = f'after lt-proc -b, write name="{name} -b"'
        return f"with no flag, {name} needs the bidix as a third file", hint
    return None


_ANALYSER = '<program name="{}"><file name="{}"/></program>'
_MORF = _ANALYSER.format("lt-proc", "eng-spa.automorf.bin")
_BIDIX = _ANALYSER.format("lt-proc -b", "eng-spa.autobil.bin")
_GENERATOR = _ANALYSER.format("lt-proc $1", "eng-spa.autogen.bin")
_TRANSFER = """<program name="apertium-transfer{}">
  <file name="apertium-eng-spa.eng-spa.t1x"/><file name="eng-spa.t1x.bin"/>{}
</program>"""

_UNKNOWN_PROGRAM = Finding(
    "unknown-program",
    WARNING,
    "A program does not exist, but one with a similar name does.",
    Example("modes", _MORF.replace("lt-proc", "lt-prco"), _MORF),
    _package,
)
_WRONG_ARGUMENTS = Finding(
    "wrong-arguments",
    WARNING,
    "A stage lacks the flag or the files that it needs.",
    Example("modes", _BIDIX.replace(" -b", ""), _BIDIX),
    _package,
)
_OUT_OF_TURN = Finding(
    "bidix-out-of-turn",
    WARNING,
    """The bidix must be read once, and before lexical selection. Either `lrx-proc` has no
    `lt-proc -b` before it, or `apertium-transfer` reads the bidix again after one.""",
    Example(
        "modes",
        f"{_BIDIX}\n" + _TRANSFER.format("", '<file name="eng-spa.autobil.bin"/>'),
        f"{_BIDIX}\n" + _TRANSFER.format(" -b", ""),
    ),
    _package,
)
_NO_MODE_READS = Finding(
    "no-mode-reads",
    WARNING,
    """A pair has a rule file or a dictionary with a conventional name that no mode reads. The
    message gives the stage to add. If the file has no rules, or the pair has no mode for that
    direction, it is only a note.""",
    Example(
        "modes",
        _MORF,
        f"{_MORF}\n" + _ANALYSER.format("lsx-proc", "eng-spa.autoseq.bin"),
        {
            "lsx": """
            <dictionary type="separable"><section id="main" type="standard">
              <e><i>big<d/></i></e>
            </section></dictionary>
            """
        },
    ),
    None,
)
_NO_POST_GENERATOR = Finding(
    "no-post-generator",
    WARNING,
    """The generator marks words with `~` (`<a/>`) for a post-generator, and a pair's main mode has
    none. The `~` then shows in translations.""",
    Example(
        "modes",
        f"{_BIDIX}\n{_GENERATOR}",
        f"{_BIDIX}\n{_GENERATOR}\n" + _ANALYSER.format("lt-proc -p", "eng-spa.autopgen.bin"),
    ),
    _wake_up_marks,
)

FINDINGS = (
    _UNKNOWN_PROGRAM,
    _WRONG_ARGUMENTS,
    _OUT_OF_TURN,
    _NO_MODE_READS,
    _NO_POST_GENERATOR,
    Finding(
        "missing-file",
        WARNING,
        "A mode names a file that nothing can make. In an installed mode it is an error.",
        Example("modes", _MORF.replace("automorf", "automrof"), _MORF),
        None,
    ),
)
