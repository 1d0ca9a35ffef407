from apertium_build.fst.stubs.automata import Transducer
from apertium_build.fst.stubs.dix import ParsedDix
from apertium_build.fst.stubs.hfst import ParsedLexc

# native/lint/ says more of each. A .dix entry's line, and the offsets of its start and end:
_Place = tuple[int, int, int]
# A lemma and its tags.
_Unit = tuple[str, list[str]]
# An entry, its source and target, and whether it is for some variants only.
_Translation = tuple[_Place, _Unit, _Unit, bool]
# The number of a lexc entry's file, and the offset of its start.
_Start = tuple[int, int]

class Lexicon:
    """The analyses that an analyser or a generator knows. It is for one thread."""

    def __init__(self, transducer: Transducer, is_analyser: bool, /) -> None: ...
    def has(self, lemma: str, first_tags: list[str], /) -> bool: ...
    def completed(self, lemma: str, first_tags: list[str], /) -> list[str]:
        """All the tags of one analysis that starts so."""
    def words_like(self, lemma: str, first_tags: list[str], /) -> list[str]: ...
    def after_tags(self, first_tags: list[str], /) -> tuple[bool, list[str]]:
        """Whether they can be all the tags of a word, and which tags can follow them."""
    def tags_following(self, first_tags: list[str], /) -> list[str]:
        """Every tag that some word has after these, however far on."""

def tags_of(transducer: Transducer, /) -> list[str]: ...
def mistakes_in(
    dictionary: ParsedDix, is_monodix: bool, /
) -> list[tuple[str, _Place, str, str, _Place]]: ...
def missing_sides(
    bidix: ParsedDix, left: bool, is_read: bool, language: list[Lexicon], /
) -> list[tuple[_Place, _Unit, list[tuple[_Unit, bool]]]]: ...
def doubts_about(
    bidix: ParsedDix, left_to_right: bool, analyser: Lexicon, generator: Lexicon, /
) -> tuple[list[_Translation], list[tuple[_Translation, list[str]]], list[list[_Translation]]]:
    """Entries with an unknown target, those short of a tag, and those that share a source."""

def equal_entries(lexicon: ParsedLexc, /) -> list[list[_Start]]: ...
def rival_stems(lexicon: ParsedLexc, /) -> list[tuple[_Start, _Start, list[list[str]]]]: ...
def entries_with_zero(lexicon: ParsedLexc, /) -> list[_Start]: ...
def translations(bidix: Transducer, lemma: str, /) -> list[str] | None: ...
def outputs_in_order(transducer: Transducer, lemma: str, tags: list[str], /) -> list[str]:
    """What lt-proc -b gives, in its order, without the tags that it only copies."""

def word_with_wake_up_mark(generator: Transducer, /) -> tuple[str, str] | None: ...
def one_form_of_each_class(analyser: Transducer, /) -> list[str]: ...
