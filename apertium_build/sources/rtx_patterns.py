"""The names, weights and patterns of the rules in an .rtx file, as rtx-comp reads them."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from hashlib import sha256
from itertools import chain, product
from typing import NamedTuple

from apertium_build.support.errors import StrPath
from apertium_build.support.text import read_text

# Tags in order. None stands for any number of them.
TagPattern = tuple[str | None, ...]

_SIGNS = r"!@$%()={}\[\]|/:;<>,.→"
_TOKEN = re.compile(rf'![^\n]*|("(?:\\.|[^"\\])*"|->|[{_SIGNS}]|\S(?:\\.|[^\s{_SIGNS}])*)', re.S)
_WEIGHT = re.compile(r"([0-9]+\.?[0-9]*)[0-9.]*")


class Element(NamedTuple):
    """One word or chunk of a pattern."""

    # Those that match, in which * stands for one letter or more. None if any does.
    lemmas: tuple[str, ...] | None
    # For each place, what may stand there: one pattern, or one for each member of a list.
    tags: tuple[tuple[TagPattern, ...], ...]

    @property
    def part_of_speech(self) -> str:
        return self.tags[0][0][0] or "*"

    def tag_patterns(self) -> Iterator[TagPattern]:
        """A word's tags match if they match one of these."""
        return ((*chain(*places), None) for places in product(*self.tags))


class RulePattern(NamedTuple):
    """One alternative of a reduction rule. Its name and condition are empty if it has none."""

    name: str
    weight: float
    elements: tuple[Element, ...]
    condition: str
    line: int
    # A name made from its text, which lasts as long as only its layout and comments change.
    label: str
    # The characters of the file that its name takes, or would take.
    name_place: tuple[int, int]


class _Token(NamedTuple):
    text: str
    start: int
    end: int

    @property
    def value(self) -> str:
        if self.text[:1] == '"':
            return _unescaped(self.text[1:-1])
        return self.text[:1] + _unescaped(self.text[1:])


def read_patterns(path: StrPath) -> list[RulePattern]:
    """In the file's order. What cannot be read is left out, for rtx-comp to report."""
    text = read_text(path, may_be_empty=True)
    tokens = [_Token(each[1], *each.span()) for each in _TOKEN.finditer(text) if each[1]]
    statements = [each for each in _split(tokens, ";") if len(each) > 2]
    lists: dict[str, tuple[str, ...]] = {}
    for name, sign, *members in statements:
        if sign.text == "=":
            lists[name.value] = _members(members, lists)
    patterns, line, counted = [], 1, 0
    for statement in (each for each in statements if each[1].text not in ("=", ":", ">")):
        arrow = next((at for at, each in enumerate(statement) if each.text in ("->", "→")), 0)
        results = " ".join(each.value for each in statement[:arrow])
        for own in filter(None, _split(statement[arrow + 1 :], "|")) if arrow else ():
            line, counted = line + text.count("\n", counted, own[0].start), own[0].start
            if pattern := _RuleReader(own, lists).rule(results, line):
                patterns.append(pattern)
    return patterns


def with_names(text: str, names: Mapping[RulePattern, str]) -> str:
    """The rules' text with these names for some rules, and everything on its old line."""
    pieces, kept_from = [], 0
    for rule in sorted(names, key=lambda each: each.name_place):
        start, end = rule.name_place
        quoted = re.sub(r'["\\]', r"\\\g<0>", names[rule])
        pieces += [text[kept_from:start], f' "{quoted}" ', "\n" * text.count("\n", start, end)]
        kept_from = end
    return "".join([*pieces, text[kept_from:]])


def covers(wide: Sequence[str | None], narrow: Sequence[str | None]) -> bool:
    """Whether all that matches the pattern `narrow` matches `wide`."""
    if not wide:
        return not narrow
    if wide[0] is None:
        return any(covers(wide[1:], narrow[at:]) for at in range(len(narrow) + 1))
    return bool(narrow) and wide[0] == narrow[0] and covers(wide[1:], narrow[1:])


def overlap(one: TagPattern, other: TagPattern) -> bool:
    """Whether some tags match both. Each must end with None, as every rule's pattern does."""
    return not any(mine != theirs for mine, theirs in zip(_start(one), _start(other), strict=False))


def lemma_covers(wide: str, narrow: str) -> bool:
    """Whether every lemma that matches the pattern `narrow` matches `wide`."""
    if wide == narrow or wide in ("", "*"):
        return True
    if "\\" in wide + narrow:
        return False
    return bool(re.fullmatch(".+".join(map(re.escape, wide.split("*"))), narrow))


def _start(pattern: TagPattern) -> TagPattern:
    return pattern[: pattern.index(None)]


class _RuleReader:
    """Takes the tokens of one alternative from the left."""

    def __init__(self, tokens: list[_Token], lists: Mapping[str, tuple[str, ...]]) -> None:
        self._tokens, self._lists, self._at = tokens, lists, 0

    def rule(self, results: str, line: int) -> RulePattern | None:
        first = self._tokens[0]
        is_named = first.text[0] == '"' and self._peek(1).text != "@"
        name = self._take().value if is_named else ""
        weight, elements = self._weight(), []
        while self._is_at_element():
            elements.append(self._element())
        if not elements or not self._peek().text:
            return None
        digest = sha256(" ".join(each.text for each in self._tokens).encode()).hexdigest()
        parts = " ".join(each.part_of_speech for each in elements)
        label = " ".join(f"{results} from {parts}, {digest[:6]}".split())
        place = first.start, first.end if is_named else first.start
        return RulePattern(name, weight, tuple(elements), self._condition(), line, label, place)

    def _weight(self) -> float:
        ahead = [each.text for each in self._tokens[self._at : self._at + 6]]
        length = ahead.index(":") if ":" in ahead else 0
        if not (found := _WEIGHT.fullmatch("".join(ahead[:length]))):
            return 0.0
        self._at += length + 1
        return float(found[1])

    def _is_at_element(self) -> bool:
        token, after = self._peek(), self._peek(1)
        if token.text == "[":  # A list of lemmas, or the setting of the chunk's tags.
            return after.text != "$" and after.start == token.end
        return bool(token.text) and token.text[0] not in "{(?"

    def _element(self) -> Element:
        self._skip("%")
        if self._skip("$") or self._skip("["):
            word = "$" + self._take().value
            self._skip("]")
        else:
            word = self._take().value
        lemmas = None
        if self._skip("@"):
            lemmas = self._lists.get(word[1:], ()) if word[:1] == "$" else (word,)
            word = self._take().value
        places: list[tuple[TagPattern, ...]] = [(_tag_pattern(word),)]
        while self._skip("."):
            if self._skip("$"):
                self._take()
                while self._skip("/") or self._skip(">"):
                    self._take()
            elif self._skip("["):
                places.append(tuple(map(_tag_pattern, self._lists.get(self._take().value, ()))))
                self._skip("]")
            else:
                places.append((_tag_pattern(self._take().value),))
        if places == [((None,),)]:
            places = [(("UNKNOWN:INTERNAL",),)]
        return Element(lemmas, tuple(places))

    def _condition(self) -> str:
        if not self._skip("?"):
            return ""
        words = [self._take().text]
        while self._peek().text and words.count("(") > words.count(")"):
            words.append(self._take().text)
        return " ".join(words)

    def _peek(self, ahead: int = 0) -> _Token:
        at = self._at + ahead
        return self._tokens[at] if at < len(self._tokens) else _Token("", -1, -1)

    def _take(self) -> _Token:
        self._at += 1
        return self._peek(-1)

    def _skip(self, text: str) -> bool:
        is_there = self._peek().text == text
        self._at += is_there
        return is_there


def _split(tokens: list[_Token], sign: str) -> Iterator[list[_Token]]:
    """Inside brackets, | means "or"."""
    start = depth = 0
    for at, token in enumerate(tokens):
        depth += (token.text in ("(", "[", "{")) - (token.text in (")", "]", "}"))
        if token.text == sign and (depth <= 0 or sign == ";"):
            yield tokens[start:at]
            start, depth = at + 1, 0
    yield tokens[start:]


def _members(tokens: list[_Token], lists: Mapping[str, tuple[str, ...]]) -> tuple[str, ...]:
    """Those of `(undefined default) one @other [list]`."""
    tokens = tokens[4:] if tokens[0].text == "(" else tokens
    members: list[str] = []
    for before, token in zip([None, *tokens], tokens, strict=False):
        if before and before.text == "[":
            members += lists.get(token.value, ())
        elif token.text not in ("[", "]", "@"):
            members.append(token.value)
    return tuple(members)


def _tag_pattern(tag: str) -> TagPattern:
    return (None,) if tag == "*" else tuple(tag.split("."))


def _unescaped(text: str) -> str:
    return re.sub(r"\\(.)", r"\1", text, flags=re.S)
