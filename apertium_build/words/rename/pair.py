"""Renaming in the files of a pair that have both of its languages in them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cached_property

from apertium_build.project import Project, SourceFile
from apertium_build.project.names import Index, Occurrence
from apertium_build.sources import dix
from apertium_build.sources.kinds import Role
from apertium_build.sources.names.transfer import Transfer
from apertium_build.support.document import Document
from apertium_build.support.errors import BuildError
from apertium_build.words.rename import bidix
from apertium_build.words.rename.analyses import rewrite_lines
from apertium_build.words.rename.converter import Converter
from apertium_build.words.rename.language import places_of
from apertium_build.words.rename.passing import passing
from apertium_build.words.rename.renaming import Renaming
from apertium_build.words.rename.twins import rename_items

Direction = tuple[str, str]

_TRANSFER = (Role.TRANSFER, Role.INTERCHUNK, Role.POSTCHUNK)


class PairRenaming:
    """Each direction's transfer rules are treated in the first way of these that is enough.

    1. The other language has no such tag: it is renamed wherever it stands.
    2. The two sides can be kept apart: the language's side is renamed.
    3. A `Converter` runs before the rules, and they use only the target language's name.
    """

    def __init__(self, plan: Renaming, project: Project) -> None:
        self._plan, self._project, self._index = plan, project, Index(project)
        self.other = next(
            (code for code in project.package.languages if code != plan.language), plan.language
        )
        self._files = [
            file
            for file in project.files
            if not file.is_generated and set(file.sides) == {plan.language, self.other}
        ]
        self._bidixes = [file for file in self._files if file.role == Role.BIDIX]
        # Those whose rules use the target language's name for the tag on both sides.
        self.converted: set[Direction] = set()
        self._adds_entries = False

    @cached_property
    def is_shared(self) -> bool:
        """Whether the other language has a tag or lemma of the old name."""
        return self._plan.subject != "tag" or self._other_has(self._plan.old)

    def rename(self) -> None:
        plan = self._plan
        for direction in ((plan.language, self.other), (self.other, plan.language)):
            rules = [each for each in self._files if self._is_rules_of(each, direction)]
            if rules and plan.subject == "tag" and self._convert(direction, rules):
                self.converted.add(direction)
            for file in rules:
                self._rename_rules(file, direction)
        if not self.is_shared:  # Later stages may still see the tag on the other language's words.
            for file in self._project.find(kind="transfer"):
                if file.sides == (self.other, self.other):
                    rename_items(plan, self._places([file]), keep_shared=False)
        for file in self._files:
            if file.role == Role.BIDIX:
                self._rename_bidix(file)
            elif file.role not in _TRANSFER:
                self._rename_by_side(file)

    def _is_rules_of(self, file: SourceFile, direction: Direction) -> bool:
        return file.role in _TRANSFER and file.sides == direction

    def _convert(self, direction: Direction, rules: list[SourceFile]) -> bool:
        """Keep the tag's way from source to target open. Says whether a converter does that."""
        plan, modes = self._plan, {use.mode for file in rules for use in file.uses}
        if not modes:
            return False
        converter = Converter(self._project.package.root / "modes.xml", modes)
        is_source = direction[0] == plan.language
        # The other language's name for each tag, by this language's.
        theirs = dict(each if is_source else each[::-1] for each in converter.names.items())
        if theirs.get(plan.new) == plan.old:
            return True  # An earlier run has done this pair.
        if plan.old not in theirs:
            if not self.is_shared or self._keep_apart(direction, rules):
                return False
            message = (
                f"in {'-'.join(direction)}, <{plan.old}> passes unchanged to the other language"
            )
            hint = "a new stage, before transfer, now translates the tag"
            plan.note(converter.document.path, converter.line, message, hint)
        theirs[plan.new] = theirs.pop(plan.old, plan.old)
        if theirs[plan.new] != plan.new and self._other_has(plan.new):
            raise BuildError(
                f'{self.other} has a tag "{plan.new}" too, and the two would be mixed in transfer',
                "choose a name that neither language has",
                converter.document.path,
            )
        names = dict(sorted(each if is_source else each[::-1] for each in theirs.items()))
        plan.add(converter.document, *converter.edits(names))
        return True

    def _keep_apart(self, direction: Direction, rules: list[SourceFile]) -> bool:
        """Make the bidix translate the tag wherever it occurs, if a few entries can do that."""
        plan = self._plan
        if not all(place.is_sure for place in self._places(rules)):
            return False
        first_stages = (file for file in rules if file.kind.name == "transfer")
        if any(Transfer(Document.open(file.path)).carries_all_tags() for file in first_stages):
            return False
        names = {plan.old, plan.new} if direction[0] == plan.language else {plan.old}
        found = []
        for file in self._bidixes:
            way, read = "LR" if file.sides == direction else "RL", dix.read(file.path)
            passed = passing(read, way, self._analysers(direction[0]), names)
            # Translating the tag in entries suits only a bidix that mostly does so already.
            if passed.is_wide or len(passed.entries) > len(read.tag_uses(plan.old)):
                return False
            found.append((file, way, passed.entries))
        for file, way, entries in found:
            bidix.translate_tag(plan, file, way, entries)
            self._adds_entries |= bool(entries)
        return True

    def _rename_rules(self, file: SourceFile, direction: Direction) -> None:
        plan = self._plan
        if direction in self.converted and direction[0] == plan.language:
            return
        if self.is_shared and direction not in self.converted:
            self._rename_by_side(file)
        else:
            rename_items(plan, self._places([file]), keep_shared=False)
        is_ours = direction in self.converted or not self.is_shared or direction[0] == plan.language
        if file.kind.name == "rtx-weights" and is_ours:
            rewrite_lines(plan, file.path, self._in_weights)

    def _in_weights(self, line: str) -> str:
        """A weight's pattern is on the source side, as in `el@det.* @n.*`."""
        old = re.escape(self._plan.old)
        name = (
            rf"(?<=[@.]){old}(?![^.\s])" if self._plan.subject == "tag" else rf"(?<=\s){old}(?=@)"
        )
        return line if line.startswith("#") else re.sub(name, self._plan.new, line)

    def _rename_by_side(self, file: SourceFile) -> None:
        plan, ours = self._plan, []
        for place in self._places([file]):
            if not self.is_shared or (place.is_sure and plan.language in place.languages):
                ours.append(place)
            elif not place.is_sure:
                plan.leave_undecided(place)
            if place.name.side == "target" and file.role == Role.SELECTION:
                self._check_selection(place)
        rename_items(plan, ours, keep_shared=self.is_shared)

    def _check_selection(self, place: Occurrence) -> None:
        """Selection runs before the converter, where a translation may have either name."""
        is_first = place.document.data[place.name.span.start - 1 : place.name.span.start] in b"\"'"
        if place.file.sides in self.converted and self.is_shared and not is_first:
            source = place.file.sides[0]
            self._plan.leave(
                place,
                f"a translation here has {source}'s name for the tag, unless its entry spells it",
                "check that this rule still applies, or put * in place of the tag",
            )

    def _rename_bidix(self, file: SourceFile) -> None:
        plan, places = self._plan, self._places([file])
        uses = [place for place in places if not place.name.is_definition]
        ours = [place for place in uses if plan.language in place.languages]
        bidix.rename_side(plan, file, ours)
        if plan.subject == "lemma":
            bidix.check_lemma_is_written(plan, file, ours)
        is_kept = self._adds_entries or any(self.other in place.languages for place in uses)
        rename_items(
            plan, (each for each in places if each.name.is_definition), keep_shared=is_kept
        )

    def _places(self, files: Sequence[SourceFile]) -> list[Occurrence]:
        return places_of(self._index, self._plan, self._plan.old, files)

    def _analysers(self, language: str) -> list[SourceFile]:
        """Its main dictionaries: those that the modes analyse with, if that is known."""
        files = [
            file
            for file in self._project.files
            if file.kind.is_dictionary
            and not file.is_generated
            and file.role in (Role.ANALYSER, Role.GENERATOR)
            and set(file.sides) == {language}
        ]
        return [file for file in files if file.uses] or files

    def _other_has(self, tag: str) -> bool:
        analysers = self._analysers(self.other)
        found = self._index.references("tag", tag, self.other, [*analysers, *self._bidixes])
        if analysers or tag != self._plan.old:
            return any(not place.name.is_definition for place in found)
        # Its dictionary is not at hand. It has the tag, unless an earlier rename set the two apart.
        is_apart = bool(self._index.references("tag", self._plan.new, files=self._bidixes))
        return not is_apart or any(not place.name.is_definition for place in found)
