"""Joining a dictionary that is split over several files."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from apertium_build.sources.derived import Derived
from apertium_build.sources.preprocessing import DECLARATION, comments_in, read_root
from apertium_build.sources.xml_edits import escaped, escaped_value
from apertium_build.sources.xml_nodes import Node
from apertium_build.support.errors import BuildError, shown
from apertium_build.support.spans import Span


def joined(paths: Sequence[Path]) -> Derived:
    """One dictionary with the letters, tags, paradigms and sections of all, in the files' order."""
    roots = [_checked(read_root(path)) for path in paths]
    sections: dict[tuple[str, str], list[Node]] = {}
    for section in _parts(roots, "section"):
        sections.setdefault((section.get("id"), section.get("type")), []).append(section)
    attributes = {name: value for root in roots for name, value in root.attributes.items()}
    start = "".join(f' {name}="{escaped_value(value)}"' for name, value in attributes.items())
    letters = dict.fromkeys("".join(each.text for each in _parts(roots, "alphabet")))
    result = Derived()

    # Each thing ends its line. If two parts shared a line, a message could not tell which it meant.
    def write(text: str, node: Node) -> None:
        result.write(f"{text}\n", node.document, node.span)

    def copy(node: Node, span: Span) -> None:
        result.copy(node.document, span, comments_in(node.document, span))
        write("", node)

    write(f"{DECLARATION}\n<dictionary{start}>", roots[0])
    write(f"<alphabet>{escaped(''.join(letters))}</alphabet>", roots[0])
    for name in ("sdefs", "pardefs"):
        if definitions := _definitions(_parts(roots, name)):
            write(f"<{name}>", definitions[0])
            for definition in definitions:
                copy(definition, definition.span)
            write(f"</{name}>", definitions[-1])
    for first, *others in sections.values():
        start_tag = first.document.text(Span(first.span.start, first.inner.start))
        write(start_tag[:-1].removesuffix("/") + ">", first)
        for section in (first, *others):
            copy(section, section.inner)
        write("</section>", first)
    write("</dictionary>", roots[-1])
    return result


def _parts(roots: list[Node], name: str) -> list[Node]:
    return [child for root in roots for child in root.children if child.name == name]


def _definitions(lists: list[Node]) -> list[Node]:
    """The first of each name."""
    found: dict[str, Node] = {}
    for node in (child for each in lists for child in each.children):
        first = found.setdefault(node.get("n"), node)
        if node.name == "pardef" and first != node and _content(first) != _content(node):
            raise BuildError(
                f'paradigm "{node.get("n")}" is defined differently '
                f"in {shown(first.document.path)}:{first.line}",
                "keep one of the two, or rename this one",
                node.document.path,
                node.line,
            )
    return list(found.values())


def _checked(root: Node) -> Node:
    path = root.document.path
    if root.name != "dictionary":
        message = f"the outermost element is <{root.name}>"
        raise BuildError(message, "each part must be a whole <dictionary>", path, root.line)
    for child in root.children:
        if child.name not in ("alphabet", "sdefs", "pardefs", "section"):
            message = f"<{child.name}> cannot stand directly in <dictionary>"
            raise BuildError(message, "put entries in a <section>", path, child.line)
    return root


def _content(pardef: Node) -> list[object]:
    """All of it but its layout."""
    nodes = [pardef, *pardef.find()]
    return [(each.name, each.attributes, "".join(each.text.split())) for each in nodes]
