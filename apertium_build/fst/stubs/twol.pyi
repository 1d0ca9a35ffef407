from typing import Any

from apertium_build.fst.stubs.hfst import Hfst

class ParsedTwol:
    def outline(self) -> dict[str, list[Any]]: ...
    def compile(self, left: bool, right: bool, /) -> tuple[bytes, list[Any], list[Any]]:
        """An HFST file, the errors that spoil it, and unresolved conflicts. Raises NotCovered."""

def parse_twol(text: bytes, /) -> ParsedTwol: ...
def compose_intersect(lexicon: Hfst, rules: list[Hfst], /) -> Hfst: ...
