"""The files of the language package: all of a new one, or the changed ones of an existing one."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from lxml import etree

from apertium_build.locate.search import sconstruct_in
from apertium_build.merge.acx import merge_acx
from apertium_build.merge.dictionary import Merged, Source, merge_dictionaries
from apertium_build.merge.pair import FIRST_VERSION, Pair
from apertium_build.scaffold import new_package
from apertium_build.sources import sconstruct
from apertium_build.sources.dix.forms import LEFT, RIGHT
from apertium_build.sources.preprocessing import DECLARATION
from apertium_build.support.document import Document
from apertium_build.support.errors import BuildError, Problem, warning
from apertium_build.support.text import read_lines, read_saved

_README = """\
# {name}

The Apertium analyser and generator of the language `{code}`, merged from the copies in {pairs}.

```sh
scons                                 # build
echo WORD | apertium -d . {code}-morph   # analyse a word
```
"""


@dataclass
class MergedLanguage:
    """The merged language, not yet written anywhere."""

    code: str
    root: Path
    monodix: Merged
    postgenerator: Merged | None
    files: dict[str, bytes]
    warnings: list[Problem] = field(default_factory=list)

    @property
    def name(self) -> str:
        return f"apertium-{self.code}"


def check_destination(code: str, root: Path, pairs: Sequence[Pair]) -> None:
    """Refuse a folder that cannot become the language's package."""
    hint = f"give --into a new folder, such as apertium-{code} beside the pairs"
    if os.path.lexists(root) and not root.is_dir():
        raise BuildError("this is not a folder", hint, root)
    for pair in pairs:
        if root.is_relative_to(pair.root) or pair.root.is_relative_to(root):
            raise BuildError(f"the language and {pair.name} need separate folders", hint, root)
    monodix = root / f"apertium-{code}.{code}.dix"
    if _has_build_files(root) and not monodix.is_file():
        raise BuildError(
            f"there is a package here, but it has no {monodix.name} to add to",
            f"merge adds only to a .dix; for any other kind of language, {hint}",
            root,
        )


def merge_language(
    code: str, root: Path, pairs: Sequence[Pair], variants: Mapping[str, Sequence[str]]
) -> MergedLanguage:
    """Merge the pairs' copies with one another, and with what `root` holds."""
    name = f"apertium-{code}"

    def sources(file: str, copies: Sequence[Path | None]) -> list[Source]:
        own = [Source(name, root / file, fixed=True)] if (root / file).exists() else []
        return own + [Source(p.code, path) for p, path in zip(pairs, copies, strict=True) if path]

    dix, post, acx = f"{name}.{code}.dix", f"{name}.post-{code}.dix", f"{name}.{code}.acx"
    monodix = merge_dictionaries(sources(dix, [pair.monodix for pair in pairs]), RIGHT)
    language = MergedLanguage(code, root, monodix, None, {dix: monodix.text})
    if found := sources(post, [pair.postgenerator for pair in pairs]):
        language.postgenerator = merge_dictionaries(found, LEFT)
        language.files[post] = language.postgenerator.text
    if found := sources(acx, [pair.acx for pair in pairs]):
        language.files[acx] = merge_acx([source.path for source in found], fixed=found[0].fixed)
    _add_credit(language, pairs)
    if not _has_build_files(root):
        _add_build_files(language, pairs, variants)
    language.files = {
        file: data
        for file, data in language.files.items()
        if not (root / file).exists() or read_saved(root / file) != data
    }
    return language


def _has_build_files(root: Path) -> bool:
    return bool(sconstruct_in(root)) or (root / "configure.ac").exists()


def _add_credit(language: MergedLanguage, pairs: Sequence[Pair]) -> None:
    folders = [language.root, *(pair.root for pair in pairs)]
    authors: list[str] = []
    for path in filter(Path.is_file, (folder / "AUTHORS" for folder in folders)):
        known = set(authors)
        authors += [line for line in read_lines(path, may_be_empty=True) if line not in known]
    own = Document.open(language.root / "AUTHORS", may_be_missing=True)
    if added := "".join(f"{line}\n" for line in authors[own.data.count(b"\n") :]):
        language.files["AUTHORS"] = own.spliced([own.insertion(len(own.data), added)])
    licences = list(filter(Path.is_file, (folder / "COPYING" for folder in folders)))
    if licences and licences[0].parent != language.root:
        language.files["COPYING"] = licences[0].read_bytes()
    for path in licences[1:]:
        if path.read_bytes().split() != licences[0].read_bytes().split():
            message = f"the licence of {path.parent.name} is not that of {licences[0].parent.name}"
            hint = f"make sure that the COPYING of {language.name} may cover both"
            language.warnings.append(warning(message, hint))


def _add_build_files(
    language: MergedLanguage, pairs: Sequence[Pair], variants: Mapping[str, Sequence[str]]
) -> None:
    code, listed = language.code, ", ".join(pair.name for pair in pairs)
    texts = {
        "SConstruct": sconstruct.declaring("Language", code, FIRST_VERSION, variants),
        "modes.xml": _modes(code, has_postgenerator=language.postgenerator is not None),
        "README.md": _README.format(name=language.name, code=code, pairs=listed),
        ".gitignore": new_package.language(code, "lttoolbox").files[".gitignore"],
    }
    for file, text in texts.items():
        if not os.path.lexists(language.root / file):
            language.files[file] = text.encode()


def _modes(code: str, *, has_postgenerator: bool) -> str:
    pipelines = {
        "morph": [("-w", "automorf")],
        "gener": [("-g", "autogen"), *[("-p", "autopgen")] * has_postgenerator],
    }
    root = etree.Element("modes")
    for suffix, stages in pipelines.items():
        mode = etree.SubElement(root, "mode", name=f"{code}-{suffix}", install="yes")
        pipeline = etree.SubElement(mode, "pipeline")
        for flag, kind in stages:
            program = etree.SubElement(pipeline, "program", name=f"lt-proc {flag}")
            etree.SubElement(program, "file", name=f"{code}.{kind}.bin")
    etree.indent(root)
    return f"{DECLARATION}\n{etree.tostring(root, encoding='unicode')}\n"
