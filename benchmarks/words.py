"""`add` and `show` on a real pair: do words that are taken out come back, and how quickly?

usage: words.py round-trip PAIR COUNT | words.py time PAIR FORM WORD TRANSLATION

PAIR is a pair with its languages beside it; they are copied first.

round-trip draws COUNT bidix entries of nouns, verbs, adjectives and names, in turn. Each is the
only entry of its two words, and another pair of words is entered alike. It cuts them from
all three dictionaries, builds, and adds them with `add --from` and that pair as the model. Then it
compares what the real pipeline makes of every form, both ways, with what it made before, and checks
that the files only gained lines.

time compares `show FORM` and `add WORD TRANSLATION --yes` with scons after the same edit.
"""

from __future__ import annotations

import random
import shutil
import subprocess
import sys
import tempfile
from collections import defaultdict
from itertools import chain, islice, zip_longest
from pathlib import Path

from measure import APERTIUM_BUILD, measure, print_table

from apertium_build.plan.building import bring_up_to_date
from apertium_build.support.changes import Changes
from apertium_build.words.vocabulary import Vocabulary

SCONS = (sys.executable, "-m", "SCons", "-s")
CLASSES = ("n", "vblex", "v", "adj", "np")


def copied(pair: Path, folder: Path) -> Vocabulary:
    for package in bring_up_to_date(pair).packages:
        shutil.copytree(package.root, folder / package.root.name)
    built = bring_up_to_date(folder / pair.resolve().name)
    return Vocabulary.open(built.root, built.packages)


def drawn(vocabulary: Vocabulary, count: int) -> list[tuple]:
    """Each is a link, its two words, and the two words of another link that is entered alike."""
    bidix, alike = vocabulary.bidix, defaultdict(list)
    assert all(each.lexemes for each in vocabulary.languages)
    for link in random.Random(0).sample(bidix.links, len(bidix.links)):
        words = []
        for number, language in enumerate(vocabulary.languages):
            side = vocabulary.side(number)
            own = language.lexemes_of(link.sides[side].lemma)
            if len(own) == 1 and len(bidix.links_of(side, own[0].lemma)) == 1:
                words += own
        classes = {*link.classes, *(each.part_of_speech for each in words)}
        if len(words) == 2 and len(classes) == 1 and not (link.restriction or link.variant):
            tags = tuple(side.tags for side in link.sides)
            alike[tags, tuple((each.pattern, bool(each.tail)) for each in words)].append(
                (link, words)
            )
    by_class = defaultdict(list)
    for (_, model), *others in alike.values():
        by_class[model[0].part_of_speech] += [(link, words, model) for link, words in others]
    shuffled = (random.Random(0).sample(by_class[tag], len(by_class[tag])) for tag in CLASSES)
    return list(islice(filter(None, chain.from_iterable(zip_longest(*shuffled))), count))


def translations(vocabulary: Vocabulary, forms: list[list[str]]) -> list[list[str]]:
    outputs = []
    for number, direction in sorted(vocabulary.directions.items()):
        command = ["apertium", "-d", direction.pipeline.root, direction.pipeline.mode]
        text = "".join(f"{form} .\n" for form in forms[number])
        done = subprocess.run(command, input=text, capture_output=True, text=True, check=True)
        outputs.append(done.stdout.splitlines())
    return outputs


def round_trip(vocabulary: Vocabulary, count: int) -> None:
    chosen, root = drawn(vocabulary, count), vocabulary.project.root
    forms, changes = [], Changes()
    cuts = [(vocabulary.bidix.source.path, link.entry) for link, _, _ in chosen]
    for number, language in enumerate(vocabulary.languages):
        words = [each[1][number] for each in chosen]
        forms.append(sorted({each.form for table in language.tables(words) for each in table}))
        cuts += [(language.source.path, entry) for word in words for entry in word.entries]
    before = translations(vocabulary, forms)
    for path, entry in cuts:
        changes.replace(changes.document(path), entry.span, "")
    changes.apply()
    measure(*SCONS, cwd=root)
    without = translations(vocabulary, forms)
    lines = {path: path.read_bytes().splitlines() for path in changes.paths}
    rows = [
        [words[0].lemma, words[1].lemma, "", *(m.lemma for m in like)] for _, words, like in chosen
    ]
    (root / "words.tsv").write_text("".join("\t".join(row) + "\n" for row in rows), "utf-8")
    print(
        subprocess.run(
            [*APERTIUM_BUILD, "add", "--from", "words.tsv"],
            cwd=root,
            capture_output=True,
            text=True,
        ).stderr
    )
    after = translations(vocabulary, forms)
    triples = [
        each for way in zip(before, without, after, strict=True) for each in zip(*way, strict=True)
    ]
    for old, _, new in [each for each in triples if each[0] != each[2]][:20]:
        print(f"was {old}, is {new}")

    def only_gained(path: Path) -> bool:
        now = iter(path.read_bytes().splitlines())
        return all(line in now for line in lines[path])

    lost, same = sum(a != b for a, b, _ in triples), sum(a == c for a, _, c in triples)
    heading = ["Words", "Forms", "Changed by the cut", "As before after add", "Only added lines"]
    print_table(heading, [[len(chosen), len(triples), lost, same, all(map(only_gained, lines))]])


def timed(vocabulary: Vocabulary, form: str, *words: str) -> None:
    root = vocabulary.project.root
    paths = [each.source.path for each in (*vocabulary.languages, vocabulary.bidix)]
    old = {path: path.read_bytes() for path in paths}

    def put(contents: dict[Path, bytes]) -> None:
        for path, data in contents.items():
            path.write_bytes(data)

    def start_again() -> None:
        put(old)
        measure(*SCONS, cwd=root)

    costs = {"show": measure(*APERTIUM_BUILD, "show", form, cwd=root, repeats=3)}
    add = (*APERTIUM_BUILD, "add", *words, "--yes")
    costs["add"] = measure(*add, cwd=root, repeats=3, before=start_again)
    new = {path: path.read_bytes() for path in paths}
    costs["scons after the same edit"] = measure(
        *SCONS, cwd=root, repeats=3, before=lambda: (start_again(), put(new))
    )
    rows = ([name, f"{c.seconds:.2f} s", f"{c.cpu_seconds:.2f} s"] for name, c in costs.items())
    print_table(["Command", "Time", "Processor time"], rows)


if __name__ == "__main__":
    task, pair, *rest = sys.argv[1:]
    with tempfile.TemporaryDirectory() as scratch:
        copy = copied(Path(pair), Path(scratch))
        if task == "round-trip":
            round_trip(copy, int(rest[0]))
        else:
            timed(copy, *rest)
