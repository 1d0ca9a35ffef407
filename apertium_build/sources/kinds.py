"""The kinds of file that people write, and the roles that files have in a pipeline."""

from __future__ import annotations

import os
import re
from enum import Enum
from functools import cache
from typing import NamedTuple

from apertium_build.support.errors import StrPath


class Role(str, Enum):
    """What a stage of a pipeline does, and so what its files are for. Users see the values."""

    DEFORMATTER = "deformatter"
    ANALYSER = "analyser"
    DISAMBIGUATION = "disambiguation"
    TAGGER = "tagger"
    PRETRANSFER = "pretransfer"
    SEPARABLE = "separable words"
    BIDIX = "bidix"
    SELECTION = "lexical selection"
    ANAPHORA = "anaphora"
    TRANSFER = "transfer"
    INTERCHUNK = "interchunk"
    POSTCHUNK = "postchunk"
    GENERATOR = "generator"
    POST_GENERATOR = "post-generator"
    CAPITALISATION = "capitalisation"
    REFORMATTER = "reformatter"
    OTHER = "other"

    def __str__(self) -> str:
        return self.value


class Kind(NamedTuple):
    """A format of source file."""

    name: str
    # A pattern for the end of a file's name.
    ending: str
    # The role of a file that no mode uses.
    role: Role = Role.OTHER
    # The builder that reads it.
    builder: str = ""
    is_xml: bool = False
    # Whether it lists words.
    is_dictionary: bool = False
    # Whether a language installs it, for pairs to compile from.
    is_installed: bool = False
    is_text: bool = True


# The first that fits wins.
# fmt: off
KINDS = (
    Kind("dix", r"\.dix", Role.ANALYSER, "LtComp",
         is_xml=True, is_dictionary=True, is_installed=True),
    Kind("metadix", r"\.metadix", Role.ANALYSER, "Metadix",
         is_xml=True, is_dictionary=True, is_installed=True),
    Kind("acx", r"\.acx", Role.ANALYSER, is_xml=True, is_installed=True),
    Kind("lexc", r"\.lexc", Role.ANALYSER, "HfstLexc", is_dictionary=True, is_installed=True),
    Kind("lexd", r"\.lexd", Role.ANALYSER, "Lexd", is_dictionary=True, is_installed=True),
    Kind("twol", r"\.two[lc]", Role.ANALYSER, "HfstTwolc", is_installed=True),
    Kind("spellrelax", r"\.spellrelax", Role.ANALYSER, "HfstRegexp", is_installed=True),
    Kind("cg", r"\.rlx", Role.DISAMBIGUATION, "CgComp", is_installed=True),
    Kind("cg", r"\.cg3?", Role.DISAMBIGUATION, "CgComp"),
    Kind("cg", r"\.lex", Role.SELECTION, "CgComp"),
    Kind("tsx", r"\.tsx", Role.TAGGER, is_xml=True),
    Kind("mtx", r"\.mtx", Role.TAGGER, is_xml=True),
    Kind("prob", r"\.prob", Role.TAGGER, is_text=False),
    Kind("lsx", r"\.lsx", Role.SEPARABLE, "LsxComp", is_xml=True, is_installed=True),
    Kind("lsx", r"\.l\dx", Role.SEPARABLE, "LsxComp", is_xml=True),
    Kind("lrx", r"\.lrx", Role.SELECTION, "LrxComp", is_xml=True, is_installed=True),
    Kind("metalrx", r"\.metalrx", Role.SELECTION, "Metalrx", is_xml=True),
    Kind("arx", r"\.arx", Role.ANAPHORA, "CheckAnaphora", is_xml=True, is_installed=True),
    Kind("transfer", r"\.t\d+[a-z]*x\w*", Role.TRANSFER, "Transfer", is_xml=True),
    Kind("rtx", r"\.rtx", Role.TRANSFER, "RtxComp"),
    Kind("rtx-weights", r"\.rtx\.weights", Role.TRANSFER),
    Kind("crx", r"\.crx", Role.CAPITALISATION, "CrxComp", is_xml=True),
    Kind("preferences", r"\.preferences\.xml", is_xml=True),
    Kind("modes", r"^modes\.xml", is_xml=True),
    Kind("xml", r"\.xml", is_xml=True),
    Kind("tests", r"\.tsv"),
)
# fmt: on


def kind_of(path: StrPath) -> Kind | None:
    """The kind that the file's name shows, if any."""
    found = _endings().search(os.path.basename(path))
    return KINDS[int(found.lastgroup[1:])] if found and found.lastgroup else None


@cache
def _endings() -> re.Pattern[str]:
    return re.compile("|".join(f"(?P<k{at}>{kind.ending})$" for at, kind in enumerate(KINDS)))
