"""The rule for trimming, applied to one analysis so that it can be explained."""

from __future__ import annotations

import re

from apertium_build.fst import core

_TOKEN = re.compile(r"\\.|<[^>]*>|.", re.DOTALL)
_HIDDEN = re.compile(r"<(?:compound-|[:@](?:co|compound):)(?:only-L|R)>")


class Bidix:
    """A compiled bilingual dictionary in which single analyses can be looked up."""

    def __init__(self, transducer: core.Transducer, tilde_joins: bool = False) -> None:
        self._tester = core.UnitTester(transducer)
        self._joins = ("+", "~") if tilde_joins else ("+",)

    def units(self, analysis: str) -> list[tuple[str, bool]]:
        """What apertium-pretransfer makes of `analysis`, and whether the bidix knows each."""
        lemma, units = "", [""]
        seen_tag = in_tail = False
        for token in _TOKEN.findall(_HIDDEN.sub("", analysis)):
            is_tag = token.startswith("<")
            seen_tag = seen_tag or is_tag
            in_tail = seen_tag and (token == "#" or (in_tail and token != "+" and not is_tag))
            if in_tail or not seen_tag:
                lemma += token
            elif token in self._joins:
                units.append("")
            elif token != "~":
                units[-1] += token
        units[0] = lemma + units[0]
        return [(unit, self._tester.passes(unit)) for unit in units]
