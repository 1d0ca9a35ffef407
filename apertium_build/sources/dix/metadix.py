"""Expanding a .metadix: a dictionary whose paradigms take parameters.

`<par n="p" prm="text" sa="tag"/>` uses paradigm p with the text in place of each `<prm/>`, and
the tag in place of each `<sa/>`. `prm2`, `prm3`... are further texts.
"""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Mapping
from pathlib import Path

from apertium_build.sources.derived import Derived, Replacement
from apertium_build.sources.preprocessing import comments_in, read_root, started
from apertium_build.sources.xml_edits import escaped, escaped_value
from apertium_build.sources.xml_nodes import Node
from apertium_build.support.errors import BuildError, did_you_mean
from apertium_build.support.spans import Span

_PARAMETER = re.compile(r"prm\d*|sa")
_GIVEN = re.compile(rb"\s(?:prm\d*|sa)\s*=")
_SLOT = re.compile(rb"<(?:prm\d*|sa)\b")

# For each paradigm, the name of each of its instances, and the values that the instance has.
_Instances = dict[str, dict[str, dict[str, str]]]


def expanded(path: Path) -> Derived:
    """A plain dictionary. Each new paradigm follows its model."""
    root = read_root(path)
    document, pardefs = root.document, root.find("pardef")
    models = {pardef.get("n"): pardef for pardef in pardefs}
    instances, calls = _calls(root, models)
    result, reached = started(root), root.span.start

    def copy(span: Span, changes: list[Replacement]) -> None:
        first, last = (bisect_left(calls, at, key=lambda call: call[0].start) for at in span)
        result.copy(document, span, [*calls[first:last], *changes])

    for name, model in sorted(models.items(), key=lambda each: each[1].span):
        slots = [each for each in model.matching(_SLOT) if _PARAMETER.fullmatch(each.name)]
        copy(Span(reached, model.span.end), _filled(slots, {}))
        reached = model.span.end
        for instance, values in reversed(instances.get(name, {}).items()):
            result.write("\n", document, model.span)
            renamed = model.attribute_span("n"), f'n="{escaped_value(instance)}"'
            copy(model.span, [renamed, *_filled(slots, values), *comments_in(document, model.span)])
    copy(Span(reached, root.span.end), [])
    result.write("\n", document, root.span)
    return result


def _calls(root: Node, models: Mapping[str, Node]) -> tuple[_Instances, list[Replacement]]:
    """The instances that are called for, and the changes that make each <par> name its own."""
    instances: _Instances = {}
    calls: list[Replacement] = []
    for par in root.matching(_GIVEN):
        given = {k: v for k, v in sorted(par.attributes.items()) if _PARAMETER.fullmatch(k)}
        if par.name != "par" or not given:
            continue
        name = par.get("n")
        if name not in models:
            hint = did_you_mean(name, models) or "add a <pardef> for it"
            raise BuildError(f'paradigm "{name}" is not defined', hint, par.document.path, par.line)
        instance = f"{name}({','.join(f'{key}={value}' for key, value in given.items())})"
        instances.setdefault(name, {})[instance] = given
        calls.append((par.span, f'<par n="{escaped_value(instance)}"/>'))
    return instances, calls


def _filled(slots: list[Node], values: Mapping[str, str]) -> list[Replacement]:
    """A parameter that is not given stands for nothing."""
    changes = []
    for slot in slots:
        value = values.get(slot.name, "")
        if slot.name == "sa" and value:
            changes.append((slot.span, f'<s n="{escaped_value(value)}"/>'))
        else:
            changes.append((slot.span, escaped(value).replace(" ", "<b/>")))
    return changes
