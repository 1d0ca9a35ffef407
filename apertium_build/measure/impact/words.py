"""The words of one direction that no longer translate. Only analyses that changed are examined."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from itertools import islice

from apertium_build import fst
from apertium_build.measure.analysers import (
    Library,
    Versions,
    Word,
    lemmas_in,
    name_of,
    of_lemmas,
    word_of,
)
from apertium_build.measure.diff.translator import links
from apertium_build.measure.impact.verdict import Break, Clue, Kind
from apertium_build.pipeline.direction import Direction
from apertium_build.sources import stream
from apertium_build.testing.testvoc.run import ANY_LEMMA, Failure, check_analyses
from apertium_build.testing.testvoc.wording import MEANINGS

_MOST_LISTED, _SAMPLE, _SAMPLE_OF_ENDLESS = 60_000, 20_000, 1_000
# One word can have tens of thousands of analyses, and nearly all of them fare alike.
_FOR_ANY_EDIT, _FOR_EACH_WORD = 1_000, 200
_MOST_RESPELT = 5
_FIRST_PART, _LAST_PART = "<compound-only-L>", "<compound-R>"
_PARTNERS, _LOOKED_AT_FOR_PARTNERS = 20, 50_000


@dataclass
class Words:
    """What became of the examined words."""

    breaks: list[tuple[Break, Clue]] = field(default_factory=list)
    examined: int = 0
    old_failing: set[Word] = field(default_factory=set)
    gained: set[Word] = field(default_factory=set)
    # Forms that are no longer known, though their analysis has another form.
    respelt: list[str] = field(default_factory=list)
    has_new_analyses: bool = False
    is_sample: bool = False


def changed_words(
    pair: str, old: Direction, new: Direction, library: Library, written: Collection[str]
) -> Words:
    """`written` are lemmas that lost a form and that rules name, so that any word may need them."""
    return _Examination(pair, old, new, library).finish(written)


class _Examination:
    def __init__(self, pair: str, old: Direction, new: Direction, library: Library) -> None:
        self._pair, self._old, self._new, self._words = pair, old, new, Words()
        self._analyser = library.versions(old.path(old.analyser), new.path(new.analyser))
        self._generator = library.versions(old.path(old.generator), new.path(new.generator), "rl")
        self._listed: set[Word] = set()
        # For each kind of break and each word: its forms, each with what came of it.
        self._found: dict[tuple[Kind, Word], list[tuple[str, Clue]]] = defaultdict(list)

    def finish(self, written: Collection[str]) -> Words:
        if not self._analyser.is_same:
            self._examine_analyser(self._analyser)
            self._words.respelt = _respelt(self._analyser)
        if not self._generator.is_same:
            self._examine_generator(self._generator, written)
        self._words.old_failing = set(map(self._counted_as, self._words.old_failing))
        self._words.gained = set(map(self._counted_as, self._words.gained))
        groups: dict[tuple[Kind, Word], list[tuple[str, Clue]]] = defaultdict(list)
        for (kind, word), forms in self._found.items():
            groups[kind, self._counted_as(word)] += forms
        for (kind, word), forms in sorted(groups.items()):
            detail, clue = min(forms, key=lambda each: (len(each[0]), each[0]))
            found = Break(kind, self._pair, self._new.pipeline.mode, name_of(word), detail)
            self._words.breaks.append((found, clue))
        return self._words

    def _counted_as(self, word: Word) -> Word:
        """All that a regular expression gives, such as numbers, are one word."""
        return word if word in self._listed or not self._words.is_sample else (ANY_LEMMA, word[1])

    def _examine_analyser(self, analyser: Versions) -> None:
        """A form that lost one analysis and gained another is judged by both together."""
        lost, gained = self._paths(analyser.lost), self._paths(analyser.gained)
        self._words.has_new_analyses = bool(gained)
        forms = dict.fromkeys(surface for surface, _ in [*lost, *gained])
        was = _by_form(lost, analyser.lost, forms)
        now = _by_form(gained, analyser.gained, forms)
        failed = self._check(self._old, analyser.old, (a for each in was.values() for a in each))
        fails = self._check(self._new, analyser.new, (a for each in now.values() for a in each))
        for surface in forms:
            working = [analysis for analysis in was[surface] if analysis not in failed]
            has_failed = len(working) < len(was[surface])
            for analysis in now[surface]:
                if analysis in fails and has_failed:
                    self._words.old_failing.add(word_of(analysis))
                elif analysis in fails:
                    self._note_fault(surface, fails[analysis], Clue(analysis))
                elif not working:
                    self._words.gained.add(word_of(analysis))
            if working and not now[surface]:
                kept = set(map(word_of, fst.lookup(analyser.new, surface)))
                for analysis in (each for each in working if word_of(each) not in kept):
                    detail = f"{surface} was {analysis}"
                    self._found["lost", word_of(analysis)].append((detail, Clue(analysis)))

    def _examine_generator(self, generator: Versions, written: Collection[str]) -> None:
        """The bidix tells which words of the other language lead to the lemmas that changed."""
        targets = lemmas_in(generator.removed) | lemmas_in(generator.added)
        forms = self._leading_to(targets, is_any_word=not targets.isdisjoint(written))
        analyses = sorted(forms, key=lambda each: (-len(forms[each]), each))
        if not analyses:
            return
        self._words.examined += len(analyses)
        texts = _transferred(self._new, analyses)
        fails = self._new.generate(texts).faults
        # What works now need not be tried on the old side, unless it may be a gain.
        tried = range(len(analyses)) if generator.gained.sections else sorted(fails)
        old_texts = [texts[at] for at in tried]
        if _identities(self._old) != _identities(self._new):
            old_texts = _transferred(self._old, [analyses[at] for at in tried])
        failed = {tried[at] for at in self._old.generate(old_texts).faults} if tried else set()
        self._words.gained |= {word_of(analyses[at]) for at in failed - fails.keys()}
        self._words.old_failing |= {word_of(analyses[at]) for at in failed & fails.keys()}
        shortest = {word_of(analyses[at]): at for at in sorted(fails.keys() - failed)}
        for at in shortest.values():
            mark, output = fails[at]
            wanted = blamed_unit([unit[0] for unit in stream.units(texts[at])], output, targets)
            if mark == "#" and wanted:  # The generator prints no tag that it does not know.
                output = f"#{wanted}"
            failure = Failure(mark, "", "", analyses[at], stream.unescape(output))
            self._note_fault(forms[analyses[at]], failure, Clue(wanted, "generator"))

    def _leading_to(self, targets: set[str], *, is_any_word: bool) -> dict[str, str]:
        """The analyses that both sides have and that may be translated so, each with a form."""
        bidix = fst.load(self._old.path(self._old.bidix))
        sources = lemmas_in(fst.invert(of_lemmas(bidix, targets)))
        if not sources and not is_any_word:
            return {}
        analyser = self._analyser.old
        paths = self._paths(of_lemmas(analyser, sources), hidden=True)
        if is_any_word:
            self._listed.update(fst.lemmas(analyser))
            paths += filter(_is_wordlike, fst.sample(analyser, _SAMPLE, hidden=True))
        forms = {analysis.replace(_LAST_PART, ""): surface for surface, analysis in paths}
        first_parts = {each: forms.pop(each) for each in list(forms) if _FIRST_PART in each}
        if not self._analyser.is_same:
            forms = {a: s for a, s in forms.items() if a in fst.lookup(self._analyser.new, s)}
        if first_parts and _has_compounds(self._old):
            # One last part that fails would hide what became of the first parts.
            for surface, last in _last_parts(analyser, 2):
                for first, start in first_parts.items():
                    forms[f"{first.replace(_FIRST_PART, '')}+{last}"] = start + surface
        return forms

    def _note_fault(self, surface: str, failure: Failure, clue: Clue) -> None:
        detail = f"{surface} → {failure.output.strip() or '(nothing)'}"
        if failure.mark not in ("#", "@"):
            detail += f" ({MEANINGS[failure.mark]})"
        self._found["faulty", word_of(failure.analysis)].append((detail, clue))

    def _paths(self, transducer: fst.Transducer, *, hidden: bool = False) -> list[tuple[str, str]]:
        """All the paths of each section, or a sample if there are too many."""
        paths: list[tuple[str, str]] = []
        if not transducer.sections:
            return paths
        thin = fst.count_paths(transducer, thin=True)
        self._listed.update(words := fst.lemmas(transducer))
        most = min(_MOST_LISTED, _FOR_ANY_EDIT + _FOR_EACH_WORD * len(words))
        for name, count in fst.count_paths(transducer).items():
            if count is not None and count <= most:
                paths += fst.paths(transducer, name, hidden=hidden)
                continue
            self._words.is_sample = True
            is_listed = (thin[name] or 0) <= most
            if is_listed:
                paths += fst.paths(transducer, name, hidden=hidden, thin=True)
            size = _SAMPLE_OF_ENDLESS if is_listed else min(most, _SAMPLE)
            drawn = fst.sample(transducer, size, 0, name, hidden=hidden)
            paths += filter(_is_wordlike, drawn)
        return paths

    def _check(
        self, direction: Direction, analyser: fst.Transducer, analyses: Iterable[str]
    ) -> dict[str, Failure]:
        """The failures. What can only start a compound is tried with a word that can end one."""
        listed = list(dict.fromkeys(analyses))
        self._words.examined += len(listed)
        failures = _failures(direction, listed)
        if failures and _has_compounds(direction):
            first_parts = _first_parts(analyser, failures)
            if first_parts and (partner := _partner(direction, analyser)):
                joined = _failures(direction, [f"{each}+{partner}" for each in first_parts])
                for each in first_parts:
                    del failures[each]
                    if failure := joined.get(f"{each}+{partner}"):
                        failures[each] = failure
        return failures


def blamed_unit(asked: list[str], output: str, changed: Collection[str]) -> str:
    """Of the units that a generator was given, one whose lemma changed; a marked one if it can."""
    lemmas = {unit: word_of(unit)[0] for unit in asked}
    suspects = [u for u, lemma in lemmas.items() if lemma in changed or lemma.lower() in changed]
    return min(suspects, key=lambda unit: f"#{lemmas[unit]}" not in output, default="")


def _failures(direction: Direction, analyses: list[str]) -> dict[str, Failure]:
    found = check_analyses(direction, analyses) if analyses else {}
    return {analyses[position]: failure for position, failure in found.items()}


def _respelt(analyser: Versions) -> list[str]:
    """A few forms that are unknown now. It may be that a typo was fixed, so it is no break."""
    if not analyser.removed.sections:
        return []
    kept = fst.missing_analyses(analyser.removed, analyser.lost)
    drawn = filter(_is_wordlike, fst.sample(kept, _SAMPLE_OF_ENDLESS) if kept.sections else ())
    forms = {surface for surface, _ in drawn if not fst.lookup(analyser.new, surface)}
    return sorted(forms, key=lambda form: (len(form), form))[:_MOST_RESPELT]


def _by_form(
    paths: list[tuple[str, str]], transducer: fst.Transducer, forms: Iterable[str]
) -> dict[str, list[str]]:
    """The analyses of each form. A sample may have missed those that a lookup finds."""
    listed: dict[str, list[str]] = defaultdict(list)
    for surface, analysis in paths:
        listed[surface].append(analysis)
    if not transducer.sections:
        return listed
    return {form: sorted({*listed[form], *fst.lookup(transducer, form)}) for form in forms}


def _first_parts(analyser: fst.Transducer, analyses: Collection[str]) -> list[str]:
    paths = islice(fst.paths(fst.starting_with(analyser, analyses), hidden=True), 20 * _MOST_LISTED)
    marked = {analysis.replace(_LAST_PART, "") for _, analysis in paths}
    first = {each.replace(_FIRST_PART, "") for each in marked if _FIRST_PART in each}
    return [each for each in analyses if each in first and each not in marked]


def _partner(direction: Direction, analyser: fst.Transducer) -> str:
    candidates = [analysis for _, analysis in _last_parts(analyser, _PARTNERS)]
    failing = _failures(direction, candidates)
    return next((each for each in candidates if each not in failing), "")


def _last_parts(analyser: fst.Transducer, count: int) -> list[tuple[str, str]]:
    """Paths of so many different words that can end a compound."""
    found: dict[Word, tuple[str, str]] = {}
    for surface, analysis in islice(fst.paths(analyser, hidden=True), _LOOKED_AT_FOR_PARTNERS):
        if _LAST_PART in analysis:
            found.setdefault(word_of(analysis), (surface, analysis.replace(_LAST_PART, "")))
        if len(found) == count:
            break
    return list(found.values())


def _has_compounds(direction: Direction) -> bool:
    stage = direction.analyser
    return stage.program == "lt-proc" and stage.has_flag("e", "decompose-nouns")


def _transferred(direction: Direction, analyses: list[str]) -> list[str]:
    """What the generator is given for each analysis."""
    texts = [f"^{analysis}$" for analysis in analyses]
    for stage in direction.after_tagging if texts else ():
        texts = direction.pipeline.run_batch(stage, texts)
    return texts


def _identities(direction: Direction) -> list[str]:
    return [link.identity for link in links(direction.pipeline.only(direction.after_tagging))]


def _is_wordlike(path: tuple[str, str]) -> bool:
    """Random walks give absurd words too, and each capital can double a lookup's time."""
    surface, analysis = path
    return len(surface) <= 40 and sum(map(str.isupper, surface)) <= 8 and analysis.count("<") <= 16
