"""Expanding a .metadix: a dictionary whose paradigms take parameters.

`<par n="p" prm="text" sa="tag"/>` uses paradigm p with the text in place of each `<prm/>`, and
the tag in place of each `<sa/>`. `prm2`, `prm3`... are further texts.
"""

from __future__ import annotations

import re
from copy import deepcopy
from pathlib import Path

from lxml import etree

from apertium_build.support.errors import BuildError, did_you_mean
from apertium_build.support.xml import Element, read_xml

_PARAMETER = re.compile(r"prm\d*|sa")


def expand_metadix(path: Path) -> Element:
    """A plain dictionary. Each new paradigm is on its model's last line, so no line moves."""
    root = read_xml(path, keep_comments=True)
    models = {pardef.get("n", ""): pardef for pardef in root.iterfind("pardefs/pardef")}
    uses: dict[tuple[str, tuple[tuple[str, str], ...]], str] = {}
    for par in root.iter("par"):
        given = sorted((str(k), str(v)) for k, v in par.items() if _PARAMETER.fullmatch(str(k)))
        if not given:
            continue
        name = par.get("n", "")
        if name not in models:
            hint = did_you_mean(name, models) or "add a <pardef> for it"
            raise BuildError(f'paradigm "{name}" is not defined', hint, path, par.sourceline)
        spelt = ",".join(f"{parameter}={value}" for parameter, value in given)
        par.attrib.clear()
        par.set("n", uses.setdefault((name, tuple(given)), f"{name}({spelt})"))
    for (name, values), instance_name in uses.items():
        model = models[name]
        instance = deepcopy(model)
        instance.set("n", instance_name)
        _fill(instance, dict(values))
        _put_on_one_line(instance)
        instance.tail, model.tail = model.tail, None
        model.addnext(instance)
    for model in models.values():
        _fill(model, {})
    return root


def _fill(pardef: Element, values: dict[str, str]) -> None:
    """A parameter that is not given stands for nothing."""
    slots = [each for each in pardef.iter("*") if _PARAMETER.fullmatch(str(each.tag))]
    for slot in slots:
        value = values.get(str(slot.tag), "")
        if slot.tag == "sa" and value:
            slot.tag = "s"
            slot.set("n", value)
            continue
        slot.tag = "prm"
        slot.text, *words = value.split(" ")
        for word in words:
            etree.SubElement(slot, "b").tail = word
    etree.strip_tags(pardef, "prm")


def _put_on_one_line(pardef: Element) -> None:
    etree.strip_elements(pardef, etree.Comment, with_tail=False)
    for element in pardef.iter():
        element.text = element.text and element.text.replace("\n", "")
        element.tail = element.tail and element.tail.replace("\n", "")
