"""From a file to the core's compact form of a dictionary."""

from __future__ import annotations

from contextlib import suppress
from threading import Thread

from apertium_build import fst
from apertium_build.sources.dix.faults import Wording
from apertium_build.sources.fault import Fault
from apertium_build.sources.xml_nodes import check_well_formed
from apertium_build.support.errors import BuildError, Problem, StrPath
from apertium_build.support.text import read_clean

_WORTH_A_THREAD = 2**19


def parse(path: StrPath) -> fst.ParsedDix:
    return parse_text(read_clean(path), path)


def parse_text(data: bytes, path: StrPath) -> fst.ParsedDix:
    """lxml judges whether the text is XML, while the core reads and checks it as a dictionary."""
    beside: list[fst.ParsedDix] = []
    thread = Thread(target=_read_into, args=(beside, data))
    if len(data) > _WORTH_A_THREAD:
        with suppress(RuntimeError):  # No thread starts while Python is exiting.
            thread.start()
    try:
        check_well_formed(data, path)
    except BuildError as error:
        if b"<!ENTITY" in data:
            error.problems += _entity_errors(fst.parse_dix(data), path)
        raise
    finally:
        if thread.is_alive():
            thread.join()
    return beside[0] if beside else fst.parse_dix(data)


def _read_into(result: list[fst.ParsedDix], data: bytes) -> None:
    with suppress(Exception):  # The caller then reads it again, and gets the error itself.
        result.append(fst.parse_dix(data))


def _entity_errors(parsed: fst.ParsedDix, path: StrPath) -> list[Problem]:
    """libxml2 gives a line within the entity; the core, which expands nothing, knows the entry."""
    faults = map(Fault._make, parsed.faults + parsed.latent_faults)
    return Wording(parsed, path).errors(each for each in faults if each.code == "entity")
