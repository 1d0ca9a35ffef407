"""The names that fit at the cursor."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Iterator
from contextlib import suppress
from html import unescape
from itertools import islice, takewhile
from typing import NamedTuple

from lsprotocol import types

from apertium_build.editor.cursor import Cursor
from apertium_build.editor.dictionaries import is_monodix
from apertium_build.editor.hover import Passage, description_of, rendered, spellings, table_of
from apertium_build.editor.slots import Slot, slot_after
from apertium_build.sources import dix
from apertium_build.sources.names import NameKind
from apertium_build.sources.stream import Form
from apertium_build.sources.xml_edits import escaped_value
from apertium_build.support.errors import BuildError
from apertium_build.words.guessing.candidates import Candidate

TRIGGERS = ['"', "'", "<", ">", ".", "$"]

_MOST = 100
_ICONS: dict[NameKind, types.CompletionItemKind] = {
    "tag": types.CompletionItemKind.EnumMember,
    "lemma": types.CompletionItemKind.Text,
    "paradigm": types.CompletionItemKind.Class,
    "lexicon": types.CompletionItemKind.Class,
    "macro": types.CompletionItemKind.Function,
    "variable": types.CompletionItemKind.Variable,
}
_DIX_ENTRY = (
    r"""<e\b(?:[^<>]*\slm=(["'])(?P<lemma>.*?)\1)?[^<>]*>\s*<i>(?P<stem>(?:[^<]|<b/>)*)</i>"""
)
_LEXC_ENTRY = r"\s*(?P<lemma>(?:%[^<{]|[^\s%:@])+)(?::\S+)?\s+\S*$"


class _Offer(NamedTuple):
    kind: NameKind
    name: str
    detail: str = ""
    passages: tuple[Passage, ...] = ()
    # Another change that it needs, such as a shorter stem.
    edit: types.TextEdit | None = None


def completions(cursor: Cursor) -> types.CompletionList:
    shown = cursor.buffer.shown
    end = shown.index(cursor.position)
    start = shown.text[shown.text.rfind("\n", 0, end) + 1 : end]
    slot = slot_after(start, cursor.file)
    if not slot:
        return types.CompletionList(items=[], is_incomplete=False)
    offers: dict[str, _Offer] = {}
    for offer in (each for kind in slot.kinds for each in _offers(cursor, slot, kind, end)):
        offers.setdefault(offer.name, offer)
        if len(offers) >= _MOST:
            break
    place = shown.range(end - len(slot.typed), end)
    items = [_item(cursor, each, place, at) for at, each in enumerate(offers.values())]
    return types.CompletionList(items=items, is_incomplete=len(offers) >= _MOST)


def _item(cursor: Cursor, offer: _Offer, place: types.Range, rank: int) -> types.CompletionItem:
    written = offer.name
    if cursor.file.kind.is_xml:
        shown = cursor.buffer.shown
        is_text = shown.text[: shown.index(place.start)].endswith(">")
        written = dix.side_text(written) if is_text else escaped_value(written)
    return types.CompletionItem(
        offer.name,
        kind=_ICONS.get(offer.kind, types.CompletionItemKind.Constant),
        detail=offer.detail or offer.kind,
        documentation=rendered(offer.passages, cursor.buffers.client) if offer.passages else None,
        sort_text=f"{rank:04}",
        filter_text=written,
        text_edit=types.TextEdit(place, written),
        additional_text_edits=[offer.edit] if offer.edit else None,
    )


def _offers(cursor: Cursor, slot: Slot, kind: NameKind, end: int) -> Iterator[_Offer]:
    typed, home = _plain(slot.typed).casefold(), cursor.home
    if kind == "lemma":
        yield from _lemmas(cursor, slot, typed)
        return
    if kind in ("paradigm", "lexicon") and is_monodix(cursor.file):
        with suppress(BuildError):
            yield from (each for each in _guessed(cursor, end) if typed in each.name.casefold())
    found = home.defined(kind, home.index.scope_of(cursor.file))
    if kind == "tag":
        for language in _languages(cursor, slot):
            found = home.defined(kind, home.dictionaries.files(language)) + found
    fitting = [each for each in found if typed in each.name.text.casefold()]
    for each in sorted(fitting, key=lambda each: not each.name.text.casefold().startswith(typed)):
        yield _Offer(kind, each.name.text, description_of(each) if kind == "tag" else "")


def _languages(cursor: Cursor, slot: Slot) -> list[str]:
    source, target = cursor.file.sides
    named = {"source": [source], "target": [target]}.get(slot.side, [target, source])
    return list(dict.fromkeys(filter(None, named)))


def _lemmas(cursor: Cursor, slot: Slot, typed: str) -> Iterator[_Offer]:
    for language in _languages(cursor, slot):
        lemmas = cursor.home.dictionaries.lemmas(language, cursor.home.index)
        rest = islice(lemmas, bisect_left(lemmas, typed, key=str.casefold), None)
        for lemma in takewhile(lambda each: each.casefold().startswith(typed), rest):
            yield _Offer("lemma", lemma, language)


def _guessed(cursor: Cursor, end: int) -> Iterator[_Offer]:
    """The paradigms for the entry that is being typed, the likeliest first."""
    shown, language = cursor.buffer.shown, cursor.file.sides[0]
    if cursor.file.kind.is_xml:
        first = max(shown.text.rfind("<e ", 0, end), shown.text.rfind("<e>", 0, end), 0)
        entry = re.compile(_DIX_ENTRY + r"\s*<par\s[^<>]*$").match(shown.text, first, end)
        lemma = _plain(entry["lemma"] or entry["stem"]) if entry else ""
    else:
        entry = re.compile(_LEXC_ENTRY).match(shown.text, shown.text.rfind("\n", 0, end) + 1, end)
        lemma = re.sub("%(.)", r"\1", entry["lemma"]) if entry else ""
    if not entry or not lemma:
        return
    with cursor.home.dictionaries.as_saved(language):
        monodix, guesses = cursor.home.dictionaries.guesses(language, Form(lemma, ()))
        texts = [
            monodix.entry_texts(each.lexeme) if monodix and each.lexeme.lines[1:] else []
            for each in guesses
        ]
    for guess, entries in zip(guesses, texts, strict=True):
        if offer := _offer_of(cursor, guess, entry):
            heading = f"like {guess.like}" + (", with all these entries" if entries else "")
            passages = Passage(heading, entries), Passage("forms", table_of(guess.forms))
            yield offer._replace(detail=spellings(guess.forms), passages=passages)


def _offer_of(cursor: Cursor, guess: Candidate, entry: re.Match[str]) -> _Offer | None:
    """None unless the word's first entry is a stem and one paradigm."""
    sides, *rest = guess.lexeme.lines[0].pieces
    if isinstance(sides, str) or len(rest) != 1 or not isinstance(rest[0], str):
        return None
    if not cursor.file.kind.is_xml:
        return _Offer("lexicon", rest[0]) if "<" not in sides[-1] else None
    if sides[0] != sides[-1]:
        return None
    stem = types.TextEdit(cursor.buffer.shown.range(*entry.span("stem")), dix.side_text(sides[0]))
    return _Offer("paradigm", rest[0], edit=stem if _plain(entry["stem"]) != sides[0] else None)


def _plain(written: str) -> str:
    return unescape(re.sub(r"<b\s*/>", " ", written))
