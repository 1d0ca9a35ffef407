"""The name that was probably meant."""

from __future__ import annotations

from collections.abc import Iterable

from apertium_build.sources.lookalikes import appearance, difference, named
from apertium_build.support.errors import did_you_mean

_SHORTEST_MISSPELT = 3


def twin_hint(name: str, known: Iterable[str]) -> str:
    """A hint, if one of `known` looks the same as `name` but is made of other characters."""
    look = appearance(name)
    twins = (each for each in sorted(known) if each != name and appearance(each) == look)
    twin = next(twins, "")
    return twin and f'did you mean "{twin}"? They look alike, but this has {difference(name, twin)}'


def name_hint(name: str, known: Iterable[str]) -> str:
    """A hint naming a twin of `name`, or else one of `known` that is spelt nearly like it."""
    others = [each for each in known if each != name]
    if twin := twin_hint(name, others):
        return twin
    # Escapes and brackets would make all archiphonemes seem alike.
    by_letters = {_letters(each): each for each in sorted(others, reverse=True) if len(each) > 1}
    letters = _letters(name)
    if len(name) > 1 and letters and letters in by_letters:
        return f'did you mean "{by_letters[letters]}"?'
    if len(letters) < _SHORTEST_MISSPELT:
        return ""
    return did_you_mean(name, [each for each in others if len(_letters(each)) > 1])


def spelt_out(characters: Iterable[str]) -> str:
    return ", ".join(map(named, dict.fromkeys(characters)))


def _letters(name: str) -> str:
    return "".join(c for c in name.casefold() if c.isalnum())
