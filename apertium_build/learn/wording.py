"""The verdict on what was learned, for a person and as JSON."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from apertium_build.learn.review import Change, Effect
from apertium_build.learn.texts import Texts
from apertium_build.learn.trial import Trial
from apertium_build.measure.metrics import Improvement
from apertium_build.support.colour import paint
from apertium_build.support.errors import counted, shown

_CHANGES_SHOWN, _LONG_LINE = 5, 80


def report(trial: Trial, texts: Texts) -> Iterator[str]:
    if trial.kept:
        yield "\nReview these rules. Each of them changes some translation:"
    for effect in trial.kept:
        yield f"  {paint(effect.rule.description, 'bold')}"
        yield f"    {effect.rule.evidence} places; {_summary(effect)}"
        yield from _compared(_example(effect), "    ")
    if trial.harmful:
        yield f"\nLeft out {counted(len(trial.harmful), 'rule')} that did harm in the reference:"
    for effect in trial.harmful:
        yield f"  {effect.rule.description}: {_summary(effect)}"
    if trial.idle:
        yield f"\nLeft out {counted(len(trial.idle), 'rule')} that changed no translation"
    if trial.kept:
        yield from _kept_aside(trial, texts)
    if trial.broken_tests:
        yield f"\nWith these rules, {counted(len(trial.broken_tests), 'test')} will fail:"
        for test in trial.broken_tests:
            yield f"  {shown(test.path)}:{test.line}"
            yield from _compared(Change(test.input, test.before, test.after), "    ")
        yield "Remove the rule that is wrong; or if the new text is right, run scons test --accept"


def as_json(trial: Trial) -> dict[str, object]:
    before, after = (each._asdict() for each in trial.quality) if trial.quality else (None, None)
    return {
        "changes": [change._asdict() for change in trial.changes],
        "before": before,
        "after": after,
        **_counts(trial.improvement),
        "review": list(map(_effect_json, trial.kept)),
        "harmful": list(map(_effect_json, trial.harmful)),
        "idle": [rule.description for rule in trial.idle],
        "failing_tests": [test._asdict() for test in trial.broken_tests],
    }


def _kept_aside(trial: Trial, texts: Texts) -> Iterator[str]:
    yield f"\nThey change {len(trial.changes)} of the {len(texts.aside)} lines that were kept aside"
    for change in _short_first(trial.changes)[:_CHANGES_SHOWN]:
        yield from _compared(change, "  ")
    if len(trial.changes) > _CHANGES_SHOWN:
        yield f"  and {len(trial.changes) - _CHANGES_SHOWN} more, which --json lists"
    if not trial.improvement:
        yield "To check the rules against a translation of the source text, add --reference FILE"
        return
    before, after = trial.quality
    yield f"chrF  {before.chrf:6.2f}   before, {after.chrf:6.2f}   after"
    yield f"WER   {before.wer:6.2f} % before, {after.wer:6.2f} % after"
    if before.bleu is not None and after.bleu is not None:
        yield f"BLEU  {before.bleu:6.2f}   before, {after.bleu:6.2f}   after"
    yield f"Lines {trial.improvement.better} better, {trial.improvement.worse} worse"


def _summary(effect: Effect) -> str:
    text = f"changes {counted(len(effect.changes), 'line')}"
    if found := effect.improvement:
        gain = found.chrf_after - found.chrf_before
        text += f", {found.better} better and {found.worse} worse (chrF {gain:+.2f} on them)"
    return text


def _example(effect: Effect) -> Change:
    return min(effect.changes, key=lambda change: len(change.source))


def _short_first(changes: Sequence[Change]) -> list[Change]:
    return sorted(changes, key=lambda each: len(each.source) > _LONG_LINE)


def _compared(change: Change, indent: str) -> Iterator[str]:
    yield f"{indent}{change.source}"
    yield paint(f"{indent}- {change.before}", "red")
    yield paint(f"{indent}+ {change.after}", "green")


def _effect_json(effect: Effect) -> dict[str, object]:
    evidence = effect.rule.evidence
    return {
        "rule": effect.rule.description,
        "seen": evidence.seen,
        "best": round(evidence.share * evidence.seen, 1),
        "changed_lines": len(effect.changes),
        **_counts(effect.improvement),
        "example": _example(effect)._asdict() if effect.changes else None,
    }


def _counts(found: Improvement | None) -> dict[str, int | None]:
    return {"better": found.better if found else None, "worse": found.worse if found else None}
