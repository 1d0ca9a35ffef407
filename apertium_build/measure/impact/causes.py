"""Gathering what broke under the edits that broke it."""

from __future__ import annotations

import re
import shlex
from collections.abc import Callable, Mapping, Sequence
from difflib import get_close_matches
from functools import cached_property
from pathlib import Path

from apertium_build.measure.analysers import Word, name_of, word_of
from apertium_build.measure.impact.edited_lines import EditedLines
from apertium_build.measure.impact.verdict import Break, Cause, ChangedLine, Clue
from apertium_build.measure.impact.vocabulary import TAG, Vocabulary
from apertium_build.sources.kinds import Role, kind_of

# More edited words or paradigms than this are told as one cause.
_MOST_APART = 3
# Looking for a new name is slow, and nobody runs more commands than this.
_MOST_RENAMED = 50
_MOST_NAMED = 5
_AFTER_JOIN = re.compile(r"(?<=>)\+")
_RENAME = "rename it in the pairs too"
_RESTORE = "undo the edit, or make the pair fit it"
_OR_ACCEPT = "if the new output of a test is right, record it in the pair: scons test --accept"


class Causes:
    def __init__(self, old_root: Path, root: Path) -> None:
        self._roots = old_root, root
        self._causes: dict[object, Cause] = {}
        self._of_words: dict[Word, Cause] = {}
        self._of_paradigms: dict[str, Cause] = {}
        self._of_stages: dict[Clue, Cause] = {}

    @cached_property
    def edited(self) -> EditedLines:
        return EditedLines(*self._roots)

    def add(self, found: Break, clue: Clue, vocabulary: Vocabulary) -> None:
        cause = self._of_tag(clue.analysis, vocabulary)
        for part in _AFTER_JOIN.split(clue.analysis) if clue.analysis else ():
            cause = cause or self._of_entry(part, vocabulary)
        stage = Clue("", clue.role or ("analyser" if clue.analysis else ""), clue.fired)
        if not cause and stage not in self._of_stages:
            self._of_stages[stage] = self._of_files(stage, vocabulary)
        (cause or self._of_stages[stage]).breaks.append(found)

    def add_failed_build(self, found: Break) -> None:
        named = [path for path in self.edited.files if path.name in found.detail]
        lines = self.edited.lines_of(named or self.edited.files)
        blamed = [each for each in lines if f"{each.path.name}:{each.line}:" in found.detail]
        summary = (
            f"after the edits to {_listed([each.name for each in named or self.edited.files])}"
        )
        cause = Cause(f"the build fails {summary}", blamed or lines, "fix what the error names")
        self._causes.setdefault(("build", *named), cause).breaks.append(found)

    def listed(self) -> list[Cause]:
        words = {name_of(word): cause for word, cause in self._of_words.items() if not cause.fix}
        causes = [
            *self._causes.values(),
            *(cause for cause in self._of_words.values() if cause.fix),
            *_together(words, "words were removed or changed"),
            *_together(self._of_paradigms, "paradigms were changed"),
        ]
        causes = [cause for cause in causes if cause.breaks]
        return sorted(causes, key=lambda cause: (-len(cause.breaks), cause.summary))

    def _of_tag(self, analysis: str, vocabulary: Vocabulary) -> Cause | None:
        old_names = {new: old for old, new in vocabulary.new_tag_names.items()}
        tags = (old_names.get(tag, tag) for tag in TAG.findall(analysis))
        if not (tag := next((each for each in tags if each in vocabulary.gone_tags), None)):
            return None
        return self._gone_tag(tag, vocabulary)

    def _gone_tag(self, tag: str, vocabulary: Vocabulary) -> Cause:
        if ("tag", tag) not in self._causes:
            new = vocabulary.new_tag_names.get(tag)
            names = "|".join(map(re.escape, filter(None, [tag, new])))
            lines = self._lines_where(re.compile(rf"""["'<](?:{names})%?["'>]""").search)
            cause = Cause(f'the tag "{tag}" is gone', lines, _RESTORE)
            if new:
                summary = f'the tag "{tag}" was renamed to "{new}"'
                cause = Cause(summary, lines, _RENAME, _rename("tag", tag, new))
            self._causes["tag", tag] = cause
        return self._causes["tag", tag]

    def _tag_behind(self, lines: list[ChangedLine], vocabulary: Vocabulary) -> Cause | None:
        """The renamed tag that is all that these lines were edited for."""
        causes = (self._gone_tag(tag, vocabulary) for tag in vocabulary.new_tag_names if lines)
        return next((cause for cause in causes if set(lines) <= set(cause.lines)), None)

    def _of_entry(self, analysis: str, vocabulary: Vocabulary) -> Cause | None:
        word = word_of(analysis)
        lower = word[0].lower(), word[1]
        if word not in vocabulary.gone_words and lower in vocabulary.gone_words:
            word = lower  # It stood at the start of a sentence.
        if word in self._of_words:
            return self._of_words[word]
        own, paradigms = self.edited.behind(analysis)
        edited = own or [line for lines in paradigms.values() for line in lines]
        if word not in vocabulary.gone_words and (tag := self._tag_behind(edited, vocabulary)):
            return tag
        if own:
            return self._of_words.setdefault(word, self._of_word(word, own, vocabulary))
        for (noun, name), lines in paradigms.items():
            cause = Cause(f'the {noun} "{name}" was changed', [], _RESTORE)
            cause = self._of_paradigms.setdefault(name, cause)
            cause.lines = list(dict.fromkeys([*cause.lines, *lines]))
            return cause
        return None

    def _of_word(self, word: Word, lines: list[ChangedLine], vocabulary: Vocabulary) -> Cause:
        lines = list(dict.fromkeys(lines))
        if word not in vocabulary.gone_words:
            is_new = all(each.change == "added" for each in lines)
            how = "was given a new entry" if is_new else "was changed"
            return Cause(f"the word {name_of(word)} {how}", lines, _RESTORE)
        may_be_renamed = word[0] in vocabulary.gone_lemmas and len(self._of_words) < _MOST_RENAMED
        if may_be_renamed and (new := self._new_name(word, lines, vocabulary)):
            return Cause(
                f'the lemma "{word[0]}" was renamed to "{new}"',
                lines + self.edited.behind(name_of((new, word[1]))).own,
                _RENAME,
                _rename("lemma", word[0], new),
            )
        advice = "put the word back, or change the pair's lines that need it"
        return Cause(f"the word {name_of(word)} is gone", lines, advice)

    def _new_name(self, word: Word, lines: list[ChangedLine], vocabulary: Vocabulary) -> str:
        """A new lemma that has the word's forms, or that was written over it and is similar."""
        same_forms, all_new = vocabulary.new_lemmas(word)
        if len(same_forms) == 1:
            return same_forms[0]
        beside = {each for each in self.edited.beside(lines[0]) if each.change == "added"}
        for new in get_close_matches(word[0], all_new) if beside else ():
            if beside.intersection(self.edited.behind(name_of((new, word[1]))).own):
                return new
        return ""

    def _of_files(self, clue: Clue, vocabulary: Vocabulary) -> Cause:
        """The files of that stage. Of a grammar's edits, those to the rules that acted are told."""
        fitting = [path for path in self.edited.files if _role_of(path) == _as_source(clue.role)]
        paths = fitting or list(self.edited.files)
        lines = self.edited.lines_of(paths)
        if tag := self._tag_behind(lines, vocabulary):
            return tag
        summary = "the pair's own edits, or another of its languages, changed"
        if paths:
            how = "changed" if any(map(Path.exists, paths)) else "was deleted"
            summary = f"{_listed([path.name for path in paths])} {how}"
        cause = self._causes.setdefault(
            tuple(paths), Cause(summary, [], f"{_RESTORE};\n{_OR_ACCEPT}")
        )
        acted = [each for each in lines if each.line in clue.fired[each.change == "added"]]
        is_narrowed = 0 < len(cause.lines) < len(lines)
        if acted:
            cause.lines = list(dict.fromkeys([*(cause.lines if is_narrowed else ()), *acted]))
        elif not cause.lines:
            cause.lines = lines
        return cause

    def _lines_where(self, fits: Callable[[str], object]) -> list[ChangedLine]:
        files = self.edited.files
        paths = sorted(files, key=lambda path: _role_of(path) != Role.ANALYSER)
        return [each for each in self.edited.lines_of(paths) if fits(each.text)]


def _together(causes: Mapping[str, Cause], what: str) -> list[Cause]:
    if len(causes) <= _MOST_APART:
        return list(causes.values())
    names = sorted(causes, key=lambda name: -len(causes[name].breaks))
    lines = dict.fromkeys(line for name in names for line in causes[name].lines)
    breaks = [found for name in names for found in causes[name].breaks]
    summary = f"{len(names):,} {what}: {_listed(names)}"
    return [Cause(summary, list(lines), "undo the edits, or make the pair fit them", "", breaks)]


def _role_of(path: Path) -> Role:
    kind = kind_of(path)
    return Role.POST_GENERATOR if ".post-" in path.name else kind.role if kind else Role.OTHER


def _as_source(role: str) -> str:
    """One dictionary is the source of both the analyser and the generator."""
    return Role.ANALYSER if role == Role.GENERATOR else role


def _rename(kind: str, old: str, new: str) -> str:
    def quoted(name: str) -> str:
        return name if re.fullmatch(r"\w[\w.-]*", name) else shlex.quote(name)

    return f"apertium-build rename {kind} {quoted(old)} {quoted(new)}"


def _listed(names: Sequence[str]) -> str:
    rest = len(names) - _MOST_NAMED
    return ", ".join(names[:_MOST_NAMED]) + (f" and {rest:,} more" if rest > 0 else "")
