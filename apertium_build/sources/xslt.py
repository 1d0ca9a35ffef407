"""Running a package's stylesheet, which may read the package's files and nothing else."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from lxml import etree

from apertium_build.support.errors import BuildError, shown
from apertium_build.support.text import read_clean
from apertium_build.support.xml import parse_xml, read_xml

_XSL = "{http://www.w3.org/1999/XSL/Transform}"
# Each file is known to libxslt by its path after this, so that it resolves names as URLs.
_SCHEME = "file://"


def imported_files(stylesheet: Path) -> list[Path]:
    """The stylesheets that this one imports or includes."""
    elements = read_xml(stylesheet).iter(f"{_XSL}import", f"{_XSL}include")
    return [stylesheet.parent / each.get("href", "") for each in elements]


class _Files(etree.Resolver):
    """Serves files of the package and sources of the rule, cleaned, and notes any refusal."""

    def __init__(self, root: Path, sources: Sequence[Path]) -> None:
        super().__init__()
        self._root, self._sources = root, sources
        self.refusal: BuildError | None = None

    def resolve(self, url: Any, public_id: Any, context: Any) -> Any:
        from urllib.parse import unquote

        path = Path(os.path.normpath(unquote(url.removeprefix(_SCHEME))))
        try:
            is_inside = path.is_absolute() and path.resolve().is_relative_to(self._root.resolve())
            if not is_inside and path not in self._sources:
                raise BuildError(
                    f'a stylesheet reads "{shown(path) if path.is_absolute() else url}", '
                    "outside the package",
                    "copy the file into the package, or list it among the rule's sources",
                )
            data = etree.tostring(parse_xml(read_clean(path), path, keep_comments=True))
        except BuildError as error:
            self.refusal, data = self.refusal or error, b"<refused/>"
        return self.resolve_string(data, context, base_url=url)


def transform(
    document: Path,
    stylesheet: Path,
    params: Mapping[str, Any],
    root: Path,
    sources: Sequence[Path],
) -> bytes:
    """What `xsltproc --stringparam NAME VALUE ... stylesheet document` prints."""
    if not isinstance(params, Mapping):
        raise BuildError("params must be a dict", 'write params={"name": "value"}')
    files = _Files(root, sources)
    parser = etree.XMLParser(no_network=True)
    parser.resolvers.add(files)

    def load(path: Path) -> Any:
        checked = etree.tostring(read_xml(path, keep_comments=True))
        return etree.fromstring(checked, parser, base_url=path.as_uri()).getroottree()

    access = etree.XSLTAccessControl(
        write_file=False, create_dir=False, read_network=False, write_network=False
    )
    strings: dict[str, Any] = {
        name: etree.XSLT.strparam(str(value)) for name, value in params.items()
    }
    try:
        run: Any = etree.XSLT(load(stylesheet), access_control=access)
        result = bytes(run(load(document), **strings))
    except (etree.XSLTError, etree.XMLSyntaxError) as error:
        failure = BuildError(f"the stylesheet failed: {error}", "correct it", stylesheet)
        raise files.refusal or failure from None
    if files.refusal:
        raise files.refusal
    return result
