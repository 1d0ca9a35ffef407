"""The bidix entry to offer for a word, with its translation left to fill in."""

from __future__ import annotations

from collections import Counter
from functools import lru_cache

from apertium_build.project.dictionaries import Source
from apertium_build.sources import dix
from apertium_build.sources.stream import Form, tag_text

_Tags = tuple[str, ...]
# Tags that fewer entries than this share spell out are exceptions, not the dictionary's habit.
_RARE = 0.25


def offered_entry(form: Form, bidix: Source | None) -> str:
    """Both sides have the tags that the bidix gives most of the words that have the form's."""
    side = int(bool(bidix and bidix.direction == "rl"))
    habits = _habits(dix.read(bidix.path), side) if bidix else Counter()
    fitting = Counter(
        {pair: n for pair, n in habits.items() if form.tags[: len(pair[0])] == pair[0]}
    )
    own = other = form.tags[:1]
    if fitting:
        own, other = fitting.most_common(1)[0][0]
    lengths = Counter(len(tags) for tags, _ in habits.elements() if tags[:1] == form.tags[:1])
    if lengths and lengths[len(own)] < _RARE * lengths.total():
        # No entry has this gender yet, but the others all give theirs.
        own = form.tags[: lengths.most_common(1)[0][0]]
    sides = [form.lemma + tag_text(own), f"TRANSLATION{tag_text(other)}"]
    return dix.entry_text([(sides[side], sides[1 - side])])


@lru_cache(maxsize=2)
def _habits(file: dix.DixFile, side: int) -> Counter[tuple[_Tags, _Tags]]:
    """How many plain entries have each pair of tags, the given side's first."""
    habits = Counter[tuple[_Tags, _Tags]]()
    for entry in file.entries():
        if not (entry.ignored or entry.regex or entry.restriction or entry.paradigms):
            tags = Form.of_entry(entry.left).tags, Form.of_entry(entry.right).tags
            habits[tags[side], tags[1 - side]] += bool(tags[0] and tags[1])
    return +habits
