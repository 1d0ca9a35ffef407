"""Running each proposed rule with the real programs, to keep only those that do some good."""

from __future__ import annotations

import unicodedata
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

from apertium_build.learn.lesson import Lesson, as_stream
from apertium_build.learn.proposals import Proposal, Proposals
from apertium_build.measure.metrics import Improvement, improvement
from apertium_build.pipeline.stages import Stage
from apertium_build.sources import stream
from apertium_build.sources.letter_case import simple_lower

# With no reference, a rule need only show that it does something.
_ENOUGH_LINES = 2000


class Change(NamedTuple):
    source: str
    before: str
    after: str


class Effect(NamedTuple):
    """The lines that a rule changes, and if there is a reference, what that does to them."""

    rule: Proposal
    changes: list[Change]
    improvement: Improvement | None


def judge(changes: Iterable[Change], references: Mapping[str, str]) -> Improvement | None:
    """None if no line has a reference."""
    rows = [
        [unicodedata.normalize("NFC", text) for text in (before, after, references[source])]
        for source, before, after in changes
        if source in references
    ]
    return improvement(*zip(*rows, strict=True)) if rows else None


def is_harm(found: Improvement | None) -> bool:
    return found is not None and (
        found.worse > found.better or found.chrf_after < found.chrf_before
    )


class Review:
    """The rules that are `kept`, and why each other is not."""

    def __init__(self, lesson: Lesson, proposals: Proposals) -> None:
        self._lesson, self._proposals = lesson, proposals
        self._effects: dict[Proposal, Effect] = {}
        self.harmful: list[Effect] = []
        # Those that change no line: the runtime cannot match them, or others do their work.
        self.idle: list[Proposal] = []
        lines, stages = self._lines_to_try(), lesson.pipeline.stages
        given = lesson.through(stages[: proposals.positions.start], list(map(as_stream, lines)))
        self._streams = dict(zip(lines, given, strict=True))
        self._rest = stages[proposals.positions.stop :]
        self._lines_with: dict[str, set[str]] = defaultdict(set)
        for line, text in self._streams.items():
            for unit in stream.units(text):
                self._lines_with[simple_lower(stream.Form.parse(unit[0]).lemma)].add(line)
        self._settle({rule.group for rule in proposals.rules}, proposals.rules)

    @property
    def kept(self) -> list[Effect]:
        return [self._effects[rule] for rule in self._proposals.rules if rule in self._effects]

    def reject(self, effects: Collection[Effect]) -> None:
        """Leave these out as harmful, and try the other rules of their groups again."""
        self.harmful += effects
        for effect in effects:
            del self._effects[effect.rule]
        self._settle({each.rule.group for each in effects}, [each.rule for each in self.kept])

    def changes_of_all(self) -> list[Change]:
        """What the kept rules do together, in all the lines that are tried."""
        stages = [self._proposals.stages(rules) for rules in ([], [e.rule for e in self.kept])]
        return self._translated([self._differences(list(self._streams), *stages)])[0]

    def _lines_to_try(self) -> list[str]:
        texts, rules = self._lesson.texts, self._proposals.rules
        lines = list(texts.training)
        if not texts.references:
            lines = lines[:: -(-len(lines) // _ENOUGH_LINES)]
        examples = [line for rule in rules for line in rule.evidence.examples]
        return list(dict.fromkeys([*texts.aside, *lines, *examples])) if rules else []

    def _settle(self, groups: set[str], rules: Sequence[Proposal]) -> None:
        """Taking a rule away changes what the others of its group do, hence the rounds."""
        members: dict[str, list[Proposal]] = defaultdict(list)
        for rule in (each for each in rules if each.group in groups):
            members[rule.group].append(rule)
        while members:
            self._effects |= self._effects_of(members.values())
            unsettled = {}
            for group, own in members.items():
                effects = [self._effects[rule] for rule in own]
                harmful = [each for each in effects if is_harm(each.improvement)]
                # Of two rules that do the same, each is idle only while the other stays.
                idle = [each.rule for each in effects if not each.changes][-1:]
                self.harmful += harmful
                self.idle += [] if harmful else idle
                for rule in [each.rule for each in harmful] or idle:
                    del self._effects[rule]
                    unsettled[group] = [each for each in own if each in self._effects]
            members = {group: own for group, own in unsettled.items() if own}

    def _effects_of(self, groups: Iterable[list[Proposal]]) -> dict[Proposal, Effect]:
        """What each rule adds to the others of its group."""
        differences = {}
        for group in groups:
            whole = self._proposals.stages(group)
            for rule in group:
                without = self._proposals.stages([each for each in group if each != rule])
                differences[rule] = self._differences(self._lines_for(rule), without, whole)
        found = zip(differences, self._translated(differences.values()), strict=True)
        references = self._lesson.texts.references
        return {rule: Effect(rule, changes, judge(changes, references)) for rule, changes in found}

    def _lines_for(self, rule: Proposal) -> list[str]:
        if not rule.lemmas:
            return list(self._streams)
        return sorted(set.intersection(*(self._lines_with[lemma] for lemma in rule.lemmas)))

    def _differences(self, lines: list[str], one: list[Stage], other: list[Stage]) -> list[Change]:
        """The lines for which the two write different streams."""
        given = [self._streams[line] for line in lines]
        outputs = (self._lesson.through(stages, given) for stages in (one, other))
        return [Change(*row) for row in zip(lines, *outputs, strict=True) if row[1] != row[2]]

    def _translated(self, lists: Collection[list[Change]]) -> list[list[Change]]:
        """Those of the differences that reach the translation. All share one run of the stages."""
        given = [text for changes in lists for change in changes for text in change[1:]]
        made = dict(zip(given, self._lesson.translations(self._rest, given), strict=True))
        return [
            [
                Change(line, made[old], made[new])
                for line, old, new in each
                if made[old] != made[new]
            ]
            for each in lists
        ]
