"""Which bidix entries the analyses reach."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable

from apertium_build.project.dictionaries import Place, Source
from apertium_build.sources import stream

_UNIT = re.compile(r"\^([^\\<$]*(?:\\.[^\\<$]*)*)([^$/]*)")


class Reach:
    """The entries of one direction that no unit has matched yet."""

    def __init__(self, bidix: Source | None) -> None:
        self._waiting: dict[str, list[tuple[str, Place]]] = defaultdict(list)
        self._unreached: set[Place] = set()
        for reading in bidix.readings() if bidix else ():
            if not reading.barrier:
                lemma, bracket, tags = reading.given.partition("<")
                self._waiting[lemma].append((bracket + tags, reading.place))
                self._unreached.add(reading.place)

    def lemmas(self) -> list[str]:
        return list(self._waiting)

    def see(self, texts: Iterable[str]) -> None:
        """Note the units that were given to the bidix."""
        for lemma, tags in _UNIT.findall("".join(texts)):
            if entries := self._waiting.get(lemma := stream.unescape(lemma)):
                matched = [entry for entry in entries if tags.startswith(entry[0])]
                for entry in matched:
                    entries.remove(entry)
                    self._unreached.discard(entry[1])
                if not entries:
                    del self._waiting[lemma]

    def excuse(self, lemmas: Iterable[str]) -> None:
        """Take the entries for these lemmas as reached, whatever their tags."""
        for lemma in lemmas:
            self._unreached -= {place for _, place in self._waiting.pop(lemma, ())}

    def unreached(self) -> list[Place]:
        return sorted(self._unreached)
