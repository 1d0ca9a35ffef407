from collections.abc import Callable
from typing import ClassVar

class Transducer:
    """The contents of one lttoolbox file. It never changes, so threads may share it."""

    @property
    def sections(self) -> dict[str, tuple[int, int]]:
        """The number of states and of arcs in each section."""
    @property
    def letters(self) -> list[int]:
        """The code points of the alphabet, which decides where a word ends."""

def source_digest() -> str: ...
def read_binary(data: bytes) -> Transducer: ...
def write_binary(transducer: Transducer) -> bytes: ...
def invert(transducer: Transducer) -> Transducer: ...

class Split:
    NONE: ClassVar[Split]
    BY_FIRST_CHARACTER: ClassVar[Split]
    AS_LT_COMP: ClassVar[Split]

def read_att(
    text: bytes,
    split: Split,
    classify: Callable[[int], tuple[bool, list[int]]],
    inverted: bool,
    greek_epsilon: bool,
    whole_symbols: bool,
) -> Transducer: ...
def write_att(transducer: Transducer, united: bool) -> bytes: ...

class Trimmed:
    transducer: Transducer
    paths: float
    kept_paths: float
    uncounted: bool

def trim(
    analyser: Transducer,
    bidix: Transducer,
    tilde_joins: bool,
    match_sections: set[str],
    keep: list[str],
    separable: list[Transducer],
    /,
) -> Trimmed: ...

class UnitTester:
    def __init__(self, bidix: Transducer, /) -> None: ...
    def passes(self, unit: str, /) -> bool: ...

def lookup(transducer: Transducer, surface: str, /) -> list[str]: ...
def count_paths(transducer: Transducer, section: str, thin: bool, /) -> float | None: ...
def sample(
    transducer: Transducer, section: str, count: int, seed: int, hidden: bool, /
) -> list[tuple[str, str]]: ...
def lemmas(transducer: Transducer, /) -> list[tuple[str, str]]: ...
def difference(first: Transducer, second: Transducer, by_analysis: bool, /) -> Transducer: ...
def starting_with(
    transducer: Transducer, prefixes: list[str], /
) -> tuple[Transducer, list[bool]]: ...
def tags_in_use(transducer: Transducer, /) -> list[str]: ...

class PathLister:
    def __init__(
        self, transducer: Transducer, section: str, hidden: bool, thin: bool, /
    ) -> None: ...
    def take(self, count: int, /) -> list[tuple[str, str]]: ...
