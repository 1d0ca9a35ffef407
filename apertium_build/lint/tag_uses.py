"""The tags that each kind of rule file looks for, and those that it makes."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Literal, NamedTuple

from apertium_build.sources.rules.grammar import MAKERS, Grammar, Statement, Token
from apertium_build.sources.rules.markup import Markup
from apertium_build.support.xml import Element

# A tag of the word as it comes to the rules, of either that or its translation, or one that the
# rules put into a word or a chunk.
Side = Literal["given", "either", "written", "chunk"]
OUTPUT = ("written", "chunk")

_GLOBS = ("", "*", "+", "?")
_TEST = r"(?i)NOT|NEGATE|ALL|NONE|T:.*|[-*@<>]*\d\S*|\*+|\?|[pcs]\S{0,3}|r:.*|j.*"
_PLAIN_TAG = r"[^\W\d][\w.-]*|<[\w-]+>"


class Use(NamedTuple):
    """The two functions are called only for the few that are reported."""

    tag: str
    side: Side
    path: Path
    line: Callable[[], int]
    # Whether it would make no difference to write the given tag there instead.
    is_idle: Callable[[str], bool] = lambda meant: False


@dataclass
class TagUses:
    uses: list[Use] = field(default_factory=list)
    made: set[str] = field(default_factory=set)
    # Tags that it has a place for, though their spelling is not checked here.
    expected: set[str] = field(default_factory=set)

    # Advice for tags that are surely something else, if they are unknown.
    mistaken: dict[str, str] = field(default_factory=dict)

    def add(self, markup: Markup, element: Element, name: str, side: Side, sign: str = ".") -> None:
        line = partial(markup.line, element, name)
        for tag in element.get(name, "").split(sign):
            if tag not in _GLOBS:
                self.uses.append(Use(tag, side, markup.path, line, partial(_is_idle, element, tag)))


def _is_idle(item: Element, tag: str, meant: str) -> bool:
    """Whether no rule uses the item's list, or the list has the right item too."""
    parent = item.getparent()
    if parent is None or parent.tag not in ("def-cat", "def-attr") or "tags" not in item.attrib:
        return False
    using = "//pattern-item[@n=$name]" if parent.tag == "def-cat" else "//*[@part=$name]"
    right = ".".join(meant if each == tag else each for each in item.get("tags", "").split("."))
    return not parent.xpath(using, name=parent.get("n", "")) or any(
        (other.get("tags"), other.get("lemma")) == (right, item.get("lemma")) for other in parent
    )


def of_transfer(markup: Markup) -> TagUses:
    found, root = TagUses(), markup.root
    for item in root.iter("cat-item"):
        found.add(markup, item, "tags", "given")
    for item in root.iter("attr-item"):
        if not set(item.get("tags", "")) & set("[(|\\"):  # It ends up in a regular expression.
            found.add(markup, item, "tags", "either")
    for literal in root.iter("lit-tag"):
        above = literal.getparent()
        while above is not None and above.tag == "concat":
            above = above.getparent()
        if above is None or above.tag not in ("lu", "let", "tag", "chunk", "append"):
            found.add(markup, literal, "v", "either")
            continue
        found.made.update(literal.get("v", "").split("."))
        if above.tag == "lu" or (above.tag == "let" and above[0].tag == "clip"):
            found.add(markup, literal, "v", "written")
        elif above.tag in ("tag", "chunk"):
            found.add(markup, literal, "v", "chunk")
    for text in (each.get("v", "") for each in root.iter("lit", "def-var", "list-item")):
        if "<" in text:
            found.made.update(re.findall(r"<([^<>]+)>", text))
    return found


def of_selection(markup: Markup) -> TagUses:
    found = TagUses()
    for element in markup.root.iter("match", "select", "remove"):
        found.add(markup, element, "tags", "given" if element.tag == "match" else "either")
    return found


def of_anaphora(markup: Markup) -> TagUses:
    found = TagUses()
    for element in markup.root.iter("parameter-item", "cat-item"):
        for attribute in ("has-tags", "exclude-tags"):
            found.add(markup, element, attribute, "either", " ")
    return found


def of_separable(markup: Markup) -> TagUses:
    """The file may be read in either direction, so only what both sides have must be known."""
    found = TagUses()
    for tag in markup.root.iter("s"):
        if next(tag.iterancestors("l", "r"), None) is None:
            found.add(markup, tag, "n", "either")
        else:
            found.made.add(tag.get("n", ""))
            found.add(markup, tag, "n", "written")
    return found


def of_recursive(path: Path) -> TagUses:
    from apertium_build.sources.rules.recursive import NAME, Recursive

    rules, found = Recursive(path), TagUses()

    def add(tag: str, offset: int, side: Side = "either") -> None:
        found.uses.append(Use(tag, side, path, partial(rules.line, offset)))

    for attribute in rules.attributes.values():
        # Lists of lemmas look the same, but their names come after $ or "in", not after a dot.
        if re.search(rf"\.\$?{re.escape(attribute[1])}(?![\w-])", rules.code):
            for tag in re.finditer(rf"\[.*?\]|\(.*?\)|({NAME})", attribute[2]):
                if tag[1]:
                    add(tag[1], attribute.start(2) + tag.start())
        found.made.update(re.findall(NAME, "".join(re.findall(r"\(.*?\)", attribute[2]))))
    found.made.update(re.findall(rf"(?:=|<|@)\s*({NAME})(?=\s*[],>.])", rules.code))
    for rule in re.finditer(r"(?:\A|;)([^;]*?)(?:->|→)([^;]*)(?=;)", rules.code):
        found.made.update(re.findall(NAME, rule[1]))
        for pattern in re.finditer(r"(?:\A|\}\s*\|)([^{?]*)", rule[2]):
            start = rule.start(2) + pattern.start(1)
            for tag in re.finditer(
                rf"\[.*?\]|\(.*|\S*@|[$/]{NAME}|\d[\d.]*:?|({NAME})", pattern[1]
            ):
                if tag[1]:
                    add(tag[1], start + tag.start())
    for attribute in rules.attributes.values():
        found.expected.update(re.findall(NAME, attribute[2]))
    for name, offset in rules.written_tags():
        add(name, offset, "written")
    return found


def of_grammar(grammars: list[Grammar]) -> TagUses:
    found = TagUses()
    sets = {name: each for grammar in grammars for name, each in grammar.sets.items()}
    for grammar in grammars:
        for statement in grammar.statements:
            if statement.keyword in MAKERS:
                found.made.update(_made_by(statement, sets))
            for text, line, _ in _tags_in(statement):
                is_idle = partial(_is_idle_in_grammar, statement, grammars)
                found.uses.append(Use(text, "given", grammar.path, partial(int, line), is_idle))
                if text in sets and text != statement.name:
                    found.mistaken[text] = (
                        "it is a set: name it outside ( ), and in a SET, not a LIST"
                    )
    return found


def _is_idle_in_grammar(statement: Statement, grammars: list[Grammar], meant: str) -> bool:
    """Whether no rule uses the set, or it lists the right tag too."""
    if statement.keyword == "LIST" and any(each.text == meant for each in statement.tokens):
        return all(each.text != "(" for each in statement.tokens)
    statements = [each for grammar in grammars for each in grammar.statements]
    names = {statement.name}
    for other in statements if statement.name else ():  # A set is defined before it is used.
        if any(token.text.lstrip("$&") in names for token in other.tokens):
            if not other.name:
                return False
            names.add(other.name)
    return bool(statement.name)


def _tags_in(statement: Statement) -> Iterator[Token]:
    """All of a list's plain words; elsewhere, those in ( ) that are not a test."""
    group: list[Token] | None = None
    for token in statement.tokens:
        if token.text == "=":
            return  # It has run on into the next list, which is reported as such.
        if statement.keyword == "LIST":
            if re.fullmatch(_PLAIN_TAG, token.text):
                yield token
        elif token.text == "(":
            group = []
        elif token.text == ")":
            if group and not (len(group) > 1 and _is_test(group)) and not _is_bare_test(group):
                yield from (each for each in group if re.fullmatch(_PLAIN_TAG, each.text))
            group = None
        elif group is not None:
            group.append(token)


def _is_test(group: list[Token]) -> bool:
    """A position such as p or cc looks like a tag, but it is followed by the name of a set."""
    first = group[0].text
    is_doubtful = first.isalpha() and first.upper() not in ("NOT", "NEGATE", "ALL", "NONE")
    return bool(re.fullmatch(_TEST, first)) and not (is_doubtful and group[1].text.islower())


def _is_bare_test(group: list[Token]) -> bool:
    return group[0].text.startswith("T:")


def _made_by(rule: Statement, sets: dict[str, Statement]) -> Iterator[str]:
    """What stands before the rule's target, in ( ) or as the name of a set."""
    wanted, depth = 2 if rule.keyword == "SUBSTITUTE" else 1, 0
    for text, *_ in rule.tokens:
        depth += (text == "(") - (text == ")")
        is_set = depth == 0 and text.lstrip("$&") in sets
        if wanted == 1:
            yield from _members(text.lstrip("$&"), sets, set()) if is_set else [text]
        wanted -= is_set or (text == ")" and depth == 0)
        if not wanted:
            return


def _members(name: str, sets: dict[str, Statement], seen: set[str]) -> Iterator[str]:
    seen.add(name)
    for text, *_ in sets[name].tokens:
        is_set = sets[name].keyword == "SET" and text in sets and text not in seen
        yield from _members(text, sets, seen) if is_set else [text]
