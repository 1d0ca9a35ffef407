"""The bidix entries for two words, with the tags that the bidix gives similar words."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import product

from apertium_build.sources.stream import Form, tag_text
from apertium_build.words.dictionaries.bidix import Bidix, Link
from apertium_build.words.dictionaries.monodix import Monodix, Shape, Tags
from apertium_build.words.dictionaries.patterns import Line
from apertium_build.words.guessing.candidates import Candidate

# The entries for two words, with the lemmas left out of their first pieces.
Frame = tuple[Line, ...]

_ENOUGH_VOTES = 25


class Precedents:
    def __init__(self, bidix: Bidix, languages: Sequence[Monodix]) -> None:
        """`languages` are those of the left and the right side."""
        self._bidix, self._languages = bidix, languages
        self._known: dict[tuple[Shape, ...], Frame | None] = {}

    def lines(self, words: Sequence[Candidate], like: Sequence[str] = ()) -> list[Line]:
        """For a left and a right word. The entries of their models, `like`, are tried first."""
        shapes = tuple(
            language.shape(word.lexeme.pattern)
            for language, word in zip(self._languages, words, strict=True)
        )
        frame = None
        if named := [self._bidix.links_of(side, word) for side, word in enumerate(like) if word]:
            frame = self._voted([each for each in named[0] if each in named[-1]], shapes, words)
        if not frame:
            if shapes not in self._known:
                self._known[shapes] = self._voted(self._bidix.links, shapes, words)
            frame = self._known[shapes] or self._derived(words)
        return [
            line._replace(pieces=((words[0].lemma + first[0], words[1].lemma + first[-1]), *rest))
            for line in frame
            for first, *rest in [line.pieces]
        ]

    def _voted(
        self, links: Sequence[Link], shapes: Sequence[Shape], words: Sequence[Candidate]
    ) -> Frame | None:
        """Words with the same tables count before those that only have the same fixed tags."""
        exact, similar = Counter[Frame](), Counter[Frame]()
        classes = tuple(shape.fixed[0] for shape in shapes)
        for link in (each for each in links if each.classes == classes):
            own = []
            for side, shape in enumerate(shapes):
                found = list(self._shapes(side, link.sides[side]))
                if len(found) != 1 or found[0].fixed != shape.fixed:
                    break
                own.append(found[0])
            if len(own) == 2 and (frame := self._frame(link)) and _fits(frame, words):
                (exact if own == list(shapes) else similar)[frame] += 1
                if exact.total() >= _ENOUGH_VOTES:
                    break
        votes = exact or similar
        return votes.most_common(1)[0][0] if votes else None

    def _shapes(self, side: int, form: Form) -> Iterator[Shape]:
        language = self._languages[side]
        for lexeme in language.lexemes_of(form.lemma) if language.lexemes else ():
            if lexeme.part_of_speech == form.part_of_speech:
                yield language.shape(lexeme.pattern)

    def _frame(self, link: Link) -> Frame | None:
        """All the entries of the link's two words, if they translate both ways."""
        lemmas = [side.lemma for side in link.sides]
        group = [
            each
            for each in self._bidix.links_of(0, lemmas[0])
            if each.sides[1].lemma == lemmas[1] and each.classes == link.classes
        ]
        if not all(any(each.reads(side) for each in group) for side in (0, 1)):
            return None
        lines = []
        for each in group:
            first, *rest = each.entry.pieces if each.entry else ("",)
            if each.variant or isinstance(first, str):
                return None
            left, right = first[0].removeprefix(lemmas[0]), first[-1].removeprefix(lemmas[1])
            if left[:1] not in ("", "<") or right[:1] not in ("", "<"):
                return None
            lines.append(Line(((left, right), *rest), each.restriction))
        return tuple(dict.fromkeys(lines))

    def _derived(self, words: Sequence[Candidate]) -> Frame:
        """With no precedent: the tags after which the two words' forms agree most."""
        slots = [{form.tags for form in word.forms} for word in words]
        habits = [self._usual_length(side, word.tags) for side, word in enumerate(words)]

        def merit(lengths: tuple[int, ...]) -> tuple[int, int]:
            left, right = ({t[n:] for t in some} for some, n in zip(slots, lengths, strict=True))
            strangeness = sum(abs(n - usual) for n, usual in zip(lengths, habits, strict=True))
            return len(left & right), -strangeness

        lengths = max(product(*(range(1, len(word.tags) + 1) for word in words)), key=merit)
        left, right = (tag_text(word.tags[:n]) for word, n in zip(words, lengths, strict=True))
        return (Line(((left, right),)),)

    def _usual_length(self, side: int, tags: Tags) -> int:
        sides = (link.sides[side].tags for link in self._bidix.links)
        lengths = Counter(len(each) for each in sides if each[:1] == tags[:1])
        return lengths.most_common(1)[0][0] if lengths else 1


def _fits(frame: Frame, words: Sequence[Candidate]) -> bool:
    """Whether each side that is read matches some form. A precedent can be a mistake."""
    for line in frame:
        for side, word in enumerate(words):
            tags = Form.of_entry(line.pieces[0][-side]).tags
            is_read = line.restriction != ("RL", "LR")[side]
            if is_read and not any(form.tags[: len(tags)] == tags for form in word.forms):
                return False
    return True
