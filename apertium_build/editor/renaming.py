"""Renaming the name under the cursor."""

from __future__ import annotations

import re
import shlex
from typing import NamedTuple

from lsprotocol import types

from apertium_build.editor.cursor import Cursor
from apertium_build.editor.dictionaries import is_monodix
from apertium_build.editor.edits import workspace_edit
from apertium_build.project.names import Occurrence
from apertium_build.support.errors import BuildError, Problem
from apertium_build.support.spans import Edit
from apertium_build.words.rename import Renaming, Subject, plan_rename

_SUBJECTS: dict[str, Subject] = {
    "tag": "tag",
    "lemma": "lemma",
    "paradigm": "paradigm",
    "lexicon": "paradigm",
}
_OF_A_FILE = ("paradigm", "lexicon", "set", "macro", "attribute", "category", "variable")


class Renamed(NamedTuple):
    edit: types.WorkspaceEdit
    # What is left for the user to do.
    remarks: list[Problem]


def prepare(cursor: Cursor) -> types.PrepareRenamePlaceholder:
    origin = _renamable(cursor)
    place = cursor.buffers.positions(cursor.path).range(origin.name.span)
    return types.PrepareRenamePlaceholder(place, origin.name.text)


def rename(cursor: Cursor, new: str) -> Renamed:
    origin = _renamable(cursor)
    kind = origin.name.kind
    if kind in _OF_A_FILE and not (kind in _SUBJECTS and is_monodix(origin.file)):
        return Renamed(workspace_edit(cursor.buffers, _in_scope(cursor, origin, new)), [])
    if len(origin.languages) != 1:
        hint = "rename it in the dictionary of the language that you mean"
        raise BuildError(f"this {kind} may belong to either language", hint)
    plan = plan_rename(cursor.project, _SUBJECTS[kind], origin.name.text, new, origin.languages[0])
    if not cursor.home.is_package:  # The pairs nearby use some other copy of this file.
        own = (each for each in plan.changes.edits if each.path == cursor.path)
        return Renamed(workspace_edit(cursor.buffers, own), [])
    remarks = [*_binary_files(plan), *plan.undecided]
    return Renamed(workspace_edit(cursor.buffers, plan.changes.edits), remarks)


def _renamable(cursor: Cursor) -> Occurrence:
    if problems := cursor.home.index.problems_of(cursor.file):
        raise BuildError.of(problems)
    if not cursor.name or cursor.name.name.kind not in (*_SUBJECTS, *_OF_A_FILE):
        hint = "put the cursor on a tag, a lemma, or the name of a paradigm, set or macro"
        raise BuildError("there is nothing here to rename", hint)
    return cursor.name


def _in_scope(cursor: Cursor, origin: Occurrence, new: str) -> list[Edit]:
    """Such a name means nothing outside its file, and those that are read with it."""
    index, kind = cursor.home.index, origin.name.kind
    if cursor.file.kind.name == "rtx":
        hint = "change it by hand, and use Find References to see where"
        raise BuildError("in an .rtx file this name may also be a tag, so it is not renamed", hint)
    if not re.fullmatch(r"\w[\w/-]*" if cursor.file.kind.is_xml else r"[^\W\d][\w-]*", new) or (
        cursor.file.kind.name == "twol" and not new.isalnum()
    ):
        raise BuildError(f'"{new}" cannot be the name of a {kind}', "use letters and digits")
    files = index.scope_of(origin.file)
    if taken := index.references(kind, new, files=files):
        message = f'there is a {kind} "{new}" already'
        raise BuildError(message, "choose another name", taken[0].path, taken[0].line)
    places = index.references_to(origin)
    if fixed := next((each for each in places if not each.file.is_editable), None):
        raise BuildError("this file is generated or read-only", "edit its source", fixed.path)
    return [each.document.edit(each.name.span, new) for each in places]


def _binary_files(plan: Renaming) -> list[Problem]:
    """An editor changes only text. The command finishes a rename that was begun by hand."""
    texts = {str(edit.path) for edit in plan.changes.edits}
    words = ["apertium-build", "rename", "-d", str(plan.root), plan.subject, plan.old, plan.new]
    words += ["--language", plan.language] if plan.is_copy else []
    hint = f"save all the files, then run: {shlex.join(words)}"
    message = "this file has the old name too, and an editor cannot change it"
    paths = (path for path in plan.changes.paths if str(path) not in texts)
    return [Problem(message, hint, path, severity="warning") for path in paths]
