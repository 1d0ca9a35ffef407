"""Writing an <e>, plainly or in the layout of its neighbours."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from apertium_build.sources import xml_edits
from apertium_build.sources.xml_edits import escaped, escaped_value
from apertium_build.support.spans import Edit, Span

if TYPE_CHECKING:
    from apertium_build.sources.dix.entries import Piece
    from apertium_build.sources.dix.file import DixFile
    from apertium_build.sources.xml_nodes import Node

_TOKEN = re.compile(r"\\[<#\\]|<[^<>\s]+>|[ #+~]|[^\\< #+~]+|.", re.DOTALL)
_NEIGHBOURS = 6
_TAB = 8

# A place where white space may stand: the number of a piece, and the tag that comes next.
_Slot = tuple[int, str]
_LAST: _Slot = (-1, "/e")


class _Gap(NamedTuple):
    """White space in an entry, and the column that it leads to."""

    text: str
    column: int


def side_text(text: str) -> str:
    """What stands in an <i>, <l> or <r> for text such as `take<vblex># out`.

    A backslash makes the next `<`, `#` or backslash an ordinary letter.
    """
    if text.isalpha():
        return text
    written, is_tagged, in_group = [], False, False
    tokens = _TOKEN.findall(text)
    for at, token in enumerate(tokens):
        is_tag = token[0] == "<" and len(token) > 2
        is_join = token == "+" and is_tagged
        if in_group and (is_tag or is_join):
            written.append("</g>")
            in_group = False
        if is_tag:
            written.append(f'<s n="{escaped_value(token[1:-1])}"/>')
            is_tagged = True
        elif token == "#" and not in_group and _starts_group(tokens, at):
            written.append("<g>")
            in_group = True
        elif token == " " or is_join:
            written.append("<j/>" if is_join else "<b/>")
        elif token == "~" and not text.startswith("~<"):
            written.append("<a/>")
        else:
            written.append(escaped(token[1:] if token[0] == "\\" and token[1:] else token))
    return "".join(written) + ("</g>" if in_group else "")


def _starts_group(tokens: list[str], at: int) -> bool:
    """The # of "C#" or "#hashtag" is a letter. Either way, it compiles to the same."""
    following = tokens[at + 1] if tokens[at + 1 :] else "<"
    return following == " " or (at > 0 and following[0] != "<")


def entry_text(
    pieces: Sequence[Piece], attributes: Mapping[str, str] | None = None, like: Node | None = None
) -> str:
    """An <e>. With `like`, it has that entry's columns, line breaks, and choice of <i> or <p>."""
    given = {name: value for name, value in (attributes or {}).items() if value}
    names = dict.fromkeys([*(like.attributes if like else ()), *given])
    start = "".join(f' {name}="{escaped_value(given[name])}"' for name in names if name in given)
    parts = _parts(pieces, [child.name for child in like.children] if like else [])
    if not like:
        return f"<e{start}>" + "".join(part for _, part in parts)
    indent, own = xml_edits.indent_of(like), _gaps(like)
    near = [own, *map(_gaps, like.neighbours(_NEIGHBOURS))]
    text = f"{indent}<e{start}>"
    for slot, part in parts:
        text += _gap_for(slot, text, own, near) + part
    text = "\n".join(_dedented(line, indent) for line in text.split("\n"))
    return text.replace("/>", " />") if " />" in like.written else text


def _dedented(line: str, indent: str) -> str:
    """A model may mix tabs and spaces."""
    if line.startswith(indent):
        return line[len(indent) :]
    text = line.lstrip(" \t")
    return " " * (_width(line.removesuffix(text)) - _width(indent)) + text


def _parts(pieces: Sequence[Piece], model: list[str]) -> Iterator[tuple[_Slot, str]]:
    for number, piece in enumerate(pieces):
        if isinstance(piece, str):
            yield (number, ""), f'<par n="{escaped_value(piece)}"/>'
        elif len(piece) == 1:
            yield (number, ""), f"<re>{escaped(piece[0])}</re>"
        elif piece[0] == piece[-1] and model[number : number + 1] != ["p"]:
            yield (number, ""), f"<i>{side_text(piece[0])}</i>"
        else:
            yield (number, ""), "<p>"
            yield (number, "l"), f"<l>{side_text(piece[0])}</l>"
            yield (number, "r"), f"<r>{side_text(piece[-1])}</r>"
            yield (number, "/p"), "</p>"
    yield _LAST, "</e>"


def _gaps(entry: Node) -> dict[_Slot, _Gap]:
    offsets = {_LAST: entry.inner.end}
    for number, piece in enumerate(entry.children):
        offsets[number, ""] = piece.span.start
        if piece.name == "p":
            offsets |= {(number, side.name): side.span.start for side in piece.children}
            offsets[number, "/p"] = piece.inner.end
    data, gaps = entry.document.data, {}
    first = data.rfind(b"\n", 0, entry.span.start) + 1
    for slot, offset in offsets.items():
        before = entry.document.text(Span(first, offset))
        space = before[len(before.rstrip(" \t\n")) :]
        gaps[slot] = _Gap(space[max(space.rfind("\n"), 0) :], _width(before))
    return gaps


def _gap_for(slot: _Slot, text: str, own: dict[_Slot, _Gap], near: list[dict[_Slot, _Gap]]) -> str:
    gap = own.get(slot)
    if gap is None:
        # A piece that the model lacks is set like the first, if that starts a line.
        first = own.get((0, ""), _Gap("", 0)).text
        return first if "\n" in first else ""
    if "\n" in gap.text:
        return gap.text
    padded = [each[slot] for each in near if slot in each and each[slot].text.strip("\n")]
    padded = [each for each in padded if "\n" not in each.text]
    if len(gap.text) > 1 or gap.text == "\t":
        padded = [gap]
    elif sum(each.text != " " for each in padded) < 2:
        return gap.text
    # A model whose text is too long for the column does not show it, but its neighbours do.
    column = Counter(each.column for each in padded).most_common(1)[0][0]
    model = next(each for each in padded if each.column == column)
    if "\t" in model.text and _width(text) < column - column % _TAB:
        return "\t" * (column // _TAB - _width(text) // _TAB) + " " * (column % _TAB)
    return " " * max(column - _width(text), 0)


def _width(text: str) -> int:
    return len(text.rpartition("\n")[2].expandtabs(_TAB))


def define_tags(file: DixFile, names: Iterable[str]) -> list[Edit]:
    """An <sdef> for each of the tags that the file lacks. Ask once for all of a file's."""
    lacking = [name for name in dict.fromkeys(names) if name not in file.tags]
    if not lacking:
        return []
    text = "\n".join(f'<sdef n="{escaped_value(name)}"/>' for name in lacking)
    if lists := file.root.find("sdefs"):
        return [xml_edits.append_child(lists[0], text)]
    whole = "<sdefs>\n  " + text.replace("\n", "\n  ") + "\n</sdefs>"
    later = [child for child in file.root.children if child.name != "alphabet"]
    if later:
        return [xml_edits.insert_before(later[0], whole)]
    return [xml_edits.append_child(file.root, whole)]
