"""Generates the dictionaries of two made-up languages and their pair, the same on every run.

The proportions follow large released dictionaries: about 1,000 paradigms whose use falls off as
Zipf's law says, verbs with 50 forms and nested clitics, derived and compound stems, proper names,
multiwords (8% of entries, half inflected inside), and regular expressions for numbers.
"""

from __future__ import annotations

import argparse
import random
from itertools import accumulate, product
from pathlib import Path
from typing import NamedTuple

MONODIX_ENTRIES = 180_000
BIDIX_ENTRIES = 64_000

_PERSONS = [f"{person} {number}" for number in ("sg", "pl") for person in ("p1", "p2", "p3")]
_TENSES = ("pri", "pii", "ifi", "fti", "cni", "prs", "pis")
_AGREEMENT = [" ".join(tags) for tags in product(("m", "f"), ("sg", "pl"))]
_CASES = [" ".join(tags) for tags in product(("sg", "pl"), ("ind", "def"), ("nom", "gen"))]


class _Class(NamedTuple):
    share: float
    paradigms: int
    forms: list[str]


_CLASSES = {
    "n": _Class(0.52, 450, _CASES),
    "np": _Class(0.18, 20, ["nom", "gen"]),
    "adj": _Class(0.16, 200, [f"{d} {a}" for d in ("pst", "comp", "sup") for a in _AGREEMENT]),
    "vblex": _Class(
        0.11,
        330,
        ["inf", "ger", "imp p2 sg", "imp p2 pl"]
        + [f"pp {agreement}" for agreement in _AGREEMENT]
        + [f"{tense} {person}" for tense in _TENSES for person in _PERSONS],
    ),
    "adv": _Class(0.03, 1, [""]),
}
_ALL_FORMS = " ".join(form for each in _CLASSES.values() for form in each.forms)
_TAGS = [*_CLASSES, *dict.fromkeys(_ALL_FORMS.split()), "prn", "enc", "num", "sent", "cm"]
_ONSETS = "- t s k r l m n p d b v g f h st tr br kr pl gr sk fl j sp bl dr".replace("-", "")
_VOWELS = "aaaeeeeiiioouuyéàóü"
_CODAS = ("", "", "", "", "n", "r", "s", "l", "t", "m", "nd", "ng", "k")
_COMPOUNDING, _COMMON_ROOTS, _COMMON_PARADIGMS = 3000, 100, 4
_NUMBER = "<re>[0-9]+([.,][0-9]+)?</re>"


class Word(NamedTuple):
    """A lemma as XML, its part of speech, and its monodix entry."""

    lemma: str
    tag: str
    entry: str


def _tags(names: str) -> str:
    return "".join(f'<s n="{name}"/>' for name in names.split())


def _pair(left: str, right: str) -> str:
    return f"<p><l>{left}</l><r>{right}</r></p>"


def _dictionary(alphabet: str, pardefs: list[str], entries: list[str], final: list[str]) -> str:
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        "<dictionary>",
        f"<alphabet>{alphabet}</alphabet>",
        "<sdefs>",
        *(f'  <sdef n="{tag}"/>' for tag in _TAGS),
        "</sdefs>",
        *(["<pardefs>", *pardefs, "</pardefs>"] if pardefs else []),
        '<section id="final" type="inconditional">',
        *final,
        "</section>",
        '<section id="main" type="standard">',
        *entries,
        "</section>",
        "</dictionary>",
    ]
    return "\n".join(lines) + "\n"


class Language:
    """The paradigms and words of one language."""

    def __init__(self, code: str, size: int) -> None:
        self._random = random.Random(code)
        self._onsets = _ONSETS.split(" ")
        self._roots = [self._syllables(1, 2) for _ in range(max(100, size // 8))]
        self._suffixes = [self._ending() + self._syllables(0, 1) for _ in range(60)]
        self._particles = [self._syllables(1, 1) for _ in range(25)]
        self._pardefs = self._clitics()
        self._paradigms = {tag: self._inflect(tag, each) for tag, each in _CLASSES.items()}
        self._zipf = list(accumulate(1 / rank**1.3 for rank in range(1, 1000)))
        self._inflections: dict[tuple[str, str], tuple[str, str]] = {}
        shares = [each.share for each in _CLASSES.values()]
        words: dict[tuple[str, str], Word] = {}
        while len(words) < size:
            word = self._word(self._random.choices(list(_CLASSES), shares)[0])
            words.setdefault((word.lemma, word.tag), word)
        self.words = list(words.values())

    def monodix(self) -> str:
        letters = "abcdefghijklmnopqrstuvwxyzéàóü"
        final = [
            f"  <e>{_NUMBER}{_pair('', _tags('num'))}</e>",
            f"  <e><re>[.\\?;:!]</re>{_pair('', _tags('sent'))}</e>",
            f"  <e><i>,</i>{_pair('', _tags('cm'))}</e>",
        ]
        entries = [word.entry for word in sorted(self.words, key=lambda w: (w.tag, w.lemma))]
        return _dictionary(letters + letters.upper(), self._pardefs, entries, final)

    def _syllables(self, fewest: int, most: int) -> str:
        count, choice = self._random.randint(fewest, most), self._random.choice
        return "".join(choice(self._onsets) + self._ending() for _ in range(count))

    def _ending(self) -> str:
        return self._random.choice(_VOWELS) + self._random.choice(_CODAS)

    def _clitics(self) -> list[str]:
        def pardef(name: str, after: str) -> str:
            entries = [f"  <e>{_pair('', '')}</e>"]
            for person in _PERSONS:
                form = self._syllables(1, 1)
                pair = _pair(form, f"<j/>{form}{_tags(f'prn enc {person}')}")
                entries.append(f"  <e>{pair}{after}</e>")
            return "\n".join([f'<pardef n="{name}">', *entries, "</pardef>"])

        return [pardef("object", ""), pardef("clitics", '<par n="object"/>')]

    def _inflect(self, tag: str, word_class: _Class) -> list[tuple[str, str]]:
        """Paradigms that vary a few sets of endings. Returns their names and lemma endings."""
        patterns = [
            [self._ending() + self._syllables(0, 1) for _ in word_class.forms] for _ in range(4)
        ]
        made = []
        for number in range(word_class.paradigms):
            # The rarer paradigms change the end of the stem in some forms.
            stems = ["", ""] if number < 4 else [self._ending(), self._ending()]
            endings = [self._random.choice(stems) + each for each in patterns[number % 4]]
            name = f"{number}/{endings[0]}__{tag}"
            entries = []
            for ending, form in zip(endings, word_class.forms, strict=True):
                right = endings[0] + _tags(f"{tag} {form}")
                after = '<par n="clitics"/>' if form.startswith(("inf", "ger", "imp")) else ""
                entries.append(f"  <e>{_pair(ending, right)}{after}</e>")
                if self._random.random() < 0.05:
                    entries.append(f'  <e r="LR">{_pair(ending + self._ending(), right)}</e>')
            self._pardefs.append("\n".join([f'<pardef n="{name}">', *entries, "</pardef>"]))
            made.append((name, endings[0]))
        return made

    def _word(self, tag: str) -> Word:
        chance, choice = self._random.random, self._random.choice
        stem = head = choice(self._roots)
        if chance() < 0.45:
            stem = choice(self._particles if tag == "vblex" else self._roots[:_COMPOUNDING]) + stem
        elif chance() < 0.7:
            head = choice(self._suffixes)
            stem += head
        paradigms = self._paradigms[tag]
        [drawn] = self._random.choices(paradigms, cum_weights=self._zipf[: len(paradigms)])
        # Words that end in the same root or suffix inflect alike.
        name, ending = self._inflections.setdefault((head, tag), drawn)
        stem = stem.capitalize() if tag == "np" else stem
        tail = after = ""
        if chance() < 0.04:
            stem = f"{choice(self._roots)}<b/>{stem}"
        elif chance() < {"vblex": 0.25, "n": 0.025}.get(tag, 0):
            words = f"<b/>{choice(self._particles)}"
            if tag == "n" or chance() < 0.3:
                words += f"<b/>{choice(self._roots[:_COMMON_ROOTS])}"
            # Multiwords are built on common words.
            name, ending = choice(paradigms[:_COMMON_PARADIGMS])
            tail = f"<g>{words}</g>"
            after = _pair(words, tail)
        lemma = stem + ending + tail
        plain = lemma.replace("<b/>", " ").replace("<g>", "").replace("</g>", "")
        return Word(lemma, tag, f'  <e lm="{plain}"><i>{stem}</i><par n="{name}"/>{after}</e>')


def bidix(first: Language, second: Language, size: int) -> str:
    """Pairs words of one part of speech at random. One entry in six has a restriction."""
    chance = random.Random(size)
    others = {tag: [word for word in second.words if word.tag == tag] for tag in _CLASSES}
    entries = []
    for word in sorted(chance.sample(first.words, size), key=lambda w: (w.tag, w.lemma)):
        other, tags = chance.choice(others[word.tag]), _tags(word.tag)
        restriction = chance.choices(("", ' r="LR"', ' r="RL"'), (10, 1, 1))[0]
        entries.append(f"  <e{restriction}>{_pair(word.lemma + tags, other.lemma + tags)}</e>")
    final = [
        f"  <e>{start}<i>{_tags(tag)}</i></e>"
        for start, tag in ((_NUMBER, "num"), ("<re>[.\\?;:!]</re>", "sent"), ("<i>,</i>", "cm"))
    ]
    return _dictionary("", [], entries, final)


def write_pair(folder: Path, first: str, second: str, scale: float = 1) -> None:
    """Write the three dictionaries, each in its package's folder below `folder`."""
    a, b = (Language(code, round(MONODIX_ENTRIES * scale)) for code in (first, second))
    texts = {
        first: a.monodix(),
        second: b.monodix(),
        f"{first}-{second}": bidix(a, b, round(BIDIX_ENTRIES * scale)),
    }
    for code, text in texts.items():
        path = folder / f"apertium-{code}" / f"apertium-{code}.{code}.dix"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--scale", type=float, default=1, help="multiplies the number of entries")
    arguments = parser.parse_args()
    write_pair(arguments.folder, "qaa", "qab", arguments.scale)
