"""Whether two transducers hold the same paths, and examples of those that only one holds."""

from __future__ import annotations

import re
from collections import defaultdict, deque
from collections.abc import Iterable
from typing import NamedTuple

from apertium_build.support.errors import BuildError

MAX_COMPARED_STATES = 3_000_000

Label = tuple[str, str]
# The states that one string leads to, each with its weight less the lightest such weight.
_Reached = frozenset[tuple[int, float]]
_Pair = tuple[_Reached, _Reached]

_SPELLINGS = {
    **dict.fromkeys(["@0@", "@_EPSILON_SYMBOL_@"], ""),
    "@_SPACE_@": " ",
    "@_TAB_@": "\t",
    # As in the stream, so that letters which only look like a tag can be told from one.
    "<": "\\<",
    ">": "\\>",
}
_EPSILON = ("", "")


def plain_text(text: str) -> str:
    """AT&T text without what differs from one printer to the next: spellings, and zero weights."""
    text = text.replace("\t\n", "\n").replace("\t0.000000\n", "\n").replace("\t-0.000000\n", "\n")
    return text.replace("@_EPSILON_SYMBOL_@", "@0@").replace("@_SPACE_@", " ")


def without_epsilon_letter(text: str) -> str:
    """AT&T text as lt-comp reads it without -H, when the Greek letter is the empty symbol."""
    return re.sub(r"(?m)(?<=\t)ε(?=\t|$)", "@0@", text)


class Automaton:
    """The union of some transducers in AT&T text, read as an acceptor of symbol pairs."""

    def __init__(self, sections: Iterable[str]) -> None:
        self.arcs: dict[int, list[tuple[Label, int, float]]] = defaultdict(list)
        self.finals: dict[int, float] = {}
        # The arcs that read and write nothing, which are among `arcs` too.
        self._silent: dict[int, list[tuple[int, float]]] = {}
        states = 1
        for text in sections:
            first = states
            table = [line.rstrip("\t").split("\t") for line in text.split("\n") if line]
            if table:
                self._add(0, _EPSILON, first + int(table[0][0]), 0.0)
            for row in table:
                source = target = first + int(row[0])
                if len(row) <= 2:
                    self.finals[source] = float(row[1]) if row[1:] else 0.0
                else:
                    target = first + int(row[1])
                    label = _SPELLINGS.get(row[2], row[2]), _SPELLINGS.get(row[3], row[3])
                    self._add(source, label, target, float(row[4]) if row[4:] else 0.0)
                states = max(states, source + 1, target + 1)

    def _add(self, source: int, label: Label, target: int, weight: float) -> None:
        self.arcs[source].append((label, target, weight))
        if label == _EPSILON:
            self._silent.setdefault(source, []).append((target, weight))

    def closure(self, weights: dict[int, float]) -> dict[int, float]:
        """`weights`, with the states that epsilons lead on to."""
        pending = [state for state in weights if state in self._silent]
        while pending:
            state = pending.pop()
            for target, weight in self._silent.get(state, ()):
                # Only a weight of 0 or more may improve a state, or a negative loop would not end.
                total = weights[state] + weight
                if target not in weights or (weight >= 0 and total < weights[target]):
                    weights[target] = total
                    pending.append(target)
        return weights

    def moves(self, reached: _Reached) -> dict[Label, dict[int, float]]:
        moves: dict[Label, dict[int, float]] = defaultdict(dict)
        for state, behind in reached:
            for label, target, weight in self.arcs[state]:
                if label != _EPSILON:
                    total = behind + weight
                    moves[label][target] = min(total, moves[label].get(target, total))
        return moves

    def final_weight(self, reached: _Reached) -> float | None:
        weights = (behind + self.finals[s] for s, behind in reached if s in self.finals)
        return min(weights, default=None)

    def shortest_end(self, states: Iterable[int]) -> list[Label] | None:
        """The labels of a shortest way from any of `states` to a final one."""
        ways: dict[int, list[Label]] = {state: [] for state in sorted(states)}
        pending = deque(ways)
        while pending:
            state = pending.popleft()
            if state in self.finals:
                return ways[state]
            for label, target, _ in self.arcs[state]:
                if target not in ways:
                    ways[target] = [*ways[state], label]
                    pending.append(target)
        return None


class UnsharedPaths(NamedTuple):
    """Some of the paths, as (input, output), on which two transducers disagree."""

    only_old: list[Label]
    only_new: list[Label]
    reweighted: list[Label]


def difference(old: Automaton, new: Automaton, limit: int) -> UnsharedPaths:
    """Up to `limit` short paths of each kind; there are none only if the two are equivalent.

    Both are determinised as one, breadth first, so the cost is that of their common part.
    """
    found = UnsharedPaths([], [], [])
    start = _pair(old.closure({0: 0.0}), new.closure({0: 0.0}))
    came_from: dict[_Pair, tuple[_Pair, Label] | None] = {start: None}

    def note(kind: list[Label], pair: _Pair, end: list[Label]) -> None:
        labels = end[::-1]
        while len(kind) < limit and (step := came_from[pair]):
            pair, label = step
            labels.append(label)
        if len(kind) < limit:
            labels.reverse()
            kind.append(("".join(i for i, _ in labels), "".join(o for _, o in labels)))

    pending = deque([start])
    while pending:
        pair = pending.popleft()
        before, after = old.final_weight(pair[0]), new.final_weight(pair[1])
        if (before is None) != (after is None):
            note(found.only_old if after is None else found.only_new, pair, [])
        elif before is not None and after is not None and abs(before - after) > 0.01:
            note(found.reweighted, pair, [])
        old_moves, new_moves = old.moves(pair[0]), new.moves(pair[1])
        for label in sorted(old_moves.keys() | new_moves.keys()):
            if label in old_moves and label in new_moves:
                following = _pair(old.closure(old_moves[label]), new.closure(new_moves[label]))
                if following not in came_from:
                    came_from[following] = pair, label
                    pending.append(following)
                continue
            owner, moves, kind = (
                (old, old_moves, found.only_old)
                if label in old_moves
                else (new, new_moves, found.only_new)
            )
            if len(kind) < limit and (end := owner.shortest_end(moves[label])) is not None:
                note(kind, pair, [label, *end])
        if len(came_from) > MAX_COMPARED_STATES:
            if any(found):
                break
            raise BuildError(f"comparing them takes more than {MAX_COMPARED_STATES:,} states")
    return found


def _pair(old: dict[int, float], new: dict[int, float]) -> _Pair:
    if not any(old.values()) and not any(new.values()):  # Most transducers have no weights.
        return frozenset(old.items()), frozenset(new.items())
    lightest = min(*old.values(), *new.values())
    return (
        frozenset((state, round(weight - lightest, 3)) for state, weight in old.items()),
        frozenset((state, round(weight - lightest, 3)) for state, weight in new.items()),
    )
