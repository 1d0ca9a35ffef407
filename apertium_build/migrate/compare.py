"""Comparing what two builds install. Files are the same if using them has the same effect."""

from __future__ import annotations

import gzip
import re
import subprocess
import tempfile
import zipfile
import zlib
from collections import defaultdict
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from lxml import etree

from apertium_build import fst
from apertium_build.fst import core
from apertium_build.locate.tools import require_programs, tool_environment
from apertium_build.migrate import automaton, scratch_copy
from apertium_build.migrate.makefile import usual_place
from apertium_build.migrate.variant_recipes import content
from apertium_build.sources.rules.transfer import KINDS
from apertium_build.support.errors import BuildError
from apertium_build.support.text import read_clean
from apertium_build.support.xml import Element, read_xml

EXAMPLES = 5

_FLAG = re.compile(r"@[PNRDCU]\.[^@]+@")
_FLAGS_AS_TEXT = (
    "this lt-comp leaves flag diacritics in the words as text, so make's file does not know "
    "those words; scons applies the flags, as HFST does"
)
_EPSILON_LOST = (
    "make's lt-comp takes the Greek letter ε for no letter at all, so its file has the wrong "
    "words; scons keeps the letter, as HFST does"
)


class Difference(NamedTuple):
    """A file or a test that the two builds disagree on."""

    name: str
    summary: str
    examples: tuple[str, ...] = ()
    # A test that differs only on the way to its result.
    same_result: bool = False
    # A test that passes with make, and not with scons.
    is_regression: bool = False
    # Why make's result is the faulty one, if it is known to be.
    excuse: str = ""


class Comparison(NamedTuple):
    """Two install trees. `equivalent` files differ in their bytes alone."""

    identical: list[str]
    equivalent: list[str]
    added: list[str]
    differences: list[Difference]


def compare_trees(old: Path, new: Path) -> Comparison:
    """Compare every file that make installed below `old` with scons's below `new`."""
    before, after = scratch_copy.files_below(old), scratch_copy.files_below(new)
    places = {name: name if name in after else usual_place(name) for name in before}
    found = Comparison([], [], [name for name in after if name not in places.values()], [])
    for name, place in places.items():
        if place not in after:
            found.differences.append(Difference(name, "make installs it, and scons does not"))
        elif (old / name).read_bytes() == (new / place).read_bytes():
            found.identical.append(name)
        elif difference := compare_files(old / name, new / place):
            found.differences.append(difference._replace(name=name))
        else:
            found.equivalent.append(name)
    return found


def compare_files(old: Path, new: Path) -> Difference | None:
    """How two files differ, if it is in more than their form."""
    try:
        if old.suffix == ".pc":
            return _lines(old.name, _true_facts(old), _package_facts(new), only_losses=True)
        if zipfile.is_zipfile(old) and zipfile.is_zipfile(new):
            return _archives(old, new)
        if (kind := _transducer_kind(old)) and kind == _transducer_kind(new):
            return _transducers(old, new, kind)
        if old.suffix == ".gz" and _unpacked(old) == _unpacked(new):
            return None
    except BuildError as error:
        return Difference(old.name, f"the bytes differ, and {error.problems[0].message}")
    try:
        before, after = (read_clean(path, may_be_empty=True).decode() for path in (old, new))
    except BuildError:
        return Difference(old.name, "the bytes differ")
    if before.lstrip().startswith("<") and _is_same_xml(old, new):
        return None
    if old.suffix == ".mode":
        return _modes(old, *(re.sub(r"\s+", " ", text).strip() for text in (before, after)))
    return _lines(old.name, before.split("\n"), after.split("\n"))


def _modes(old: Path, before: str, after: str) -> Difference | None:
    """A renamed package's modes may still look for its files under the old name."""
    difference, folder = _lines(old.name, [before], [after]), r"/share/apertium/([^/]+)/"
    empty = [name for name in re.findall(folder, before) if not (old.parents[1] / name).is_dir()]
    if difference and empty and re.sub(folder, "/", before) == re.sub(folder, "/", after):
        excuse = f"make's mode reads from {empty[0]}, where make installs nothing, so it cannot run"
        return difference._replace(excuse=excuse)
    return difference


def _unpacked(path: Path) -> bytes:
    try:
        return gzip.decompress(path.read_bytes())
    except (OSError, EOFError, zlib.error):
        raise BuildError("one of them is not a gzip file") from None


def _is_same_xml(old: Path, new: Path) -> bool:
    try:
        before, after = read_xml(old), read_xml(new)
    except BuildError:
        return False
    if before.tag == after.tag == "preferences":
        # They are looked up by id, so of two with one id, either will do.
        kept = _children(after)
        return all(kept.get(id_, set()) & each for id_, each in _children(before).items())
    if before.tag in KINDS:
        return content(before) == content(after)
    return _canonical(before) == _canonical(after)


def _canonical(element: Element) -> bytes:
    return etree.tostring(element, method="c14n")


def _children(parent: Element) -> dict[str | None, set[bytes]]:
    by_id: dict[str | None, set[bytes]] = defaultdict(set)
    for each in parent:
        by_id[each.get("id")].add(re.sub(rb">\s+<", b"><", _canonical(each)))
    return by_id


def _lines(
    name: str, before: list[str], after: list[str], *, only_losses: bool = False
) -> Difference | None:
    old, new = set(before), set(after)
    if before == after or (only_losses and old <= new):
        return None
    lost = [f"make:  {line.strip()}" for line in before if line not in new]
    gained = [f"scons: {line.strip()}" for line in after if line not in old]
    return Difference(name, "the text differs", (*lost[:EXAMPLES], *gained[:EXAMPLES]))


def _package_facts(path: Path) -> list[str]:
    """What a pair's configure can learn from a .pc file: the version, and where the files are."""
    values = dict(re.findall(r"(?m)^(\w+)\s*[=:]\s*(.*?)\s*$", path.read_text("utf-8", "replace")))
    facts = []
    for name in ("dir", "srcdir", "Version"):
        value = values.get(name, "")
        for _ in values:
            value = re.sub(r"\$\{(\w+)\}", lambda used: values.get(used[1], ""), value)[:4096]
        facts += [f"{name}: {value.rstrip('/')}"] if value else []
    return facts


def _true_facts(path: Path) -> list[str]:
    """The facts of make's .pc file, less any folder in which make installs nothing."""
    facts, tree = [], path.parents[2]
    for fact in _package_facts(path):
        folder = re.search(r"/((?:share|lib|lib64)/apertium/[^/]+)$", fact)
        if not folder:
            facts += [fact] * fact.startswith("Version")
        elif (tree / folder[1]).is_dir():
            facts.append(fact.removesuffix(folder[1]) + usual_place(folder[1]))
    return facts


def _archives(old: Path, new: Path) -> Difference | None:
    with tempfile.TemporaryDirectory() as scratch:
        folders = Path(scratch, "old"), Path(scratch, "new")
        for path, folder in zip((old, new), folders, strict=True):
            with zipfile.ZipFile(path) as archive:
                archive.extractall(folder)
        inside = compare_trees(*folders)
    for first in inside.differences:
        return Difference(old.name, f"in {first.name}, {first.summary}", first.examples)
    return None


def _transducer_kind(path: Path) -> str | None:
    with path.open("rb") as file:
        start = file.read(4)
    if path.name.endswith(".att.gz"):
        return "att"
    # lrx-comp's files have lt-comp's magic number, but another layout.
    is_rules = path.name.endswith((".autolex.bin", ".lrx.bin"))
    return {b"LTTB": None if is_rules else "lttoolbox", b"HFST": "hfst"}.get(start)


def _transducers(old: Path, new: Path, kind: str) -> Difference | None:
    before, after = _sections(old, kind), _sections(new, kind)
    lost, gained, reweighted = [], [], []
    for group in sorted(before.keys() | after.keys()):
        if before[group] != after[group]:
            found = _unshared(tuple(before[group]), tuple(after[group]))
            lost += found.only_old
            gained += found.only_new
            reweighted += found.reweighted
    kinds = {"only with make": lost, "only with scons": gained, "weighted otherwise": reweighted}
    examples = [
        f"{heading}: {path[0]} → {path[1]}"
        for heading, paths in kinds.items()
        for path in _varied(paths)
    ]
    if examples:
        has_flags = [bool(_FLAG.search("".join(path))) for path in (*lost, *gained)]
        is_flags = kind == "lttoolbox" and has_flags == [True] * len(lost) + [False] * len(gained)
        excuse = _FLAGS_AS_TEXT if is_flags and lost and not reweighted else ""
        if kind != "hfst" and _only_lacks_epsilon(before, after):
            excuse = _EPSILON_LOST
        return Difference(old.name, "the words differ", tuple(examples), excuse=excuse)
    if kind == "lttoolbox" and (letters := {*fst.load(old).letters} ^ {*fst.load(new).letters}):
        listed = "".join(map(chr, sorted(letters)))
        return Difference(old.name, f"only one has these letters: {listed}")
    return None


def _only_lacks_epsilon(before: dict[str, list[str]], after: dict[str, list[str]]) -> bool:
    """Whether make's sections are scons's with every ε left out."""
    lacking = {key: list(map(automaton.without_epsilon_letter, after[key])) for key in after}
    return lacking != after and not any(
        any(_unshared(tuple(before[key]), tuple(lacking[key]))) for key in after
    )


@lru_cache(maxsize=4)  # An .hfst and its .att.gz hold the same text.
def _unshared(before: tuple[str, ...], after: tuple[str, ...]) -> automaton.UnsharedPaths:
    old, new = automaton.Automaton(before), automaton.Automaton(after)
    return automaton.difference(old, new, limit=40 * EXAMPLES)


def _varied(paths: list[automaton.Label]) -> list[automaton.Label]:
    """A few of the paths: real words ahead of signs, and each with a lemma of its own."""
    by_lemma: dict[str, automaton.Label] = {}
    for path in sorted(paths, key=lambda path: not (path[0][:2].isalpha() and path[0].islower())):
        by_lemma.setdefault(path[1].partition("<")[0], path)
    return list(by_lemma.values())[:EXAMPLES]


def _printed_by_hfst(path: Path) -> str:
    """HFST's own tool reads the file, which also shows that HFST's programs can."""
    require_programs(["hfst-fst2txt"])
    printed = subprocess.run(
        ["hfst-fst2txt", path], capture_output=True, env=tool_environment(), check=False
    )
    if printed.returncode:
        raise BuildError("hfst-fst2txt cannot read one of them")
    return printed.stdout.decode(errors="replace")


def _sections(path: Path, kind: str) -> dict[str, list[str]]:
    """The AT&T text of each transducer in the file, grouped by how the runtime uses it."""
    if kind == "att":
        text = _unpacked(path).decode(errors="replace")
        if "@0@" not in text and "@_EPSILON_SYMBOL_@" not in text:  # As lt-print writes it.
            text = automaton.without_epsilon_letter(text)
    elif kind == "hfst":
        text = _printed_by_hfst(path)
    else:
        text = core.write_att(fst.load(path), united=False).decode(errors="replace")
    sections = re.split(r"(?m)^--\n", automaton.plain_text(text))
    if kind == "lttoolbox":
        groups = [name.rpartition("@")[2] for name in fst.load(path).sections]
    else:
        # Each transducer of an HFST file, such as a twol rule, is compared on its own.
        groups = [str(number) if kind == "hfst" else "" for number in range(len(sections))]
    grouped = defaultdict(list)
    for group, section in zip(groups, sections, strict=False):
        grouped[group].append(section)
    return grouped
