"""A recursive transfer file (.rtx): its names, and what rtx-comp says of it."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from apertium_build.sources.places import span_of
from apertium_build.sources.rules.tool_messages import said
from apertium_build.support.document import Document
from apertium_build.support.errors import Problem, did_you_mean, warning
from apertium_build.support.text import read_text

NAME = r"""[^\s!@$%()={}\[\]|/:;<>,.→"'+~^*?#-][^\s!@$%()={}\[\]|/:;<>,.→]*"""
_BUILT_IN = ("lem", "lemh", "lemq", "lemcase", "tags", "whole", "pos_tag", "chname", "content")
_ERROR = r"(Syntax error|Error in (?:rule|macro).*?) (?:beginning )?on line (\d+) of .*?: (.*)"


class Recursive:
    def __init__(self, path: Path) -> None:
        self.path = path
        # The text without its comments and quoted strings, on the same lines.
        self.code = re.sub(
            r'\\.|"(?:\\.|[^"\\\n])*"|!.*',
            lambda found: "" if found[0][0] == "!" else '""',
            read_text(path),
        )
        lists = re.finditer(rf"(?:\A|;)\s*({NAME})\s*=([^;]*)(?=;)", self.code)
        self.attributes = {each[1]: each for each in lists}

    def line(self, offset: int) -> int:
        return self.code.count("\n", 0, offset) + 1

    def written_tags(self) -> Iterator[tuple[str, int]]:
        """The tags that rules and output patterns spell out for a word, each with its offset."""
        for found in re.finditer(rf"<({NAME})>", self.code):
            yield found[1], found.start(1)
        for found in re.finditer(rf"[\[,]\s*\$?({NAME})\s*=\s*({NAME})(?=\s*[],])", self.code):
            if found[1] in self.attributes:
                yield found[2], found.start(2)
        for output in re.finditer(r"\{[^{}]*\}", self.code):
            for word in re.finditer(rf"@{NAME}(?:\.\$?{NAME})*", output[0]):
                for tag in re.finditer(rf"[@.]({NAME})", word[0]):
                    yield tag[1], output.start() + word.start() + tag.start(1)

    def faults(self) -> Iterator[Problem]:
        """Setting an attribute that nothing defines or reads is allowed, and does nothing."""
        read = set(re.findall(rf"[.$]({NAME})", self.code))
        for found in re.finditer(rf"[\[,]\s*(?<!\$)({NAME})\s*=", self.code):
            name = found[1]
            if name not in self.attributes and name not in _BUILT_IN and name not in read:
                line = self.line(found.start(1))
                message = f'attribute "{name}" is not defined'
                problem = warning(message, self._hint(name), self.path, line, "undefined-attribute")
                yield problem._replace(span=span_of(Document.open(self.path), line, name))

    def explained(self, lines: Iterable[str]) -> tuple[list[Problem], list[str]]:
        """What rtx-comp said, at the line that holds the fault, and its other lines."""
        problems, rest = [], []
        for line in lines:
            if error := re.fullmatch(_ERROR, line):
                problems.append(self._explained(error[3], int(error[2]), error[1][0] == "S"))
            elif remark := re.fullmatch(r"Warning: (.*) on line (\d+)(.*)", line):
                problems.append(said(remark[1] + remark[3], self.path, int(remark[2]), "warning"))
            else:
                rest.append(line)
        return problems, rest

    def _explained(self, text: str, line: int, is_syntax: bool) -> Problem:
        lines = self.code.split("\n")
        quoted = re.findall(r"'([^']+)'", text)
        if is_syntax:
            here = lines[min(line, len(lines)) - 1]
            above = [
                number for number in range(1, line) if "".join(lines[number - 1 : number]).strip()
            ]
            starts_statement = re.match(rf"\s*(?:{NAME}\s*)+(?:->|→|:|=)", here)
            if (
                above
                and starts_statement
                and not lines[above[-1] - 1].rstrip().endswith((";", "|", ",", "[", "("))
            ):
                return self._unclosed(above[-1])
            return said(text, self.path, line if here.strip() else max(above, default=1), "error")
        start = sum(len(each) + 1 for each in lines[: line - 1])
        statement = self.code[start:].partition(";")[0]
        is_about_attribute = "attribute" in text or "source for tag" in text
        # A misspelt attribute often shows only as the lack of the one that was meant.
        for found in re.finditer(rf"(?:\d\.|(?<![$])\$|[\[,]\s*(?={NAME}\s*=))({NAME})", statement):
            name = found[1]
            is_unknown = name not in self.attributes and name not in _BUILT_IN
            if is_about_attribute and is_unknown and (name in quoted or did_you_mean(name, quoted)):
                at = self.line(start + found.start(1))
                return Problem(
                    f'attribute "{name}" is not defined', self._hint(name), self.path, at
                )
        name, hint = quoted[0] if quoted else "", ""
        if "output pattern" in text:
            known = re.findall(rf"(?:\A|;)\s*({NAME})\s*:", self.code)
            hint = did_you_mean(name, known) or f'say which tags it has, as in "{name}: _.number;"'
        elif "source for tag" in text:
            hint = f"give it a value, as in 1[{name}=…], or mark the head of the pattern with %"
        elif is_about_attribute and name not in self.attributes:
            hint = self._hint(name)
            statement, start = (statement, start) if name in statement else (self.code, 0)
        place = re.search(rf"(?<!\w){re.escape(name)}(?!\w)", statement) if name else None
        if place and "source for tag" not in text:
            line = self.line(start + place.start())
        return said(text, self.path, line, "error", hint)

    def _unclosed(self, line: int) -> Problem:
        document = Document.open(self.path)
        span = document.line_span(line)
        code = re.match(rb'(?:\\.|"(?:\\.|[^"\\])*"|[^!])*', document.data[span.start : span.end])
        edit = document.insertion(span.start + len(code[0].rstrip()) if code else span.end, " ;")
        place = (self.path, line, "error", "missing-semicolon")
        return Problem("this statement has no closing ;", "end it with ;", *place, edits=(edit,))

    def _hint(self, name: str) -> str:
        known = [*self.attributes, *_BUILT_IN]
        return did_you_mean(name, known) or f'list its tags, as in "{name} = sg pl;"'
