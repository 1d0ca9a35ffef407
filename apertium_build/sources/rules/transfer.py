"""The faults of a transfer file (.t1x, .t2x, ...) that its DTD cannot see."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from apertium_build.sources.rules.hidden_rules import hidden_rules
from apertium_build.sources.rules.markup import Markup
from apertium_build.support.errors import Problem, counted, did_you_mean
from apertium_build.support.xml import Element

KINDS = ("transfer", "interchunk", "postchunk")
_BUILT_IN_PARTS = ("lem", "lemh", "lemq", "whole", "tags", "chname", "chcontent", "content")
_WITH_POSITION = ("clip", "case-of", "get-case-from", "with-param")
_REFERENCES = {"var": "var", "append": "var", "list": "list", "call-macro": "macro"}
_NOUNS = {"cat": "category", "attr": "attribute", "var": "variable"}


def transfer_faults(markup: Markup) -> list[Problem]:
    return [*_Transfer(markup).faults(), *hidden_rules(markup)]


class _Transfer:
    def __init__(self, markup: Markup) -> None:
        self._markup, root = markup, markup.root
        self._is_postchunk = root.tag == "postchunk"
        self._defined = {
            sort: {each.get("n", ""): each for each in root.iterfind(f"*/def-{sort}")}
            for sort in ("cat", "attr", "var", "list", "macro")
        }
        self._case_variables: set[str | None] = set()
        self._never_equal: Counter[tuple[str, str]] = Counter()
        self._values = {
            name: [item.get("tags", "") for item in attribute]
            for name, attribute in self._defined["attr"].items()
        }

    def faults(self) -> Iterator[Problem]:
        used = set()
        for macro in self._markup.root.iterfind("section-def-macros/def-macro"):
            size = _number(macro.get("npar"))
            if size is None and "npar" in macro.attrib:
                message = f'npar="{macro.get("npar")}" is not a number'
                hint = "write how many parameters the macro takes"
                yield self._markup.fault(macro, "wrong-parameter-count", message, hint)
            yield from self._of_body(macro, size)
        for rule in self._markup.root.iterfind("section-rules/rule"):
            items = rule.findall("pattern/pattern-item")
            for item in items:
                used.add(item.get("n"))
                yield from self._of_name(item, "n", "cat", is_refused=True)
            # A chunk holds any number of words.
            yield from self._of_body(rule, None if self._is_postchunk else len(items))
        for name, category in self._defined["cat"].items():
            if name in used:
                yield from self._of_category(category)

    def _of_category(self, category: Element) -> Iterator[Problem]:
        for item in category:
            lemma = item.get("lemma", "")
            if lemma != lemma.lower() and not any(
                other.get("lemma") == lemma.lower() for other in category
            ):
                yield self._markup.fault(
                    item,
                    "capital-in-pattern",
                    f'"{lemma}" never matches, since words are put in small letters to be matched',
                    f'write lemma="{lemma.lower()}"',
                    attribute="lemma",
                )

    def _of_body(self, body: Element, size: int | None) -> Iterator[Problem]:
        for element in body.iter(*_WITH_POSITION, *_REFERENCES, "chunk", "equal", "let"):
            tag = str(element.tag)
            if tag in _WITH_POSITION:
                yield from self._of_position(element, body, size)
                if element.get("part") not in _BUILT_IN_PARTS:
                    is_refused = tag == "clip" and body.tag == "rule"
                    yield from self._of_name(element, "part", "attr", is_refused=is_refused)
            elif tag in _REFERENCES:
                yield from self._of_name(element, "n", _REFERENCES[tag])
                if tag == "call-macro":
                    yield from self._of_call(element)
            elif tag == "chunk":
                yield from self._of_name(element, "namefrom", "var")
                # Every chunk of a file tends to name the same one, so once is enough.
                if (name := element.get("case")) not in self._case_variables:
                    self._case_variables.add(name)
                    yield from self._of_name(element, "case", "var")
            elif len(element) == 2:
                yield from self._of_value(element, element[0], element[1])
                if tag == "equal":
                    yield from self._of_value(element, element[1], element[0])

    def _of_name(
        self, element: Element, attribute: str, sort: str, *, is_refused: bool = False
    ) -> Iterator[Problem]:
        name = element.get(attribute)
        if name is None or name in self._defined[sort]:
            return
        known = [*self._defined[sort], *(_BUILT_IN_PARTS if sort == "attr" else ())]
        fault = self._markup.undefined(
            element, attribute, _NOUNS.get(sort, sort), known, f"def-{sort}", is_refused=is_refused
        )
        other = next((each for each, names in self._defined.items() if name in names), None)
        if other and not fault.hint.startswith("did you mean"):
            fault = fault._replace(
                hint=f"it is a <def-{other}>, but here it must be a <def-{sort}>"
            )
        yield fault

    def _of_position(self, element: Element, body: Element, size: int | None) -> Iterator[Problem]:
        text, first = element.get("pos"), 0 if self._is_postchunk else 1
        number = _number(text)
        if text is None or (
            number is not None and first <= number <= (size or number) and size != 0
        ):
            return
        if number == first == 0:
            return
        if number is None or number < first or size is None:
            message, hint = f'pos="{text}" is not a position', "the first word is at 1"
        elif body.tag == "rule":
            message = f'pos="{text}" is outside the pattern, which has {counted(size, "item")}'
            hint = "count the <pattern-item>s from 1"
        else:
            message = f'pos="{text}" is outside macro "{body.get("n")}", which has npar="{size}"'
            hint = "in a macro, pos counts the <with-param>s of the call, not the rule's words"
        yield self._markup.fault(element, "position-out-of-range", message, hint, attribute="pos")

    def _of_call(self, call: Element) -> Iterator[Problem]:
        name = call.get("n", "")
        macro = self._defined["macro"].get(name)
        wanted = None if macro is None else _number(macro.get("npar"))
        if macro is not None and wanted is not None and wanted != len(call):
            yield self._markup.fault(
                call,
                "wrong-parameter-count",
                f'macro "{name}" takes {counted(wanted, "parameter")}, but is given {len(call)}',
                f"add or remove a <with-param>, or fix npar on line {self._markup.line(macro)}",
            )

    def _of_value(self, parent: Element, clip: Element, value: Element) -> Iterator[Problem]:
        """A clip of an attribute is one of its items, in angle brackets, or else is empty."""
        part, text = clip.get("part", ""), value.get("v", "")
        items = self._values.get(part)
        if clip.tag != "clip" or not items or not text or "link-to" in clip.attrib:
            return
        if value.tag == "lit" and text in items:
            message = f'<lit v="{text}"/> is text, but "{part}" holds tags'
            yield self._markup.fault(value, "text-for-tag", message, f'write <lit-tag v="{text}"/>')
        elif (
            value.tag == "lit-tag"
            and parent.tag == "equal"
            and text.lower() not in map(str.lower, items)
            and text not in items
            and not any(set(item) & set("*+?|[(") for item in items)
        ):
            # A typo in the <def-attr> itself would be told again at every comparison.
            self._never_equal[part, text] += 1
            if self._never_equal[part, text] > 3:
                return
            line = self._markup.line(self._defined["attr"][part])
            near = did_you_mean(text, items)
            yield self._markup.fault(
                value,
                "tag-outside-attribute",
                f'this is never equal, since attribute "{part}" has no item "{text}"',
                f"{near and near + ' If not, '}add it to the <def-attr> on line {line}",
            )


def _number(text: str | None) -> int | None:
    digits = (text or "").strip()
    return int(digits) if digits.isascii() and digits.isdecimal() and len(digits) < 9 else None
