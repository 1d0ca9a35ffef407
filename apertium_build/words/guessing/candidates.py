"""The ways in which a lemma may inflect, each as a table of forms, the likeliest first."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from math import exp, log

from apertium_build.words.dictionaries.monodix import Inflection, Monodix, Tags
from apertium_build.words.dictionaries.patterns import Lexeme, Line, Pattern
from apertium_build.words.guessing.spelling import Spelling

Weighted = tuple[float, Lexeme]

_MOST_TRIED, _BATCH = 16, 48
# A guess that is this much less likely than the best is not worth a look.
_HOPELESS = 1e-4
# The chance that a person gives a form that the dictionary would read but never write.
_ONLY_READ = 0.01


@dataclass(frozen=True)
class Candidate:
    """A word as a dictionary has it, or as it might get it. `tags` are those of all its forms."""

    language: str
    tags: Tags
    forms: list[Inflection]
    chance: float
    lexeme: Lexeme = field(repr=False)

    @property
    def lemma(self) -> str:
        return self.lexeme.lemma

    @property
    def is_new(self) -> bool:
        return not self.lexeme.entries and bool(self.lexeme.pattern.lines)

    @property
    def key(self) -> str:
        """Names it among the candidates of its lemma, for as long as its pattern stays."""
        lexeme = self.lexeme
        return f"{self.tags[0]}-{lexeme.pattern.digest}-{len(lexeme.particle)}-{len(lexeme.tail)}"

    @property
    def like(self) -> str:
        """A word of the dictionary that inflects so: the paradigm's namesake, or a short one."""
        pattern = self.lexeme.pattern
        heads = [each.head for each in pattern.users if not each.tail]
        names = [name.partition("__")[0].replace("/", "") for name in pattern.paradigms]
        short = min(
            heads[len(heads) // 2 :][:200], key=lambda head: (len(head) < 5, len(head)), default=""
        )
        return next((name for name in names if name in heads), short)

    def as_json(self) -> dict[str, object]:
        return {
            "key": self.key,
            "language": self.language,
            "lemma": self.lemma,
            "tags": list(self.tags),
            "is_new": self.is_new,
            "chance": round(self.chance, 4),
            "paradigms": list(self.lexeme.pattern.paradigms),
            "like": self.like,
            "users": len(self.lexeme.pattern.users),
            "forms": [{**each._asdict(), "tags": list(each.tags)} for each in self.forms],
        }


class Guesser:
    def __init__(self, monodix: Monodix) -> None:
        self.monodix = monodix
        self._spellings: dict[str, Spelling] = {}

    def spelling(self, part_of_speech: str) -> Spelling:
        if part_of_speech not in self._spellings:
            patterns = self.monodix.patterns[part_of_speech]
            self._spellings[part_of_speech] = Spelling([u for p in patterns for u in p.users])
        return self._spellings[part_of_speech]

    def prior(self, lemma: str, part_of_speech: str) -> float:
        """The logarithm of the chance that a new word has this spelling and part of speech."""
        spelling = self.spelling(part_of_speech)
        return log(spelling.size / len(self.monodix.lexemes)) + spelling.likelihood(lemma)

    def guesses(
        self, lemma: str, wanted: Sequence[Tags] = (), forms: Collection[str] = ()
    ) -> list[Candidate]:
        """Those that have all the `forms`, and whose tags start with one of `wanted`, if any."""
        wanted = wanted or [(tag,) for tag in self.monodix.open_classes]
        classes = [
            tag for tag in dict.fromkeys(t[0] for t in wanted) if tag in self.monodix.patterns
        ]
        priors = [self.prior(lemma, tag) if len(classes) > 1 else 0 for tag in classes]
        weighted = [
            (exp(prior - max(priors)) * chance, lexeme)
            for tag, prior in zip(classes, priors, strict=True)
            for chance, lexeme in self._fitting(lemma, tag, forms)
        ]
        weighted.sort(key=lambda each: -each[0])
        if any(len(tags) > 1 for tags in wanted):
            weighted = [each for each in weighted if self.has_tags(each[1], wanted)]
        found = self.tabled(self._having(weighted, forms) or self._respelling(weighted, forms))
        return ranked([replace(each, chance=each.chance * _fit(each, forms)) for each in found])

    def like(self, lemma: str, models: Sequence[Lexeme], forms: Collection[str]) -> list[Candidate]:
        """As one of the `models` is entered, or failing that, with its paradigms."""
        exact: list[Weighted] = []
        similar: list[Weighted] = []
        for model in models:
            head, tail = _split_like(lemma, model)
            starts = [head[:cut] for cut in range(1, len(head))]
            fits = sorted(model.pattern.applied(head, starts, tail), key=self._merit, reverse=True)
            # Where nothing tells which part is the particle, only the forms can.
            fits = fits if forms else [f for f in fits[:1] if not f.particle or self._merit(f)[0]]
            exact += [(0.001**at, each) for at, each in enumerate(fits)]
        if found := self._having(exact, forms):
            return self.tabled(found)
        fitting = [(m, each) for m in models for each in self._fitting(lemma, m.part_of_speech)]
        # All its paradigms, or else the first: a companion entry may fit only a few stems.
        for count in (None, 1):
            similar = similar or [
                (chance, lexeme)
                for model, (chance, lexeme) in fitting
                if lexeme.pattern.paradigms[:count] == model.pattern.paradigms[:count]
            ]
        similar.sort(key=lambda each: -each[0])
        return self.tabled(self._having(similar, forms) or self._respelling(exact + similar, forms))

    def by_key(self, lemma: str, key: str, forms: Collection[str] = ()) -> list[Candidate]:
        """The candidate that had this key, however unlikely it is."""
        tag = key.rsplit("-", 3)[0]
        fitting = self._fitting(lemma, tag, forms) if tag in self.monodix.patterns else []
        found = (Candidate("", (tag,), [], 1, lexeme) for _, lexeme in fitting)
        return self.tabled([(1, each.lexeme) for each in found if each.key == key][:1])

    def has_tags(self, lexeme: Lexeme, wanted: Iterable[Tags]) -> bool:
        fixed = self.monodix.shape(lexeme.pattern).fixed
        return any(tags[0] == fixed[0] and set(tags) <= set(fixed) for tags in wanted)

    def tabled(self, weighted: Sequence[Weighted]) -> list[Candidate]:
        """Words with the same table are one candidate. `weighted` has the likeliest first."""
        merged: dict[frozenset[tuple[str, str]], Candidate] = {}
        tables = self.monodix.tables([lexeme for _, lexeme in weighted])
        for (weight, lexeme), table in zip(weighted, tables, strict=True):
            if table or lexeme.entries:
                fixed = self.monodix.shape(lexeme.pattern).fixed
                name = frozenset(each[:2] for each in table if each.generated)
                first = merged.get(name) or Candidate(self.monodix.code, fixed, table, 0, lexeme)
                merged[name] = replace(first, chance=first.chance + weight)
        return ranked(list(merged.values()))

    def _fitting(
        self, lemma: str, part_of_speech: str, forms: Collection[str] = ()
    ) -> list[Weighted]:
        """Each way to enter the lemma as this part of speech. The chances add up to 1."""
        found: list[Weighted] = []
        patterns, spelling = self.monodix.patterns[part_of_speech], self.spelling(part_of_speech)
        for share, head, tail in self._splits(lemma, part_of_speech):
            # A form such as "speelt vals" shows a particle that no word may have yet.
            shown = [form.rpartition(" ")[2] for form in forms if " " in form]
            particles = [
                each for each in (*shown, *self.monodix.particles) if head.startswith(each)
            ]
            particles = list(dict.fromkeys(particles))[:2]
            fits = [each for pattern in patterns for each in pattern.applied(head, particles, tail)]
            chances = spelling.chances(head, [each.pattern for each in fits])
            known = {each.pattern for each in self.monodix.lexemes_of(head) if tail}
            for at, lexeme in enumerate(fits):
                chances[at] *= 0.05 if lexeme.particle in particles[1:] else 1
                chances[at] += 100 * (lexeme.pattern in known)
            total = sum(chances)
            found += [(share * c / total, each) for c, each in zip(chances, fits, strict=True)]
        return found

    def _splits(self, lemma: str, part_of_speech: str) -> Iterator[tuple[float, str, str]]:
        """A multiword inflects at its end, or before a tail. A `#` says where the tail starts."""
        head, mark, tail = lemma.partition("# ")
        if not self.monodix.has_tails or " " not in lemma:
            yield 1, lemma, ""
        elif mark:
            yield 1, head, f" {tail}"
        else:
            users = (each for p in self.monodix.patterns[part_of_speech] for each in p.users)
            tails = [bool(each.tail) for each in users if each.tail or " " in each.head]
            usual = 0.9 if part_of_speech.lower().startswith("v") else 0.1
            share = (sum(tails) + usual) / (len(tails) + 1)
            first, *_, last = (self._has(word, part_of_speech) for word in lemma.split(" "))
            if any(tails) and first and not last:
                share = max(share, 0.9)
            yield 1 - share, lemma, ""
            for count, at in enumerate(at for at, each in enumerate(lemma) if each == " "):
                yield share / 20**count, lemma[:at], lemma[at:]

    def _merit(self, lexeme: Lexeme) -> tuple[int, int]:
        """Whether other words have its particle, and whether the rest is a word by itself."""
        root = lexeme.head.removeprefix(lexeme.particle)
        is_used = lexeme.particle in self.monodix.particles
        length = len(lexeme.particle) if is_used else len(root)
        return is_used + self._has(root, lexeme.part_of_speech), length

    def _has(self, lemma: str, part_of_speech: str) -> bool:
        return any(each.part_of_speech == part_of_speech for each in self.monodix.lexemes_of(lemma))

    def _having(self, weighted: Sequence[Weighted], forms: Collection[str]) -> list[Weighted]:
        """The best few that give all the forms."""
        found: list[Weighted] = []
        for start in range(0, len(weighted), _BATCH):
            batch = weighted[start : start + _BATCH]
            if len(found) >= _MOST_TRIED or (found and batch[0][0] < _HOPELESS * found[0][0]):
                break
            if not forms:
                found += batch
                continue
            given = self.monodix.giving([lexeme for _, lexeme in batch], forms)
            found += [each for each, has in zip(batch, given, strict=True) if has == set(forms)]
        return [
            each
            for at, each in enumerate(found[:_MOST_TRIED])
            if at < 3 or each[0] >= _HOPELESS * found[0][0]
        ]

    def _respelling(self, weighted: Sequence[Weighted], forms: Collection[str]) -> list[Weighted]:
        """A companion entry spells its stem out, so it can be given a form that no pattern has."""
        if not self.monodix.has_tails:
            return []
        several = [each for each in weighted if len(each[1].pattern.lines) > 1][:_BATCH]
        given = self.monodix.giving([lexeme for _, lexeme in several], forms)
        respelt = [
            (weight, each)
            for (weight, lexeme), has in zip(several, given, strict=True)
            for form in set(forms) - has
            for each in _respelt(lexeme, form)
        ]
        return self._having(respelt, forms)


def ranked(candidates: Sequence[Candidate]) -> list[Candidate]:
    """With chances that add up to 1. Of those that are spelt alike, the best stands for all."""
    total = sum(each.chance for each in candidates) or 1
    by_chance = sorted(candidates, key=lambda each: -each.chance)
    spellings = [
        frozenset(form.form for form in each.forms if form.generated) for each in by_chance
    ]
    weights = [0.0] * len(by_chance)
    firsts: dict[frozenset[str], int] = {}
    seen = Counter[frozenset[str]]()
    for at, spelling in enumerate(spellings):
        weights[firsts.setdefault(spelling, at)] += by_chance[at].chance
        weights[at] += by_chance[at].chance / 2 if seen[spelling] else 0
        seen[spelling] += 1
    order = sorted(range(len(by_chance)), key=lambda at: -weights[at])
    return [replace(by_chance[at], chance=by_chance[at].chance / total) for at in order]


def _fit(candidate: Candidate, forms: Collection[str]) -> float:
    """Of two tables that have the forms, the smaller is likelier to have given just them."""
    generated = {each.form for each in candidate.forms if each.generated}
    only_read = {each.form for each in candidate.forms} - generated
    size = max(len(generated), 1)
    return _ONLY_READ ** len(only_read & set(forms)) / int(size ** min(len(forms), 2))


def _split_like(lemma: str, model: Lexeme) -> tuple[str, str]:
    head, mark, tail = lemma.partition("# ")
    if not mark and model.tail:
        words, count = lemma.split(" "), model.head.count(" ") + 1
        head, tail = " ".join(words[:count]), " ".join(words[count:])
    return head, f" {tail}" if tail else ""


def _respelt(lexeme: Lexeme, form: str) -> Iterator[Lexeme]:
    old, form = lexeme.pattern, form.removesuffix(lexeme.tail)
    for at, line in enumerate(old.lines[1:], 1):
        text, *rest = line.pieces
        if not isinstance(text, str) and len(rest) == 1 and not form.startswith(lexeme.head):
            lines = (*old.lines[:at], Line(((form, text[-1]), *rest), line.restriction))
            pattern = Pattern(old.lemma, old.part_of_speech, lines + old.lines[at + 1 :], old.users)
            yield lexeme._replace(pattern=pattern)
