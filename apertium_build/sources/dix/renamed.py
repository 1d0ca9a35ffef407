"""Guessing the new name of a paradigm whose entries still use the old one."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from difflib import SequenceMatcher

_MOST_NAMED = 3


def renamed_hint(name: str, text: str, defined: Iterable[str]) -> str:
    """Nothing unless several entries use the name. A name that only one has is likelier a typo.

    A renamed paradigm has lost all its users, and still gives their lemmas the right ending.
    """
    if text.count(f'"{name}"') < 2:
        return ""
    used = set(re.findall(r"""<par\s+n\s*=\s*["']([^"']*)""", text))
    unused = [each for each in defined if each not in used]
    entry = rf'lm="([^"]*)"[^<]*<i>([^<]*)</i>\s*<par n="{re.escape(name)}"'
    endings = Counter(
        lm[len(stem) :] for lm, stem in re.findall(entry, text) if lm.startswith(stem)
    )
    own_endings = dict(re.findall(r'(?s)<pardef n="([^"]*)".{0,500}?<r(?:/>|>([^<]*))', text))
    usual = [ending for ending, _ in endings.most_common(1)]
    fitting = [each for each in unused if [own_endings.get(each)] == usual] or unused
    # Apertium's names end in the part of speech.
    same_kind = [each for each in fitting if each.partition("__")[2] == name.partition("__")[2]]
    ranked = sorted(same_kind or fitting, key=lambda each: -_similarity(name, each))
    closest = max(fitting, key=lambda each: _similarity(name, each), default="")
    if _similarity(name, closest) >= 0.85 or len(ranked) == 1:
        meant = closest if _similarity(name, closest) >= 0.85 else ranked[0]
        return f'did you mean "{meant}"? No entry uses that paradigm, so it may be the new name'
    listed = ", ".join(f'"{each}"' for each in ranked[:_MOST_NAMED])
    more = f" and {len(ranked) - _MOST_NAMED} more" if ranked[_MOST_NAMED:] else ""
    return f"was it renamed? No entry uses {listed}{more}" if ranked else ""


def _similarity(first: str, second: str) -> float:
    return SequenceMatcher(None, first, second).ratio()
