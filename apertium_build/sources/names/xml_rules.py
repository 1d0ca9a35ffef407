"""The names of the simpler XML files: .lrx, .metalrx, .crx, .tsx, .mtx, .arx and modes.xml."""

from __future__ import annotations

import re
from collections.abc import Iterator

from apertium_build.sources.names.name import Name, Side, defined, listed_tags, used
from apertium_build.sources.names.transfer import rule_name
from apertium_build.sources.xml_nodes import read_nodes
from apertium_build.support.document import Document

_ENTITIES = rb"(?s)<!DOCTYPE[^\[>]*\[.*?\]\s*>|(?<=[>\s])&[\w.-]+;"


def selection_names(document: Document) -> Iterator[Name]:
    for node in read_nodes(document).find():
        if node.name in ("match", "select", "remove"):
            side: Side = "source" if node.name == "match" else "target"
            yield from listed_tags(node, "tags", side)
            if node.get("lemma") != "*":
                yield from used("lemma", node, "lemma", side)
        elif node.name == "rule":
            yield rule_name(node, "name", "c")
        elif node.name in ("def-seq", "def-macro"):
            yield from defined("macro", node, "n")
        elif node.name in ("seq", "macro"):
            yield from used("macro", node, "n")
        elif node.name == "def-set":
            yield from defined("set", node, "n")
        elif node.name == "set":
            yield from used("set", node, "n")
        elif node.name == "with-param":
            # Only the macro knows whether this is a lemma or tags, and of which side.
            yield from used("lemma", node, "v", "unknown")
            yield from listed_tags(node, "v", "unknown")


def tagset_names(document: Document) -> Iterator[Name]:
    for node in read_nodes(document).find():
        if node.name in ("def-label", "def-mult"):
            yield from defined("category", node, "name")
        yield from used("category", node, "label")
        yield from listed_tags(node, "tags", "source")
        yield from used("lemma", node, "lemma", "source")


def feature_names(document: Document) -> Iterator[Name]:
    """Of a perceptron tagger's .mtx. Its strings are compared with tags and lemmas alike."""
    # It may take in other files as entities, which are not loaded.
    plain = re.sub(_ENTITIES, lambda found: re.sub(rb"[^\n]", b" ", found[0]), document.data)
    for node in read_nodes(Document(document.path, plain)).find():
        if node.name == "def-macro":
            yield from defined("macro", node, "as")
        elif node.name == "macro":
            yield from used("macro", node, "name")
        elif node.name == "def-set":
            yield from defined("set", node, "name")
        elif node.name in ("def-str", "for-each"):
            yield from defined("variable", node, "as" if node.name == "for-each" else "name")
        elif node.name in ("var", "str"):
            yield from used("variable", node, "name")
        else:
            yield from used("set", node, "name")
        if node.name == "set-member":
            yield from used("tag", node, "tag", "source")
        if node.name in ("set-member", "def-str", "str", "set-has", "has-val"):
            for attribute in ("str", "val"):
                yield from used("tag", node, attribute, "unknown")
                yield from used("lemma", node, attribute, "unknown")


def anaphora_names(document: Document) -> Iterator[Name]:
    for node in read_nodes(document).find():
        if node.name == "def-cat":
            yield from defined("category", node, "n")
        elif node.name == "pattern-item":
            yield from used("category", node, "n")
        elif node.name == "def-parameter":
            yield from defined("set", node, "n")
        elif node.name == "markable":
            yield rule_name(node, "n")
        yield from used("set", node, "parameter")
        yield from used("lemma", node, "lemma", "source")
        for attribute in ("has-tags", "exclude-tags"):
            yield from listed_tags(node, attribute, "source")


def mode_names(document: Document) -> Iterator[Name]:
    for node in read_nodes(document).children:
        yield from defined("mode", node, "name")
