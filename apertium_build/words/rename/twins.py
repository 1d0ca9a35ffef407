"""An <sdef> or <attr-item> that serves both languages, and so needs a twin for the new name."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

from apertium_build.project.names import Occurrence
from apertium_build.sources import xml_edits
from apertium_build.sources.xml_nodes import Node, read_nodes
from apertium_build.support.spans import Span
from apertium_build.words.rename.renaming import Renaming

_LISTED = {"sdef": "n", "attr-item": "tags", "list-item": "v"}


def rename_items(plan: Renaming, places: Iterable[Occurrence], *, keep_shared: bool) -> None:
    """Rename in one file. With `keep_shared`, an item that both sides use stays beside its twin.

    An item that comes to equal the one beside it is taken out, which undoes an earlier rename.
    """
    items: dict[Node, list[Occurrence]] = defaultdict(list)
    root = None
    for place in places:
        if place.file.kind.is_xml:
            root = root or read_nodes(place.document, is_checked=True)
        node = root.at(place.name.span.start) if root else None
        if node and node.name in _LISTED:
            items[node].append(place)
        else:
            plan.replace(place)
    for node, inside in items.items():
        _rename_item(plan, node, inside, is_kept=keep_shared and inside[0].name.side == "both")


def _rename_item(plan: Renaming, node: Node, places: list[Occurrence], *, is_kept: bool) -> None:
    document, attribute = node.document, _LISTED[node.name]

    def renamed(span: Span) -> str:
        text, reached = "", span.start
        for place in places:
            text += document.text(Span(reached, place.name.span.start)) + plan.spelling_at(place)
            reached = place.name.span.end
        return text + document.text(Span(reached, span.end))

    value = renamed(node.value_span(attribute))
    equals = [
        each
        for each in (node.parent.find(node.name) if node.parent else ())
        if each.get(attribute) and document.text(each.value_span(attribute)) == value
    ]
    if is_kept:
        if not equals:
            plan.add(
                document, xml_edits.insert_after(node, " ".join(renamed(node.span).split("\n")))
            )
    elif set(equals) & set(node.neighbours(1)):
        plan.add(document, xml_edits.remove(node))
    elif not (equals and node.name == "sdef"):
        for place in places:
            plan.replace(place)
