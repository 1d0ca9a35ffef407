"""dpkg and rpm themselves judge how we spell random versions and requirements."""

import random
from itertools import pairwise

from helpers.commands import run
from packaging.version import Version

from apertium_build.package.versions import parse_requirement, satisfies
from apertium_build.release.version_order import bounds, ordered


def release(chance, parts):
    return ".".join(chance.choices(["0", "1", "2", "10"], k=parts))


def suffix(chance):
    choices = [
        "",
        "",
        "a1",
        "b2",
        "rc1",
        "rc10",
        "-rc2",
        ".post1",
        ".dev3",
        "rc1.dev1",
        ".post1.dev2",
    ]
    return chance.choice(choices)


def judged(comparisons):
    """For each (a, "lt" or "ge", b), whether dpkg agrees and whether rpm does."""
    script = "".join(
        f"dpkg --compare-versions '{a}' {how} '{b}'; echo $?\n" for a, how, b in comparisons
    )
    signs = {"lt": "<", "ge": ">="}
    lua = "".join(
        f'%{{lua:print(rpm.ver("{a}") {signs[how]} rpm.ver("{b}"))}} ' for a, how, b in comparisons
    )
    dpkg, rpm = run("sh", stdin=script).stdout.split(), run("rpm", "--eval", lua).stdout.split()
    return [(d == "0", r == "true") for d, r in zip(dpkg, rpm, strict=True)]


def refused(comparisons):
    verdicts = zip(comparisons, judged(comparisons), strict=True)
    return [(each, verdict) for each, verdict in verdicts if verdict != (True, True)]


def test_versions_sort_alike():
    chance = random.Random(1)
    texts = (release(chance, 2) + suffix(chance) for _ in range(400))
    versions = sorted({Version(text): text for text in texts}.items())
    spelt = [f"{ordered(text)}-1" for _, text in versions]
    assert refused([(a, "lt", b) for a, b in pairwise(spelt)]) == []


def test_a_version_that_meets_a_requirement_meets_its_relations():
    chance, comparisons = random.Random(2), []
    while len(comparisons) < 500:
        numbers = release(chance, chance.randint(2, 3))
        wanted = numbers + chance.choice([suffix(chance), "~r5"])
        near = chance.choice([numbers, numbers, numbers[:-2] or "0", release(chance, 3)]).rstrip(
            "."
        )
        found = near + chance.choice([suffix(chance), "~r7", "+g412~8f3a", "+g4"])
        relation = chance.choice([">=", ">=", ">", "<", "<=", "==", "~="])
        specifier = parse_requirement(f"apertium-x{relation}{wanted}").specifier
        if satisfies(found, specifier):
            for how, to in bounds(specifier, found):
                comparisons.append((f"{ordered(found)}-3", "ge" if how == ">=" else "lt", to))
    assert refused(comparisons) == []


def test_a_pre_release_meets_no_requirement_of_its_release():
    ((_, least),) = bounds(">=1.0.0")
    assert refused([(f"{ordered('1.0.0rc1')}-1", "lt", least)]) == []
