"""Why a file is not XML, in plain words and at the line to fix."""

from __future__ import annotations

import re

from lxml import etree

from apertium_build.support.errors import BuildError, StrPath, did_you_mean

_NOT_XML = "this is not well-formed XML"
_MISMATCH = r"tag mismatch: (\S+) line (\d+) and (\S+)"
_TAG = rb"""(?s)<!--.*?-->|<!\[CDATA\[.*?\]\]>|<(/?)([^\s!?/>]+)(?:[^>"']|"[^"]*"|'[^']*')*>"""


def syntax_error(error: etree.XMLSyntaxError, data: bytes, path: StrPath) -> BuildError:
    """libxml2's complaint about `data`, with what to do about it."""
    message = re.sub(r", line \d+, column \d+$", "", error.msg or "").strip()
    if re.search("amplification|entity reference loop", message):
        return BuildError(
            "entities here expand without end, or to far more text than the file holds",
            "write the text out instead of nesting <!ENTITY> definitions",
            path,
            error.lineno,
        )
    if (found := re.search(_MISMATCH, message)) and error.lineno:
        fault, hint, line = _mismatch(data, found[1], int(found[2]), found[3], error.lineno)
        return BuildError(f"{_NOT_XML}: {fault}", hint, path, line)
    hint = "look for a missing >, quote or closing tag on this line or just above it"
    return BuildError(f"{_NOT_XML}: {message}", hint, path, error.lineno)


def _mismatch(data: bytes, opened: str, start: int, ended: str, end: int) -> tuple[str, str, int]:
    """A parser notices only at an end tag, which may be far below the mistake."""
    if ended.encode() in _left_open(data):
        return f"<{opened}> is still open at line {end}", f"end it with /> or </{opened}>", start
    are_alike = opened.lower() == ended.lower() or did_you_mean(opened, [ended])
    if not are_alike or all(_is_in_use(name, data) for name in (opened, ended)):
        hint = f"add <{ended}> above it, or remove it; if it ends <{opened}>, write </{opened}>"
        return f"</{ended}> has no start; what is open is the <{opened}> of line {start}", hint, end
    # <pardefs> is rarer than the <pardef>s that it holds, and yet is right.
    inside = b"\n".join(data.split(b"\n", end)[start:end])
    holds_it = re.search(rb"<%s[\s>]" % re.escape(ended.encode()), inside)
    if not holds_it and _usualness(opened, data) < _usualness(ended, data):
        return f"<{opened}> is ended by </{ended}> on line {end}", f"did you mean <{ended}>?", start
    return f"</{ended}> ends the <{opened}> of line {start}", f"did you mean </{opened}>?", end


def _left_open(data: bytes) -> list[bytes]:
    """The elements that are open at the first end tag that does not fit."""
    names: list[bytes] = []
    for tag in re.finditer(_TAG, data):
        if tag[1]:
            if names[-1:] != [tag[2]]:
                break
            names.pop()
        elif tag[2] and not tag[0].endswith(b"/>"):
            names.append(tag[2])
    return names


def _is_in_use(name: str, data: bytes) -> bool:
    """Real names may be much alike, as <rule> and <rules> are."""
    spelt = re.escape(name.encode())
    return all(re.search(rb"%s%s[\s>]" % (start, spelt), data) for start in (b"<", b"</"))


def _usualness(name: str, data: bytes) -> tuple[int, bool, int]:
    """Of two like names, the misspelt one is rarer, or has a capital, or lacks a letter."""
    uses = re.findall(rb"</?%s[\s/>]" % re.escape(name.encode()), data)
    return len(uses), name.islower(), len(name)
