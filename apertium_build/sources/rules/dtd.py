"""Where a rule file departs from the DTD that its installed validator uses, in plain words."""

from __future__ import annotations

import io
import re
import shutil
import threading
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

from lxml import etree

from apertium_build.sources.rules.markup import Markup
from apertium_build.support.errors import Problem, did_you_mean
from apertium_build.support.xml import Element

_KIND = "invalid-markup"
# Notes for people, which no program reads.
_REMARKS = ("c", "comment")
_NAME = r"[^\W\d][\w.:\u00b7\u0300-\u036f-]*"
# What an attribute that refers to a name stands for, and what defines one.
_REFERENTS = {
    "pattern-item": ("category", "def-cat"),
    "var": ("variable", "def-var"),
    "append": ("variable", "def-var"),
    "list": ("list", "def-list"),
    "call-macro": ("macro", "def-macro"),
    "macro": ("macro", "def-macro"),
    "seq": ("sequence", "def-seq"),
    "score": ("parameter", "def-parameter"),
}

_validating = threading.Lock()


@cache
def dtd_of(validator: str, search_path: str | None) -> bytes | None:
    """The DTD's text, if the validator is a script that does no more than give it to xmllint."""
    try:
        script = Path(shutil.which(validator, path=search_path) or "").read_text("utf-8")
        (named,) = re.findall(r"(?m)^xmllint --dtdvalid (.*\.dtd\"?) --noout \S+$", script)
        return Path(named.replace('"', "")).read_bytes()
    except (OSError, ValueError):
        return None


def breaches(markup: Markup, dtd_text: bytes, *, are_refused: bool) -> list[Problem]:
    """Nothing if the file is valid. Unless they `are_refused`, harmless ones are left out."""
    with _validating:
        if _shared(dtd_text).validate(markup.root):
            return []
    dtd: Any = etree.DTD(io.BytesIO(dtd_text))
    dtd.validate(markup.root)
    found = list(_Grammar(dtd, markup, are_refused).breaches())
    if are_refused and not found:
        hint = "fix it as the message says"
        found = [Problem(e.message, hint, markup.path, e.line, kind=_KIND) for e in dtd.error_log]
    return found


@cache
def _shared(dtd_text: bytes) -> etree.DTD:
    return etree.DTD(io.BytesIO(dtd_text))


class _Grammar:
    def __init__(self, dtd: Any, markup: Markup, are_refused: bool) -> None:
        self._markup, self._are_refused = markup, are_refused
        self._elements = {each.name: each for each in dtd.iterelements()}
        self._attributes = {
            name: {each.name: each for each in element.iterattributes()}
            for name, element in self._elements.items()
        }
        self._allowed = {name: _names_in(each.content) for name, each in self._elements.items()}
        self._valid_contents: set[tuple[str, ...]] = set()
        self._named: dict[str, Element] = {}
        self._references: list[tuple[Element, str]] = []

    def breaches(self) -> Iterator[Problem]:
        if self._markup.root.tag not in self._elements:
            yield self._unknown(self._markup.root, list(self._elements))
        for element in self._markup.root.iter(*self._elements):
            yield from self._of_attributes(element)
            yield from self._of_content(element)
        for element, attribute in self._references:
            if element.get(attribute) not in self._named:
                noun, definer = _REFERENTS.get(str(element.tag), ("name", "def-…"))
                known = [name for name, each in self._named.items() if each.tag == definer]
                yield self._markup.undefined(
                    element, attribute, noun, known, definer, is_refused=self._are_refused
                )

    def _fault(self, element: Element, message: str, hint: str, attribute: str = "") -> Problem:
        return self._markup.fault(
            element, _KIND, message, hint, attribute=attribute, is_refused=self._are_refused
        )

    def _unknown(self, element: Element, allowed: list[str]) -> Problem:
        tag = str(element.tag)
        hint = did_you_mean(tag, allowed) or did_you_mean(tag, self._elements)
        message = f"<{tag}> is not an element of this kind of file"
        return self._fault(element, message, hint or "remove it, or fix its name")

    def _of_attributes(self, element: Element) -> Iterator[Problem]:
        tag = str(element.tag)
        declared, given = self._attributes[tag], {str(k): str(v) for k, v in element.items()}
        absent = [name for name in declared if name not in given]
        meant = set()
        for name, value in given.items():
            if name not in declared:
                if self._are_refused or name not in _REMARKS:
                    hint = did_you_mean(name, absent)
                    meant.add(hint)
                    hint = hint or f"it can have: {', '.join(sorted(declared)) or 'none'}"
                    yield self._fault(element, f'<{tag}> has no attribute "{name}"', hint, name)
            elif (values := declared[name].values()) and value not in values:
                hint = f"use one of: {', '.join(values)}"
                yield self._fault(element, f'{name}="{value}" is not allowed', hint, name)
            elif declared[name].type == "idref":
                self._references.append((element, name))
            elif declared[name].type == "id":
                yield from self._of_name(element, name, value)
        for name in absent:
            if declared[name].default == "required" and did_you_mean(name, [name]) not in meant:
                yield self._fault(
                    element, f'<{tag}> lacks its "{name}" attribute', f'add {name}="…"'
                )

    def _of_name(self, element: Element, attribute: str, name: str) -> Iterator[Problem]:
        first = self._named.setdefault(name, element)
        if first is not element and (self._are_refused or first.tag == element.tag):
            line = self._markup.line(first)
            message = f'the name "{name}" is already taken by the <{first.tag!s}> on line {line}'
            yield self._fault(element, message, "rename or remove one of them", attribute)
        elif self._are_refused and name.isascii() and not re.fullmatch(_NAME, name):
            hint = "start it with a letter, and use only letters, digits and _ - ."
            yield self._fault(element, f'"{name}" cannot be a name', hint, attribute)

    def _of_content(self, element: Element) -> Iterator[Problem]:
        tag, declared = str(element.tag), self._elements[element.tag]
        children, allowed = list(element.iterchildren("*")), self._allowed[tag]
        if declared.type in ("element", "empty"):
            yield from self._of_text(element, children, is_empty=declared.type == "empty")
        strays = [child for child in children if child.tag not in allowed]
        for child in strays if declared.type != "any" else ():
            if child.tag not in self._elements:
                yield self._unknown(child, allowed)
            else:
                hint = f"it can hold: {_listed(allowed)}" if allowed else f"end <{tag}> with />"
                yield self._fault(child, f"<{child.tag!s}> cannot stand inside <{tag}>", hint)
        if declared.type == "element" and not strays:
            yield from self._of_order(element, children, declared.content)

    def _of_text(
        self, element: Element, children: list[Element], *, is_empty: bool
    ) -> Iterator[Problem]:
        tag = str(element.tag)
        for before, text in [(element, element.text), *((each, each.tail) for each in children)]:
            words = (text or "").strip(" \t\n")
            # Stray words do no harm, but these are what is left of an element that lost its <.
            if words and (self._are_refused or re.search(r'=".*>', words)):
                message = f'the text "{words[:40].splitlines()[0]}" cannot stand inside <{tag}>'
                hint = "remove it, or make it a <!-- comment -->"
                fault = self._fault(before, message, "is a < missing?" if '="' in words else hint)
                line = self._markup.line_of_text(words, fault.line or 1)
                yield fault._replace(line=line, span=None)
            elif text and is_empty and not children and self._are_refused:
                yield self._fault(element, f"<{tag}> must be empty", f"end <{tag}> with />")

    def _of_order(self, element: Element, children: list[Element], model: Any) -> Iterator[Problem]:
        tag, names = str(element.tag), [str(child.tag) for child in children]
        if (tag, *names) in self._valid_contents or not (names or self._are_refused):
            return
        wanted: dict[int, list[str]] = {}
        ends = _ends(model, names, {0}, wanted)
        if len(names) in ends:
            self._valid_contents.add((tag, *names))
            return
        at = max([*ends, *wanted])
        expected = _listed(wanted.get(at, []))
        if at == len(names):
            after = f" after its <{names[-1]}>" if names else ""
            yield self._fault(element, f"<{tag}> lacks something{after}", f"add {expected}")
        elif self._are_refused or expected:
            hint = (
                f"what can come here is {expected}" if expected else f"<{tag}> is full without it"
            )
            yield self._fault(children[at], f"<{names[at]}> cannot stand here in <{tag}>", hint)


def _names_in(model: Any) -> list[str]:
    if model is None:
        return []
    return [model.name] if model.name else [*_names_in(model.left), *_names_in(model.right)]


def _listed(names: list[str]) -> str:
    return " or ".join(f"<{name}>" for name in dict.fromkeys(names))


def _ends(model: Any, names: list[str], starts: set[int], wanted: dict[int, list[str]]) -> set[int]:
    """Where in `names` the model can end. `wanted` gathers what it looked for at each place."""

    def once(places: set[int]) -> set[int]:
        if model.type == "seq":
            return _ends(model.right, names, _ends(model.left, names, places, wanted), wanted)
        if model.type == "or":
            return _ends(model.left, names, places, wanted) | _ends(
                model.right, names, places, wanted
            )
        for place in places:
            wanted.setdefault(place, []).append(model.name)
        return {place + 1 for place in places if names[place : place + 1] == [model.name]}

    ends = fresh = once(starts) if starts else set()
    while fresh and model.occur in ("mult", "plus"):
        fresh = once(fresh) - ends
        ends |= fresh
    return ends | starts if model.occur in ("opt", "mult") else ends
