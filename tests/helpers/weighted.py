"""Comparing HFST files by the text that HFST prints of them, without the core's help."""

import re
import subprocess
from collections import defaultdict

EMPTY, UNKNOWN, IDENTITY = ("@0@", "@0@"), "@_UNKNOWN_SYMBOL_@", "@_IDENTITY_SYMBOL_@"


def hfst(*command, data=b""):
    """What one of HFST's tools writes, as bytes."""
    done = subprocess.run(list(map(str, command)), input=data, capture_output=True, check=False)
    assert done.returncode == 0, done.stderr.decode(errors="replace")
    return done.stdout


def printed(files):
    """The text of each of these files' contents."""
    return hfst("hfst-fst2txt", data=b"".join(files)).decode().split("--\n")


class Graph:
    def __init__(self, text):
        self.arcs, self.finals = defaultdict(list), {}
        for line in text.splitlines():
            fields = line.split("\t")
            weight = float(fields[-1]) if len(fields) in (2, 5) else 0
            if len(fields) < 4:
                self.finals[fields[0]] = weight
            else:
                self.arcs[fields[0]].append(((fields[2], fields[3]), fields[1], weight))

    def symbols(self):
        used = {each for arcs in self.arcs.values() for pair, *_ in arcs for each in pair}
        return {each for each in used if not re.fullmatch(r"@(0|_UNK.*|_IDENT.*|.\..*)@", each)}

    def learn(self, symbols):
        """Give arcs of their own to symbols that "any other symbol" stood for."""
        for arcs in self.arcs.values():
            for (left, right), *rest in list(arcs):
                lefts, rights = ([s, *symbols] if s == UNKNOWN else [s] for s in (left, right))
                pairs = [(a, b) for a in lefts for b in rights if a != b]
                pairs += [(each, each) for each in symbols if left == IDENTITY]
                arcs += [(pair, *rest) for pair in pairs if pair != (left, right)]

    def closed(self, weights):
        pending = list(weights)
        for state in pending:
            for pair, target, weight in self.arcs[state]:
                if pair == EMPTY and weights[state] + weight < weights.get(target, 1e9) - 1e-4:
                    weights[target] = weights[state] + weight
                    pending.append(target)
        return weights

    def steps(self, weights):
        after = defaultdict(dict)
        for state, so_far in weights.items():
            for pair, target, weight in self.arcs[state]:
                if pair != EMPTY:
                    after[pair][target] = min(after[pair].get(target, 1e9), so_far + weight)
        return after

    def final(self, weights):
        ends = [weights[state] + self.finals[state] for state in weights if state in self.finals]
        return min(ends, default=None)


def difference(first_text, second_text, longest=14):
    """A path of pairs that the two weigh differently, with both weights; or None."""
    graphs = Graph(first_text), Graph(second_text)
    known = [graph.symbols() for graph in graphs]
    graphs[0].learn(known[1] - known[0])
    graphs[1].learn(known[0] - known[1])
    paths, seen = [((), [graph.closed({"0": 0}) for graph in graphs])], set()
    for path, places in paths:
        least = min(weight for place in places for weight in place.values())
        key = tuple(frozenset((s, round(w - least, 2)) for s, w in each.items()) for each in places)
        if key in seen or len(path) > longest or len(seen) > 3000:
            continue
        seen.add(key)
        first, second = (graph.final(place) for graph, place in zip(graphs, places, strict=True))
        if (first is None) != (second is None) or abs((first or 0) - (second or 0)) > 0.02:
            return path, first, second
        steps = [graph.steps(place) for graph, place in zip(graphs, places, strict=True)]
        for pair in sorted(steps[0].keys() | steps[1].keys()):
            after = [graph.closed(step[pair]) for graph, step in zip(graphs, steps, strict=True)]
            paths.append(((*path, pair), after))
    return None
