"""Steps that turn XML into XML before it is compiled."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from apertium_build.engine.step import Step

if TYPE_CHECKING:
    from apertium_build.engine.job import Job
    from apertium_build.support.xml import Element


def on_its_lines(root: Element) -> bytes:
    """The element as a file, with each line where it was in the source, for tools' messages."""
    from lxml import etree

    above = b'<?xml version="1.0" encoding="UTF-8"?>' + b"\n" * ((root.sourceline or 1) - 1)
    return above + etree.tostring(root, encoding="utf-8") + b"\n"


def _write(job: Job, root: Element) -> None:
    job.outputs[0].write_bytes(on_its_lines(root))


def _select_variant(job: Job) -> None:
    from apertium_build.sources.rule_variants import select_variant

    _write(job, select_variant(job.sources[0], _marks(job)))


def _check_marks(job: Job) -> None:
    from apertium_build.sources.rule_variants import undeclared_marks

    job.report(undeclared_marks(job.sources[0], _marks(job)))
    job.outputs[0].touch()


def _marks(job: Job) -> list[str]:
    marks = job.options["marks"]
    return marks.split() if isinstance(marks, str) else list(marks)


def _metadix(job: Job) -> None:
    from apertium_build.sources.dix.metadix import expand_metadix

    _write(job, expand_metadix(job.sources[0]))


def _join_dix(job: Job) -> None:
    from apertium_build.sources.dix.parts import join_parts

    _write(job, join_parts(job.sources))


def _join_preferences(job: Job) -> None:
    from apertium_build.sources.preferences import join_preferences

    _write(job, join_preferences(job.sources))


def _metalrx(job: Job) -> None:
    """Check the macros first, since apertium-metalrx gives a traceback for these faults."""
    from apertium_build.support.errors import BuildError, did_you_mean
    from apertium_build.support.xml import read_xml

    source = job.sources[0]
    root = read_xml(source)
    defined = [each.get("name", "") for each in root.iter("def-macro")]
    for macro in root.iter("macro"):
        name = macro.get("name", "")
        if name not in defined:
            hint = did_you_mean(name, defined) or 'add a <def-macro name="..."> for it'
            raise BuildError(f'macro "{name}" is not defined', hint, source, macro.sourceline)
        if macro not in root.findall("rules[1]/macro"):
            hint = "put it directly in <rules>"
            raise BuildError("a <macro> cannot stand here", hint, source, macro.sourceline)
    job.shell()


def _xslt(job: Job) -> None:
    from apertium_build.sources.xslt import transform

    document, stylesheet = job.sources[:2]
    result = transform(document, stylesheet, job.options["params"], job.root, job.sources)
    job.outputs[0].write_bytes(result)


def _xslt_includes(path: Path) -> list[Path]:
    if path.suffix not in (".xsl", ".xslt"):
        return []

    from apertium_build.sources.xslt import imported_files

    return imported_files(path)


STEPS = (
    Step("SelectVariant", "Selecting rules for", run=_select_variant, options={"marks": ()}),
    Step("CheckMarks", "Checking the variants of $SOURCE", run=_check_marks, options={"marks": ()}),
    Step("Metadix", "Expanding", run=_metadix),
    Step("Metalrx", "Expanding", "apertium-metalrx $SOURCE $TARGET", run=_metalrx),
    Step("JoinDix", "Joining", run=_join_dix, sources=(1, None)),
    Step("JoinPreferences", "Writing", run=_join_preferences, sources=(1, None)),
    Step(
        "Xslt",
        "Transforming into",
        run=_xslt,
        options={"params": {}},
        sources=(2, None),
        includes=_xslt_includes,
    ),
)
