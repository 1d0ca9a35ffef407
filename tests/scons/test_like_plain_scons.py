"""Random rule graphs, through random edits, leave the files that plain SCons leaves."""

import random
import shutil

import pytest
from helpers.commands import scons

HEADS = {
    "plain": "env = Environment(tools=[])",
    "ours": "import apertium_build\nenv = apertium_build.Environment()",
}
SOURCES = [f"s{number}.txt" for number in range(4)]


class Graph:
    """Rules whose results hold all that they read, so that a missed or needless run shows."""

    def __init__(self, rng, has_cache):
        self.rng, self.has_cache = rng, has_cache
        self.texts = dict.fromkeys(SOURCES, "a")
        self.rules = []
        for number in range(7):
            targets = [f"t{number}{end}.txt" for end in "ab"[: rng.choice([1, 1, 2])]]
            self.rules.append(self.new_rule(targets, self.files()))

    def files(self, before=None):
        return [*SOURCES, *(name for rule in self.rules[:before] for name in rule["targets"])]

    def new_rule(self, targets, known):
        rng = self.rng
        *sources, extra, earlier = rng.sample(known, rng.choice([3, 4]))
        return {
            "targets": targets,
            "sources": sources,
            "extra": (rng.choice(targets), extra),
            "earlier": earlier,
            "word": rng.choice("xy"),
            "value": rng.choice("12"),
            "style": rng.choice(["variable", "variable", "spelt", "changed", "plain action"]),
            "flag": rng.choice([None, None, "AlwaysBuild", "NoCache", "Precious", "Ignore"]),
        }

    def edit(self):
        """Change something; gives a file to delete, if that is the change."""
        rng, at = self.rng, self.rng.randrange(len(self.rules))
        rule, kind = self.rules[at], rng.random()
        if kind < 0.5:
            self.texts[rng.choice(SOURCES)] = rng.choice("abc")
        elif kind < 0.65:
            self.rules[at] = self.new_rule(rule["targets"], self.files(at))
        elif kind < 0.8:
            rule[rng.choice(["word", "value"])] = rng.choice("xy12")
        else:
            return rng.choice(rule["targets"])

    def script(self):
        lines = ['env.CacheDir("../cache")'] if self.has_cache else []
        for rule in self.rules:
            lines += self.rule_lines(**rule)
        return "\n".join(lines)

    def rule_lines(self, targets, sources, extra, earlier, word, value, style, flag):
        read = {"changed": "$CHANGED_SOURCES", "spelt": " ".join(sources)}.get(style, "$SOURCES")
        written = " ".join(targets) if style == "spelt" else "$TARGETS"
        # Without a cache, every run leaves a trace. With one, a run and a retrieval must agree.
        hidden = "" if self.has_cache else "round"
        if flag == "Ignore" and not self.has_cache:
            yield f"env.Ignore({targets}, {[name for name in sources if name in SOURCES]})"
        recipe = f"(echo {word}; cat {read} {extra[1]} {hidden}) | cksum | tee {written} >/dev/null"
        action = f"Action({recipe!r})" if style == "plain action" else repr(recipe)
        yield f"made = env.Command({targets}, {sources}, {action})"
        # SCons's own cache gives a stale file to a target whose peer alone has the dependency.
        dependent = targets if self.has_cache else extra[0]
        yield f"env.Depends({dependent!r}, [{extra[1]!r}, env.Value({value!r})])"
        yield f"env.Requires(made, {earlier!r})"
        if flag not in (None, "Ignore"):
            yield f"env.{flag}(made[-1])"


@pytest.mark.slow
@pytest.mark.parametrize("has_cache", [False, True])
@pytest.mark.parametrize("seed", range(2))
def test_same_files_after_every_build(tmp_path, seed, has_cache):
    rng = random.Random(f"{seed} {has_cache}")
    graph = Graph(rng, has_cache)
    folders = {side: tmp_path / side / "work" for side in HEADS}
    for folder in folders.values():
        folder.mkdir(parents=True)
    for number in range(8):
        deleted = [graph.edit() for _ in range(rng.choice([1, 2]))]
        goal = rng.choice([".", ".", rng.choice(graph.rules)["targets"][-1]])
        starts_afresh = has_cache and rng.random() < 0.25
        left = {}
        for side, folder in folders.items():
            if starts_afresh:
                shutil.rmtree(folder)
                folder.mkdir()
            script = f"DefaultEnvironment(tools=[])\n{HEADS[side]}\n{graph.script()}"
            for name, text in {"SConstruct": script, "round": number, **graph.texts}.items():
                (folder / name).write_text(f"{text}\n")
            for name in filter(None, deleted):
                (folder / name).unlink(missing_ok=True)
            scons(folder, goal)
            left[side] = {path.name: path.read_text() for path in folder.glob("t*.txt")}
        assert left["ours"] == left["plain"] != {}, f"build {number}:\n{graph.script()}"
