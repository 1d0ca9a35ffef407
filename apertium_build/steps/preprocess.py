"""Steps that turn XML into XML before it is compiled."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from apertium_build.engine.step import Step

if TYPE_CHECKING:
    from apertium_build.engine.job import Job
    from apertium_build.package.model import Rule
    from apertium_build.sources.derived import Derived


def derive(rule: Rule) -> Derived | None:
    """What one of our own preprocessors makes, with its map of lines. None for any other rule."""
    if rule.builder == "SelectVariant":
        from apertium_build.sources.rule_variants import select_variant

        return select_variant(rule.sources[0], _marks(rule.options))
    if rule.builder == "Metadix":
        from apertium_build.sources.dix.metadix import expanded

        return expanded(rule.sources[0])
    if rule.builder == "JoinDix":
        from apertium_build.sources.dix.parts import joined

        return joined(rule.sources)
    return None


def _derive(job: Job) -> None:
    if derived := derive(job.commands.rule):
        job.outputs[0].write_bytes(derived.data)


def _check_marks(job: Job) -> None:
    from apertium_build.sources.rule_variants import undeclared_marks

    job.report(undeclared_marks(job.sources[0], _marks(job.options)))
    job.outputs[0].touch()


def _marks(options: Mapping[str, Any]) -> list[str]:
    marks = options.get("marks", ())
    return marks.split() if isinstance(marks, str) else list(marks)


def _join_preferences(job: Job) -> None:
    from apertium_build.sources.preferences import join_preferences
    from apertium_build.sources.preprocessing import on_its_lines

    job.outputs[0].write_bytes(on_its_lines(join_preferences(job.sources)))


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
    Step("SelectVariant", "Selecting rules for", run=_derive, options={"marks": ()}),
    Step("CheckMarks", "Checking the variants of $SOURCE", run=_check_marks, options={"marks": ()}),
    Step("Metadix", "Expanding", run=_derive),
    Step("Metalrx", "Expanding", "apertium-metalrx $SOURCE $TARGET", run=_metalrx),
    Step("JoinDix", "Joining", run=_derive, sources=(1, None)),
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
