"""The page of targets says what the code does. Run this file to renew its last table."""

import re
from pathlib import Path

from apertium_build.plan.conventions import CONVENTIONS
from apertium_build.steps import STEPS

PAGE = Path(__file__).resolve().parents[2] / "docs/reference/targets.md"
HEAD = "| Target | Made from | Builder | When |\n| --- | --- | --- | --- |\n"
# Fields that the page does not name, since they follow from the declared variants.
HIDDEN = re.compile(r"\{\w*marks?\}")


def code(name):
    return "`" + re.sub("[{}]", "", name) + "`"


def row(convention):
    sources = [
        "optionally " * source.startswith("?")
        + " or ".join(map(code, source.removeprefix("?").split("|")))
        for source in convention.sources
    ]
    options = [
        code(", ".join(value) if isinstance(value, tuple) else str(value)).join([f" {name} ", ""])
        for name, value in convention.options.items()
        if not HIDDEN.fullmatch(str(value))
    ]
    conditions = [
        convention.when and convention.when.text,
        convention.given and f"there is {code(convention.given)}",
        convention.unless and f"there is no {code(convention.unless)}",
        convention.unless_present and "it is not a source",
    ]
    builder = ",".join([code(convention.builder), *options])
    cells = (
        code(convention.target),
        "; ".join(sources),
        builder,
        "; ".join(filter(None, conditions)),
    )
    return f"| {' | '.join(cells)} |"


def table(heading):
    section = PAGE.read_text(encoding="utf-8").partition(f"## {heading}\n")[2].partition("\n## ")[0]
    rows = section.rpartition("| --- |\n")[2]
    return [line for line in rows.splitlines() if line.startswith("|")]


def test_every_convention_is_listed_in_its_order():
    assert HEAD in PAGE.read_text(encoding="utf-8")
    assert table("Conventions") == list(map(row, CONVENTIONS))


def test_every_builder_is_listed_with_its_options():
    cells = [line.split(" | ") for line in table("Builders")]
    listed = {each[0].strip("| `"): set(re.findall(r"`(\w+)=", each[-1])) for each in cells}
    assert listed == {step.name: set(step.options) for step in STEPS}


def test_conventions_use_builders_as_they_are_declared():
    steps = {step.name: step for step in STEPS}
    for convention in CONVENTIONS:
        step = steps[convention.builder]
        assert set(convention.options) <= set(step.options)
        assert len(convention.sources) >= step.sources[0]
        assert len(convention.sources) <= (step.sources[1] or len(convention.sources))


if __name__ == "__main__":
    above = PAGE.read_text(encoding="utf-8").partition(HEAD)[0]
    PAGE.write_text(above + HEAD + "\n".join(map(row, CONVENTIONS)) + "\n", encoding="utf-8")
