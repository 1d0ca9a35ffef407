"""How a word is entered, with its own letters left out, so that another can be entered alike.

A paradigm is not enough: a Dutch verb also needs an entry for its participle. A pattern holds all
of a word's entries, with marks where its stem and its separable particle stood.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple
from zlib import crc32

from apertium_build.sources.dix.entries import Piece

STEM, PARTICLE = "\ue000", "\ue001"


class Line(NamedTuple):
    """One entry. In lexc, its pieces are its lower and upper sides, and its continuation."""

    pieces: tuple[Piece, ...]
    restriction: str = ""

    def filled(self, stem: str, particle: str) -> Line:
        pieces = [
            piece
            if isinstance(piece, str)
            else (fill(piece[0], stem, particle), fill(piece[-1], stem, particle))
            for piece in self.pieces
        ]
        return Line(tuple(pieces), self.restriction)


@dataclass(eq=False)
class Pattern:
    """A dictionary has one object for each, so they are compared by identity."""

    lemma: str
    part_of_speech: str
    lines: tuple[Line, ...]
    users: list[Lexeme] = field(default_factory=list, repr=False)

    @cached_property
    def paradigms(self) -> tuple[str, ...]:
        pieces = (piece for line in self.lines for piece in line.pieces)
        return tuple(piece for piece in pieces if isinstance(piece, str))

    @cached_property
    def ending(self) -> str:
        """What follows the stem in the lemma."""
        return self.lemma.partition(STEM)[2]

    @cached_property
    def has_particle(self) -> bool:
        return PARTICLE in self.lemma

    @cached_property
    def starts(self) -> frozenset[str]:
        """What stands before the stem in its forms, such as a participle's prefix."""
        firsts = (line.pieces[0] for line in self.lines)
        return frozenset(each[0].partition(STEM)[0] for each in firsts if not isinstance(each, str))

    @cached_property
    def digest(self) -> str:
        return f"{crc32(repr((self.lemma, self.lines)).encode()):08x}"

    def applied(self, head: str, particles: Iterable[str], tail: str = "") -> Iterator[Lexeme]:
        """Each way in which a lemma, without its tail, fits the pattern."""
        if not head.endswith(self.ending):
            return
        start = head[: len(head) - len(self.ending)]
        for particle in particles if self.has_particle else [""]:
            stem = start[len(particle) :]
            if start.startswith(particle) and (stem or any(not u.stem for u in self.users)):
                yield Lexeme(head, self, stem, particle, tail)


class Lexeme(NamedTuple):
    """A word with all its forms. `tail` is the part of a multiword that does not change."""

    head: str
    pattern: Pattern
    stem: str
    particle: str = ""
    tail: str = ""
    # For a word that the dictionary has: its entries, as its reader gives them.
    entries: tuple[object, ...] = ()

    @property
    def lemma(self) -> str:
        return f"{self.head}#{self.tail}" if self.tail else self.head

    @property
    def part_of_speech(self) -> str:
        return self.pattern.part_of_speech

    @property
    def lines(self) -> list[Line]:
        lines = [line.filled(self.stem, self.particle) for line in self.pattern.lines]
        ending = [(self.tail, f"#{self.tail}")] if self.tail else []
        return [line._replace(pieces=(*line.pieces, *ending)) for line in lines]


def fill(template: str, stem: str, particle: str) -> str:
    return template.replace(STEM, stem).replace(PARTICLE, particle)


def shared_start(one: str, other: str) -> int:
    """How many letters the two start with alike."""
    differing = (at for at, (a, b) in enumerate(zip(one, other, strict=False)) if a != b)
    return next(differing, min(len(one), len(other)))


def abstracted(head: str, lines: Sequence[Line]) -> tuple[str, str, str, tuple[Line, ...]]:
    """A word's stem and particle, and then its lemma and lines with marks in their place."""
    particle = _particle(head, lines)
    rest = head[len(particle) :]
    texts = [text for line in lines for text in _first_text(line)]
    stem = rest
    while stem and not all(stem in _after(text, particle) for text in texts):
        stem = stem[:-1]

    def marked(text: str) -> str:
        plain = _after(text, particle)
        places = [at for at in range(len(plain) + 1) if plain.startswith(stem, at)]
        # In "gegeven" the stem "ge" comes twice; the right one goes on as the lemma does.
        at = max(places, key=lambda at: (shared_start(plain[at:], rest), at)) if stem else 0
        start = PARTICLE if plain != text else ""
        return start + plain[:at] + STEM + plain[at + len(stem) :]

    templates = []
    for line in lines:
        pieces, is_first = [], True
        for piece in line.pieces:
            if not isinstance(piece, str) and is_first:
                piece, is_first = (marked(piece[0]), marked(piece[-1])), False
            elif particle and piece == (f" {particle}", ""):
                piece = (f" {PARTICLE}", "")
            pieces.append(piece)
        templates.append(Line(tuple(pieces), line.restriction))
    lemma = (PARTICLE if particle else "") + STEM + rest[len(stem) :]
    return stem, particle, lemma, tuple(templates)


def _first_text(line: Line) -> Sequence[str]:
    return next((piece for piece in line.pieces if not isinstance(piece, str)), ())


def _after(text: str, particle: str) -> str:
    return text.removeprefix(particle)


def _particle(head: str, lines: Sequence[Line]) -> str:
    """The start of the lemma, if an entry writes it as a word of its own after the rest."""
    for line in lines:
        last = line.pieces[-1]
        is_surface_only = len(line.pieces) > 1 and not isinstance(last, str) and not last[-1]
        if is_surface_only and last[0][:1] == " " and head.startswith(last[0][1:]):
            return last[0][1:]
    return ""
