"""What may be typed at the cursor. It goes by the start of the line, which need not be complete."""

from __future__ import annotations

import re
from typing import NamedTuple

from apertium_build.project import SourceFile
from apertium_build.sources.kinds import Role
from apertium_build.sources.names import NameKind, Side


class Slot(NamedTuple):
    kinds: tuple[NameKind, ...]
    # What has been typed of the name.
    typed: str
    side: Side = "unknown"


def _value(elements: str, attributes: str, before: str = "", name: str = "[^\"']*") -> str:
    return rf"""<(?:{elements})(?:\s[^<>]*)?\s(?:{attributes})\s*=\s*["']{before}({name})$"""


def _tags(elements: str, attributes: str) -> str:
    return _value(elements, attributes, r"""(?:[^"']*[.\s(|])?""", r"""[^"'.\s(|]*""")


_Row = tuple[str, tuple[NameKind, ...], Side]
_SPELT = r"((?:[^<>]|<b\s*/>)*)$"
_IN_XML: list[_Row] = [
    (r"<l>(?:(?!</l>).)*" + _value("s", "n"), ("tag",), "source"),
    (r"<r>(?:(?!</r>).)*" + _value("s", "n"), ("tag",), "target"),
    (_value("s", "n"), ("tag",), "unknown"),
    (_value("par", "sa"), ("tag",), "unknown"),
    (_value("par", "n"), ("paradigm",), "unknown"),
    (_tags("select|remove", "tags"), ("tag",), "target"),
    (_tags("match|cat-item|tags-item", "tags"), ("tag",), "source"),
    (_tags(r"[\w-]+", "tags|has-tags|exclude-tags"), ("tag",), "unknown"),
    (_tags("lit-tag", "v"), ("tag",), "unknown"),
    (_value("select|remove", "lemma"), ("lemma",), "target"),
    (_value(r"[\w-]+", "lemma"), ("lemma",), "source"),
    (_value("pattern-item|label-item", "n|label"), ("category",), "unknown"),
    (_value("var|append", "n"), ("variable",), "unknown"),
    (_value("chunk", "namefrom|case"), ("variable",), "unknown"),
    (_value("list|set", "n"), ("set",), "unknown"),
    (_value("call-macro|macro|seq", "n"), ("macro",), "unknown"),
    (_value("clip|case-of", "part"), ("attribute",), "unknown"),
]
_IN_BIDIX: list[_Row] = [
    (f"<l>{_SPELT}", ("lemma",), "source"),
    (f"<r>{_SPELT}", ("lemma",), "target"),
    (f"<i>{_SPELT}", ("lemma",), "unknown"),
]
_HFST_TAG: _Row = (r"%<([^\s%<>]*)$", ("tag",), "source")
_IN_TEXT: dict[str, list[_Row]] = {
    "lexc": [
        _HFST_TAG,
        (r"^\s*(?!LEXICON\s)(?:(?:%.|[^\s%;])+\s+)?([^\s%:;]*)$", ("lexicon",), "unknown"),
    ],
    "lexd": [
        (r"<([^\s<>]*)$", ("tag",), "source"),
        (r"^(?!LEXICON\s|PATTERN\s).*?([^\s\[\]()|:<>?*+]*)$", ("lexicon",), "unknown"),
    ],
    "twol": [_HFST_TAG, (r"(\w*)$", ("set", "macro"), "unknown")],
    "cg": [
        (r'^[^"]*(?:"[^"]*"[^"]*)*"(?!<)([^"]*)$', ("lemma",), "unknown"),
        (r"\bT:([^\s()]*)$", ("macro",), "unknown"),
        (r"^\s*LIST\s.*=.*?([^\s();]*)$", ("tag",), "unknown"),
        (r"([^\s();$&]*)$", ("set", "tag"), "unknown"),
    ],
    "rtx": [
        (r"\$\$([\w-]*)$", ("variable",), "unknown"),
        (r"\$([\w-]*)$", ("attribute",), "unknown"),
        (r"[.<@=]([\w-]*)$", ("attribute", "tag"), "unknown"),
        (r"([\w-]*)$", ("rule", "macro", "attribute", "tag"), "unknown"),
    ],
}
_COMMENTS = {"lexc": r"(?<!%)!", "twol": r"(?<!%)!", "rtx": r"(?<!\\)!"}
# A line may be a whole file, and the patterns look back from every place in it.
_REACH = 400


def slot_after(start: str, file: SourceFile) -> Slot | None:
    """`start` is the line up to the cursor."""
    start = start[-_REACH:]
    if file.kind.is_xml:
        has_lemmas = file.role in (Role.BIDIX, Role.SEPARABLE)
        rows = _IN_XML + _IN_BIDIX if has_lemmas else _IN_XML
    elif re.search(_COMMENTS.get(file.kind.name, r"(?:^|\s)#"), start):
        return None
    else:
        rows = _IN_TEXT.get(file.kind.name, [])
    for pattern, kinds, side in rows:
        if found := re.search(pattern, start):
            return Slot(kinds, found[1], side)
    return None
