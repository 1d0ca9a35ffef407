"""Writing an entry of a lexicon, plainly or in the layout of its neighbours."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from apertium_build.sources.lexc.lexicon import Entry, Lexicon
from apertium_build.support.errors import BuildError
from apertium_build.support.spans import Edit, Span

_SPECIAL = r"""[\s!"%:;<>0#{}]"""
_FLAG = r"@[PNRDCU]\.[^@\s]+@"
_KEYWORDS = ("LEXICON", "Lexicon", "END")
_HEADING = "Multichar_Symbols\n\n{}\n"
_TAB = 8
_NEAR_BYTES, _HABIT_BYTES = 600, 20_000


def escaped(text: str | Sequence[str], also: str = "") -> str:
    """Text, or symbols, as a lexicon spells them. Flag diacritics take no escapes."""
    special = _SPECIAL + (f"|[{re.escape(also)}]" if also else "")
    plain = "".join(text)
    if plain in _KEYWORDS:
        return f"%{plain}"
    return re.sub(f"({_FLAG})|{special}", lambda found: found[1] or f"%{found[0]}", plain)


def entry_text(
    lexicon: Lexicon,
    upper: str | Sequence[str],
    lower: str | Sequence[str],
    continuation: str,
    comment: str = "",
    like: Entry | None = None,
) -> str:
    """One line, with no indent. With `like`, it has that entry's columns and habits."""
    also = _also_escaped(lexicon, like) if like else ""
    sides = [escaped(upper, also), escaped(lower, also)]
    is_single = sides[0] == sides[1] and not (like and sides[0] and like.is_pair)
    indent = _indent(lexicon, like) if like else ""
    text = indent + (sides[0] if is_single else ":".join(sides))
    gaps = _gaps(lexicon, like) if like else {}
    remark = comment and "! " + " ".join(comment.removeprefix("!").split())
    for name, part in (("continuation", continuation), (";", ";"), ("!", remark)):
        if part:
            gap = _gap(text, *gaps[name]) if name in gaps else " "
            text += (gap if text.strip() else "") + part
    return text.lstrip(" \t")


def insert_after(lexicon: Lexicon, entry: Entry, text: str) -> Edit:
    """On the next line: a mark such as Dir/LR in a comment holds for all of its line."""
    document = lexicon.document(entry.path)
    line = document.line_span(document.line_of(entry.span.end - 1), with_end=True)
    rest = document.text(Span(entry.span.end, line.end)).strip()
    lines = _lines(text, _indent(lexicon, entry))
    if rest and not rest.startswith("!"):
        return document.insertion(entry.span.end, f"\n{lines}")
    return document.insertion(line.end, lines)


def insert_before(lexicon: Lexicon, entry: Entry, text: str) -> Edit:
    document = lexicon.document(entry.path)
    start, lines = document.line_span(entry.line).start, _lines(text, _indent(lexicon, entry))
    if document.text(Span(start, entry.span.start)).strip():
        return document.insertion(entry.span.start, f"\n{lines}")
    return document.insertion(start, lines)


def declare_symbols(lexicon: Lexicon, names: Iterable[str]) -> list[Edit]:
    """Add those that Multichar_Symbols lacks, after the last of their sort. Ask once for all."""
    declared = lexicon.declarations()
    known = {each.name for each in declared}
    lacking = [name for name in dict.fromkeys(names) if len(name) > 1 and name not in known]
    if lacking and not declared:
        document = lexicon.documents[0]
        if re.search(rb"(?mi)^\s*Multichar_Symbols", document.data):
            hint = f"add {escaped(lacking[0])} below Multichar_Symbols"
            raise BuildError("no symbols are declared here", hint, document.path)
        text = "".join(f"{escaped(name)}\n" for name in lacking)
        return [document.insertion(_after_opening_comments(document.data), _HEADING.format(text))]
    edits = []
    for name in lacking:
        last = ([each for each in declared if each.name[0] == name[0]] or declared)[-1]
        document = lexicon.document(last.path)
        line = document.line_span(document.line_of(last.span.start), with_end=True)
        indent = re.split(r"[^ \t]", document.text(line))[0]
        if re.search(r"\bLEXICON\b", document.text(line).partition("!")[0]):
            edits.append(document.insertion(last.span.end, f" {escaped(name)}"))
        else:
            edits.append(document.insertion(line.end, f"{indent}{escaped(name)}\n"))
    return edits


def _after_opening_comments(data: bytes) -> int:
    comments = re.match(rb"(?:[ \t]*(?:!.*)?\n)*", data)
    return comments.end() if comments else 0


def _lines(text: str, indent: str) -> str:
    return "".join(f"{indent}{line}\n" for line in text.split("\n"))


def _indent(lexicon: Lexicon, entry: Entry) -> str:
    document = lexicon.document(entry.path)
    return re.split(r"[^ \t]", document.text(document.line_span(entry.line)))[0]


def _also_escaped(lexicon: Lexicon, like: Entry) -> str:
    """Signs that need no escape, but that the entries around this one mostly give one."""
    document = lexicon.document(like.path)
    near = lexicon.entries_near(like.path, like.start - _HABIT_BYTES, like.start + _HABIT_BYTES)
    text = " ".join(document.text(each.upper_span) for each in near)
    return "".join(sign for sign in "-.'+" if 2 * text.count(f"%{sign}") > text.count(sign))


def _gaps(lexicon: Lexicon, like: Entry) -> dict[str, tuple[str, int | None]]:
    """The white space before each part, and its column if the entries near it share that."""
    own = _gaps_of(lexicon, like)
    near = lexicon.entries_near(like.path, like.start - _NEAR_BYTES, like.start + _NEAR_BYTES)
    others = [_gaps_of(lexicon, each) for each in near if each.start != like.start]
    gaps: dict[str, tuple[str, int | None]] = {}
    for name, (space, column) in own.items():
        aligned = [each[name][0] for each in others if each.get(name, ("", -1))[1] == column]
        is_padded = any(each not in ("", " ") for each in (space, *aligned))
        gaps[name] = space, column if aligned and is_padded else None
    return gaps


def _gaps_of(lexicon: Lexicon, entry: Entry) -> dict[str, tuple[str, int]]:
    document = lexicon.document(entry.path)
    line = document.line_span(entry.line)
    offsets = {"continuation": entry.continuation_span.start, ";": entry.span.end - 1}
    if lexicon.comment(entry):
        offsets["!"] = document.data.index(b"!", entry.span.end)
    gaps = {}
    for name, offset in offsets.items():
        before = document.text(Span(line.start, offset))
        if offset <= line.end and before.strip():
            gaps[name] = before[len(before.rstrip(" \t")) :], len(before.expandtabs(_TAB))
    return gaps


def _gap(text: str, space: str, column: int | None) -> str:
    width = len(text.expandtabs(_TAB))
    if column is None:
        return space
    if "\t" in space:
        return "\t" * max(column // _TAB - width // _TAB, 1) + " " * (column % _TAB)
    return " " * max(column - width, 1)
