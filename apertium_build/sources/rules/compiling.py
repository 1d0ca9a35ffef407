"""Compiling selection and transfer rules in this process, to the bytes of the installed tools.

Their files name no version, and a nightly build's number does not tell how it works. So the
installed tool compiles a small sample once, and we stand in for it only if we write the same.
"""

from __future__ import annotations

import os
import re
import shutil
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import NamedTuple

from apertium_build.fst import core
from apertium_build.sources.rules.dtd import dtd_of
from apertium_build.support.errors import BuildError, Problem, warning
from apertium_build.support.process import run_merged
from apertium_build.support.tool_locale import tool_locale

_SELECTION_SAMPLE = b"""<lrx><def-macros><def-macro n="m" npar="1"><rule weight="0.3">
<begin/><repeat from="0" upto="2"><or><match suffix="s" tags="n.?"/><match case="Aa"/></or></repeat>
<match plemma="1" tags="n.+"><remove contains="b" tags="n.*"/></match></rule></def-macro>
</def-macros><rules><macro n="m"><with-param v="a"/></macro>
<rule><match lemma="a"><select lemma="c"/></match></rule></rules></lrx>"""
_TRANSFER_SAMPLE = b"""<transfer><section-def-cats>
<def-cat n="a"><cat-item lemma="*s" tags="v"/></def-cat>
<def-cat n="b"><cat-item tags="n.*"/><cat-item lemma="*s" tags="v"/></def-cat></section-def-cats>
<section-def-attrs><def-attr n="c"><attr-item tags="n"/><attr-item tags="n.pl"/></def-attr>
</section-def-attrs><section-def-vars><def-var n="d" v="e"/></section-def-vars>
<section-def-lists><def-list n="f"><list-item v="g"/></def-list></section-def-lists>
<section-def-macros><def-macro n="h" npar="0"><out><b/></out></def-macro></section-def-macros>
<section-rules><rule><pattern><pattern-item n="b"/><pattern-item n="b"/></pattern><action/></rule>
<rule><pattern><pattern-item n="a"/><pattern-item n="b"/></pattern><action/></rule>
</section-rules></transfer>"""
# The elements and attributes of lrx-comp 0.5. An attribute may also have a p before it.
_SELECTION_NAMES = (
    "lrx|rules|rule|def-macros|def-macro|macro|with-param|param|def-seqs|def-seq|seq|def-set|set"
    "|or|repeat|begin|match|select|remove|glob|nodes|npar"
    "|p?(n|c|v|weight|from|upto|lemma|suffix|contains|case|surface|tags)"
)
_SETS = b"""
<!ELEMENT def-set (lemma)*> <!ATTLIST def-set n ID #REQUIRED tags CDATA #IMPLIED>
<!ELEMENT lemma (#PCDATA)> <!ELEMENT set EMPTY>
<!ATTLIST set n IDREF #IMPLIED pn IDREF #IMPLIED tags CDATA #IMPLIED ptags CDATA #IMPLIED>"""
_OTHER_FORMAT = "rules in the format of its version"


class Compiled(NamedTuple):
    """A binary, and the warnings that the real tool gives with it."""

    data: bytes
    warnings: list[Problem]


def compile_selection(
    xml: bytes, path: Path, environment: Mapping[str, str] = os.environ
) -> Compiled:
    """What lrx-comp makes of `xml`, which is clean and well-formed. Errors are put down to `path`.

    Raises `core.NotCovered` if only lrx-comp can tell.
    """
    search_path = environment.get("PATH")
    if _written_by("lrx-comp", _SELECTION_SAMPLE, environment) != core.compile_selection(
        _SELECTION_SAMPLE
    ):
        raise core.NotCovered(_OTHER_FORMAT)
    for name in newer_selection_names(dtd_of("apertium-validate-lrx", search_path) or b""):
        if re.search(rb"<%b[\s/>]|\s%b\s*=" % ((re.escape(name.encode()),) * 2), xml):
            raise core.NotCovered(f'"{name}"')
    with _refusals_in(path):
        return Compiled(core.compile_selection(xml), [])


def compile_transfer(
    xml: bytes, path: Path, environment: Mapping[str, str] = os.environ
) -> Compiled:
    """As `compile_selection`, for apertium-preprocess-transfer and a file that its DTD allows."""
    sample = _written_by("apertium-preprocess-transfer", _TRANSFER_SAMPLE, environment)
    ways = [
        way for way in (False, True) if core.compile_transfer(_TRANSFER_SAMPLE, way)[0] == sample
    ]
    if not ways:
        raise core.NotCovered(_OTHER_FORMAT)
    with _refusals_in(path):
        data, lines = core.compile_transfer(xml, ways[0])
    message, hint = 'assignment to "sl" side has no effect', 'write side="tl", or remove the <let>'
    return Compiled(data, [warning(message, hint, path, line, "tool-message") for line in lines])


def newer_selection_names(dtd: bytes) -> list[str]:
    """The elements and attributes that an lrx.dtd declares and we do not know."""
    text = re.sub(r"(?s)<!--.*?-->", "", dtd.decode(errors="replace"))
    names = re.findall(r"<!ELEMENT\s+([\w-]+)", text)
    for attributes in re.findall(r"<!ATTLIST\s+\S+([^>]*)", text):
        names += re.findall(r"([\w-]+)\s+(?:[A-Z]+\s|\()", attributes)
    return [name for name in dict.fromkeys(names) if not re.fullmatch(_SELECTION_NAMES, name)]


def with_sets(dtd: bytes) -> bytes:
    """An lrx.dtd that also allows sets, which we compile even where lrx-comp is too old."""
    if b"def-set" in dtd:
        return dtd
    return (
        dtd.replace(b"|param)", b"|param|set)").replace(b"(def-seq+)", b"(def-seq|def-set)+")
        + _SETS
    )


@contextmanager
def _refusals_in(path: Path) -> Iterator[None]:
    """They count as the tool's own, so the plainer words of our checks are preferred to them."""
    try:
        yield
    except BuildError as error:
        placed = (each._replace(path=path, kind="tool-message") for each in error.problems)
        raise BuildError.of(placed) from None


def _written_by(tool: str, sample: bytes, environment: Mapping[str, str]) -> bytes | None:
    program = shutil.which(tool, path=environment.get("PATH"))
    if not program:
        return None
    return _run(program, os.stat(program).st_ctime_ns, sample, tuple(environment.items()))


@cache
def _run(
    program: str, version: int, sample: bytes, environment: tuple[tuple[str, str], ...]
) -> bytes | None:
    with tempfile.TemporaryDirectory() as folder:
        source, result = Path(folder, "sample.xml"), Path(folder, "sample.bin")
        source.write_bytes(sample)
        command = [program, str(source), str(result)]
        status, _ = run_merged(command, None, dict(environment) | tool_locale())
        return result.read_bytes() if status == 0 and result.exists() else None
