"""The names and pairs of a rule file, each with its line."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

from apertium_build.sources.fault import Fault


class Term(NamedTuple):
    """One side of a pair. Its kind is symbol, zero, edge, hash, any, set or definition."""

    kind: str
    text: str
    line: int

    @property
    def is_single(self) -> bool:
        return self.kind in ("symbol", "zero", "edge", "hash")

    @property
    def typed(self) -> str:
        """As one writes it in a rule file."""
        if self.kind not in ("symbol", "set", "definition"):
            return self.text
        return escaped(self.text)


class Mention(NamedTuple):
    """The first place where a pair has a role: alphabet, centre or context."""

    role: str
    lexical: Term
    surface: Term

    @property
    def is_single(self) -> bool:
        return self.lexical.is_single and self.surface.is_single

    @property
    def symbols(self) -> tuple[str, str]:
        """Both sides, in one spelling for each symbol."""
        lexical, surface = (
            "%#" if term.kind == "hash" else term.typed for term in (self.lexical, self.surface)
        )
        return lexical, surface

    @property
    def typed(self) -> str:
        sides = [term.typed for term in (self.lexical, self.surface)]
        if sides[0] == sides[1]:
            return sides[0]
        return ":".join("" if side == "?" else side for side in sides)


class Outline(NamedTuple):
    mentions: list[Mention]
    sets: list[tuple[Term, list[Term]]]
    definitions: list[Term]
    diacritics: list[Term]
    errors: list[Fault]
    warnings: list[Fault]

    @classmethod
    def of(cls, rows: dict[str, list[Any]]) -> Outline:
        return cls(
            [Mention(role, Term(*left), Term(*right)) for role, left, right in rows["mentions"]],
            [(Term(*name), [Term(*each) for each in members]) for name, members in rows["sets"]],
            [Term(*name) for name in rows["definitions"]],
            [Term(*name) for name in rows["diacritics"]],
            [Fault(*row) for row in rows["errors"]],
            [Fault(*row) for row in rows["warnings"]],
        )

    @property
    def names(self) -> list[str]:
        """Of the sets and definitions."""
        return [name.typed for name in (*(name for name, _ in self.sets), *self.definitions)]

    def pairs(self, *roles: str) -> set[tuple[str, str]]:
        """Those that are spelt out in one of these roles."""
        return {each.symbols for each in self.mentions if each.role in roles and each.is_single}

    def symbols(self, *roles: str) -> set[str]:
        """Both sides of those pairs, and the diacritics."""
        paired = {side for pair in self.pairs(*roles) for side in pair}
        return paired | {term.typed for term in self.diacritics}


def escaped(symbol: str) -> str:
    """With a % before each character that means something in a rule file."""
    return re.sub(r'^[0#]$|[-*+/\\="$?|&^{}\[\]():;_!%~<> ]', r"%\g<0>", symbol)
