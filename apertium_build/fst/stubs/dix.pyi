from collections.abc import Sequence
from typing import Any

from apertium_build.fst.stubs.automata import Transducer

# A code, a line, a subject and a context.
_Fault = tuple[str, int, str, str]

class ParsedDix:
    """A .dix file as read. It never changes, so threads may share it."""

    @property
    def faults(self) -> list[_Fault]: ...
    @property
    def latent_faults(self) -> list[_Fault]:
        """Those that count only in a direction and variant that compiles their entry."""
    @property
    def tags(self) -> list[str]: ...
    @property
    def pardefs(self) -> list[tuple[str, int, list[str]]]:
        """The name and line of each, and the paradigms that it uses."""
    def compile(
        self,
        left_to_right: bool,
        alt: bytes,
        variant: bytes,
        output_variant: bytes,
        keep_boundaries: bool,
        equivalents: dict[int, list[int]],
        /,
    ) -> tuple[Transducer, list[_Fault]]: ...
    def lemmas(self, left: bool, skip_ascii: bool, /) -> list[tuple[str, int, int]]:
        """Each with its entry's line and number. `skip_ascii` also skips lm and i="yes"."""
    def entries(self, numbers: set[int] | None, with_pieces: bool, /) -> list[tuple[Any, ...]]:
        """Rows of `dix.Entry`, with no forms."""
    def paradigm_entries(self, name: str, /) -> list[tuple[Any, ...]]: ...

class XmlOutline:
    """Where the elements of any XML file stand. They are numbered from 0, the root."""

    def __len__(self) -> int: ...
    def node(self, number: int, /) -> tuple[str, int, int, int, int, int]:
        """Its name; where its start tag, its content and its end tag start; its end; its parent."""
    def attributes(self, number: int, /) -> dict[str, tuple[str, int, int, int]]:
        """Each one's value, where its name starts, and where its value starts and ends."""
    def texts(self, number: int, /) -> list[tuple[int, int, str]]: ...
    def children(self, number: int, /) -> list[int]: ...
    def find(
        self, number: int, names: Sequence[str], values: list[tuple[str, str]], /
    ) -> list[int]: ...
    def at(self, offset: int, /) -> int | None: ...

def outline_xml(xml: bytes, /) -> XmlOutline: ...
def parse_dix(xml: bytes, /) -> ParsedDix: ...
