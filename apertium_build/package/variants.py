"""A language's variants, such as `pt_BR`, and the marks that stand for them in source files."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import Any

from apertium_build.support.errors import BuildError

# Each variant's name, as file names have it, and its marks. Dictionaries use the first mark.
Variants = Mapping[str, tuple[str, ...]]


def read_variants(declared: Any, languages: Sequence[str]) -> Variants:
    """The `variants` of a declaration, with the plain code added for each language it names."""
    example = f'write variants=["{languages[-1]}_X"], or {{"{languages[-1]}_X": "its mark"}}'
    if not isinstance(declared, Mapping):
        names = _words(declared)
        if names is None:
            raise BuildError("variants must be a list of names, or a dict of marks", example)
        declared = {name: name for name in names}
    variants: dict[str, tuple[str, ...]] = {}
    for name, value in declared.items():
        language = language_of(name, languages) if isinstance(name, str) else None
        if not language:
            raise BuildError(f"{name!r} is not a variant of {' or '.join(languages)}", example)
        marks = _words(value)
        if not marks or not all(re.fullmatch(r"\w[\w@.-]*", mark) for mark in marks):
            message = f'{value!r} cannot mark the variant "{name}"'
            raise BuildError(message, 'give the word that its entries have in v="...", or a list')
        variants.setdefault(language, (language,))
        variants[name] = marks
    return variants


def language_of(name: str, languages: Sequence[str]) -> str | None:
    """The one of `languages` that `name` is, or is a variant of."""
    fitting = [code for code in languages if re.fullmatch(rf"{re.escape(code)}([_@]\w+)*", name)]
    return max(fitting, key=len, default=None)


def undeclared_variant(file: str, languages: Sequence[str], variants: Variants) -> str | None:
    """What looks like a variant at the start of a file's name, but is not declared as one."""
    named = file.partition(".")[0].split("-")
    unknown = (each for each in named if each not in (*languages, *variants))
    return next((each for each in unknown if language_of(each, languages)), None)


def _words(value: Any) -> tuple[str, ...] | None:
    items = [value] if isinstance(value, str) else value
    is_words = isinstance(items, list | tuple) and all(isinstance(each, str) for each in items)
    return tuple(items) if is_words else None
