"""The texts that `--corpus=[LANG=]FILE` names."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path

from apertium_build.package.model import is_language_code
from apertium_build.support.errors import BuildError


def read_corpus_options(
    options: Iterable[str], languages: Sequence[str] | None, path_of: Callable[[str], Path]
) -> dict[str, Path]:
    """The files by language. One that names none is in the first of `languages`, if any."""
    corpora = {}
    for given in options:
        language, equals, name = given.partition("=")
        if not (equals and is_language_code(language)) or path_of(given).exists():
            if not languages:
                raise BuildError("--corpus names no language", f"write --corpus=LANG={given}")
            language, name = languages[0], given
        if languages and language.partition("_")[0] not in languages:
            hint = f"the languages here are {' and '.join(languages)}"
            raise BuildError(f'--corpus names the language "{language}"', hint)
        corpora[language] = path_of(name)
        if not corpora[language].exists():
            raise BuildError("there is no such corpus", "check its name", corpora[language])
    return corpora


def corpus_for(mode: str, corpora: Mapping[str, Path]) -> Path | None:
    """The text in the mode's source language."""
    source = mode.partition("-")[0]
    return corpora.get(source) or corpora.get(source.partition("_")[0])
