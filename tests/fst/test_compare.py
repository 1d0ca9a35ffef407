"""Comparing two analysers as automata, against comparing the lists of their paths."""

import random

import pytest

from apertium_build import fst


def analyser(path, entries):
    """Each entry is a list of pairs of symbols, in which "" is none."""
    lines, free = [], 1
    for pairs in entries:
        for at, sides in enumerate(pairs):
            symbols = "\t".join(side or "@0@" for side in sides)
            lines.append(f"{free - 1 if at else 0}\t{free}\t{symbols}")
            free += 1
        lines.append(str(free - 1))
    path.write_text("\n".join(lines) + "\n")
    return fst.load(path)


@pytest.mark.parametrize("seed", range(20))
def test_differences_and_prefixes_agree_with_the_lists(tmp_path, seed):
    chance = random.Random(seed)

    def entry():
        letters = [(chance.choice("ab"), chance.choice(["a", "é", "/", ""])) for _ in "123"]
        tags = [("", tag) for tag in chance.sample(["<n>", "<v>", f"<t{seed}>"], 2)]
        return letters[: chance.randint(1, 3)] + tags[: chance.randint(1, 2)]

    shared = [entry() for _ in range(30)]
    old, new = (analyser(tmp_path / n, [entry() for _ in range(9)] + shared) for n in "12")
    was, now = set(fst.paths(old)), set(fst.paths(new))
    changed = fst.changed_paths(old, new)
    assert was - now <= set(fst.paths(changed)) <= was and not fst.changed_paths(old, old).sections
    analyses = {analysis for _, analysis in now}
    lost = fst.missing_analyses(changed, new)
    assert set(fst.paths(lost)) == {path for path in was if path[1] not in analyses}
    in_lost = {tag for tag in ("n", "v", f"t{seed}") for _, a in fst.paths(lost) if f"<{tag}>" in a}
    assert fst.tags(lost) == in_lost

    prefixes = ["a<n>", "a<n><v>", "é\\/", "aaa<v>", "x"]
    known = {prefix for prefix in prefixes if any(each.startswith(prefix) for each in analyses)}
    assert fst.known_prefixes(new, prefixes) == known
    kept = fst.starting_with(new, [*prefixes, "é<ANY_TAG>"])
    assert set(fst.paths(kept)) == {p for p in now if p[1].startswith((*prefixes, "é<"))}
