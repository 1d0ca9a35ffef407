"""The letters of a lexicon that its two-level rules do not know."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Collection
from functools import cache
from itertools import groupby

from apertium_build.sources.lexc.lexicon import Entry, Lexicon
from apertium_build.sources.lookalikes import named
from apertium_build.support.errors import Problem, StrPath, shown, warning


def unknown_letters(
    lexicon: Lexicon, rules: StrPath, inputs: Collection[str], outputs: Collection[str]
) -> list[Problem]:
    """The letters and archiphonemes of the forms that are on the left of no pair of `rules`.

    Each is reported once, where it first stands. Words wholly in another script than the rules',
    such as brand names and Roman numerals, are passed over.
    """
    scripts = Counter(filter(None, map(_script, inputs)))
    own_script = max(sorted(scripts), key=scripts.__getitem__, default="")
    missing = {
        each
        for each in lexicon.parsed.symbols
        if each not in inputs and (_script(each) or _is_archiphoneme(each))
    }
    uses: dict[str, list[Entry]] = {}
    for entry in lexicon.entries_with(missing) if missing else ():
        seen = _in_own_words(entry.lower, own_script, inputs)
        seen += [each for each in entry.lower if each in outputs or _is_archiphoneme(each)]
        for symbol in dict.fromkeys(each for each in seen if each in missing):
            uses.setdefault(symbol, []).append(entry)

    problems = []
    for symbol, (first, *others) in uses.items():
        remedy = "add it to the Alphabet, or correct the entry"
        if _is_archiphoneme(symbol):
            effect = "it stays in the word as it is"
        elif symbol in outputs:
            effect = "the rules have it only on the right of a pair, so they forbid the word"
        elif _script(symbol) != own_script and own_script in map(_script, first.lower):
            effect = f"it is {named(symbol)}, in a {own_script.title()} word"
            remedy = "type the word again, or add the letter to the Alphabet"
        else:
            effect = "no set or context of the rules can match it"
        lines = ", ".join(str(each.line) for each in others[:5] if each.path == first.path)
        more = f" and {len(others) - 5:,} more" if others[5:] else ""
        also = f"\nit is also on line{'s' * (len(others) > 1)} {lines}{more}" if lines else ""
        problems.append(
            warning(
                f'{symbol} in "{first.form}" is not in the Alphabet of {shown(rules)}',
                f"{effect}\n{remedy}{also}",
                first.path,
                first.line,
                kind="letter-not-in-alphabet",
            )._replace(span=first.lower_span)
        )
    return problems


@cache
def _script(symbol: str) -> str:
    """Such as "LATIN"; or nothing, for what is not a letter of any one script."""
    if len(symbol) != 1 or unicodedata.category(symbol) not in ("Ll", "Lu", "Lt", "Lo"):
        return ""
    name = unicodedata.name(symbol, "")
    return "" if "INDICATOR" in name else name.partition(" ")[0]


def _in_own_words(symbols: list[str], script: str, known: Collection[str]) -> list[str]:
    """The letters of the words that have any of `script`, or are mostly of `known` letters."""
    if "{" in symbols:  # An undeclared archiphoneme has a warning of its own.
        symbols = list(re.sub(r"\{[^{}]*\}", "", "".join(symbols)))
    words = (list(letters) for _, letters in groupby(symbols, lambda each: bool(_script(each))))
    return [
        letter
        for word in words
        if script in map(_script, word) or 2 * sum(each in known for each in word) > len(word)
        for letter in word
    ]


def _is_archiphoneme(symbol: str) -> bool:
    return len(symbol) > 2 and symbol[0] + symbol[-1] == "{}"
