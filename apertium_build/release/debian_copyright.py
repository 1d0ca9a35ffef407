"""debian/copyright, in Debian's machine-readable format."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from apertium_build.package.model import Package
from apertium_build.release import licences
from apertium_build.release.credits import Credits, title_of
from apertium_build.release.metadata import metadata_of

_FORMAT = "https://www.debian.org/doc/packaging-manuals/copyright-format/1.0/"


def copyright_text(package: Package, credits: Sequence[Credits]) -> str:
    """The languages are in no source file, so the first paragraph, on the whole, names them."""
    own, *languages = credits
    head = [f"Format: {_FORMAT}", f"Upstream-Name: {package.name}"]
    if homepage := metadata_of(package).homepage:
        head.append(f"Source: {homepage}")
    if languages:
        notes = [line for each in languages for line in _about(each)]
        head += [
            _field("Comment", "The built package holds the data of these languages too.", notes),
            _field("Copyright", "", [name for each in credits for name in _holders(each)]),
            f"License: {licences.as_debian(licences.combined(credits))}",
        ]
    files = [
        "Files: *",
        _field("Copyright", "", _holders(own)),
        f"License: {licences.as_debian(own.license or '')}",
    ]
    texts = (_field("License", name, lines) for name, lines in _texts(credits).items())
    return "\n\n".join(["\n".join(head), "\n".join(files), *texts]) + "\n"


def _holders(credits: Credits) -> list[str]:
    return credits.authors or credits.debian_holders or [f"The authors of {credits.name}"]


def _about(credits: Credits) -> Iterator[str]:
    yield ""
    yield f"{credits.name} {credits.version or ''}".strip()
    yield f" licence: {licences.licence_of(credits) or 'not known'}"
    # One that is not machine-readable names its holders in its own way, so it is passed on whole.
    if not credits.debian_holders and (text := credits.licence_texts.get("copyright")):
        yield from (f" {line}" for line in text.rstrip().split("\n"))


def _texts(credits: Sequence[Credits]) -> dict[str, list[str]]:
    texts: dict[str, list[str]] = {}
    for each in credits:
        uncommon = [
            line
            for name, text in each.licence_texts.items()
            if name != "copyright" and not licences.common_licences(title_of(text))
            for line in text.rstrip().split("\n")
        ]
        for name in licences.debian_names(licences.licence_of(each) or ""):
            if common := licences.common_licences(name):
                texts[name] = [f"On Debian systems, see /usr/share/common-licenses/{common[0]}."]
            elif uncommon and uncommon != texts.get(name):
                texts[name] = [*texts.get(name, []), *uncommon]
            else:
                texts.setdefault(name, [])
    return {
        name: lines or ["The sources name it, but hold no text."] for name, lines in texts.items()
    }


def _field(name: str, first: str, lines: Sequence[str]) -> str:
    more = (f" {line.rstrip()}" if line.strip(" .\t\f") else " ." for line in lines)
    return "\n".join([f"{name}: {first}".rstrip(), *more])
