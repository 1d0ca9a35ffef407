from collections.abc import Callable
from typing import Any, ClassVar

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

class PathLister:
    def __init__(
        self, transducer: Transducer, section: str, hidden: bool, thin: bool, /
    ) -> None: ...
    def take(self, count: int, /) -> list[tuple[str, str]]: ...

# The checks.

class Lexicon:
    """The analyses that an analyser or a generator knows. It is for one thread."""

    def __init__(self, transducer: Transducer, is_analyser: bool, /) -> None: ...
    def has(self, lemma: str, first_tags: list[str], /) -> bool: ...
    def words_like(self, lemma: str, first_tags: list[str], /) -> list[str]: ...
    def after_tags(self, first_tags: list[str], /) -> tuple[bool, list[str]]:
        """Whether they can be all the tags of a word, and which tags can follow them."""

def tags_of(transducer: Transducer, /) -> list[str]: ...
def slips_in(dictionary: ParsedDix, is_monodix: bool, /) -> list[_Fault]: ...
def strangers_in(
    bidix: ParsedDix, left: bool, is_read: bool, language: list[Lexicon], /
) -> list[tuple[int, str, list[tuple[str, bool]]]]: ...
def translations(bidix: Transducer, lemma: str, /) -> list[str] | None: ...
def one_form_of_each_class(analyser: Transducer, /) -> list[str]: ...

# The dictionary compiler.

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
        """Rows of `dix.Entry`. In place of forms are pieces: paradigm names and (left, right)."""
    def paradigm_entries(self, name: str, /) -> list[tuple[Any, ...]]: ...

def parse_dix(xml: bytes, /) -> ParsedDix: ...

# HFST's transducers.

class NotCovered(Exception):
    """What HFST's tools take and the core does not. Its text names the thing."""

class HfstFormat:
    OPENFST: ClassVar[HfstFormat]
    LOOKUP: ClassVar[HfstFormat]
    WEIGHTED_LOOKUP: ClassVar[HfstFormat]

class Hfst:
    """A weighted transducer over named symbols. It never changes, so threads may share it."""

    @property
    def name(self) -> str: ...
    @property
    def symbols(self) -> list[str]: ...
    @property
    def size(self) -> tuple[int, int]:
        """The number of states and of arcs."""
    def is_empty(self) -> bool: ...
    def inverted(self) -> Hfst: ...
    def minimised(self) -> Hfst: ...
    def projected(self, output: bool, /) -> Hfst: ...
    def composed(self, second: Hfst, pass_flags: bool, /) -> Hfst: ...
    def subtracted(self, second: Hfst, /) -> Hfst: ...
    def united(self, second: Hfst, /) -> Hfst: ...
    def concatenated(self, second: Hfst, /) -> Hfst: ...
    def word_list(self, output: bool, silent: str, /) -> Hfst:
        """One side, minimised, without the symbol `silent` or any that it does not use."""
    def text(self) -> bytes: ...
    def unusable_path(self) -> tuple[str, list[str], list[str], int] | None:
        """A path that lt-proc cannot use: why, its sides, and where in its output the fault is."""
    def for_lttoolbox(
        self,
        split: Split,
        classify: Callable[[int], tuple[bool, list[int]]],
        inverted: bool,
        whole_symbols: bool,
        /,
    ) -> Transducer: ...

# The lexc compiler. A place is the number of a file, and a line.

# A code, a place, a subject and a context.
_LexcFault = tuple[str, int, int, str, str]
# A place, its sublexicon and continuation, and the symbols of its upper and lower sides.
_LexcEntry = tuple[int, int, str, str, list[str], list[str]]

class ParsedLexc:
    """Lexc files as read. They never change, so threads may share them."""

    @property
    def has_syntax_error(self) -> bool: ...
    @property
    def faults(self) -> list[_LexcFault]: ...
    @property
    def symbols(self) -> list[str]: ...
    @property
    def declared(self) -> list[tuple[str, int, int]]: ...
    @property
    def sublexicons(self) -> list[tuple[str, int, int]]: ...
    def link_faults(self, align: bool, /) -> list[_LexcFault]: ...
    def entries_with(self, symbols: list[str], /) -> list[_LexcEntry]: ...
    def entries_starting(self, start: str, upper: bool, /) -> list[_LexcEntry]: ...
    def trace(self, symbols: list[str], upper: bool, /) -> list[tuple[_LexcEntry, int]]: ...
    def without_lines(self, marks: list[str], /) -> ParsedLexc: ...
    def compile(self, align: bool, /) -> Hfst: ...

def parse_lexc(files: list[bytes], /) -> ParsedLexc: ...
def hfst_of(transducer: Transducer, /) -> Hfst: ...
def read_hfst(data: bytes, /) -> list[Hfst]: ...
def write_hfst(transducer: Hfst, format: HfstFormat = ..., name: str | None = None) -> bytes:
    """A file of several transducers is their files end to end."""

# Two-level rules.

class ParsedTwol:
    def outline(self) -> dict[str, list[Any]]: ...
    def compile(self, left: bool, right: bool, /) -> tuple[bytes, list[Any], list[Any]]:
        """An HFST file, the errors that spoil it, and unresolved conflicts. Raises NotCovered."""

def parse_twol(text: bytes, /) -> ParsedTwol: ...
def compose_intersect(lexicon: Hfst, rules: list[Hfst], /) -> Hfst: ...
