"""What a merge found, as data for programs and as a page for the linguist."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import is_dataclass
from pathlib import Path
from typing import Any

from jinja2 import Environment, StrictUndefined

from apertium_build.merge.changes import Change
from apertium_build.merge.dictionary import Merged
from apertium_build.merge.differences import tags_of_one_copy
from apertium_build.merge.entries import PATTERN, lemma
from apertium_build.merge.plan import Plan
from apertium_build.support.errors import shown
from apertium_build.support.text import read_text

FILE_NAME = "MERGE-REPORT.md"

_TEMPLATE = Path(__file__).parent.parent / "scaffold" / "templates" / "merge-report.md"
# The marks of a word that is unknown, not in the bidix, or not generated.
_FAILURE = re.compile(r"(?:^|\s)[*@#]")
_BRIEF_ROWS = 8


def as_data(plan: Plan, changes: Sequence[Change], *, written: bool) -> dict[str, Any]:
    """Everything, as plain JSON values."""
    language = plan.language
    data: dict[str, Any] = _plain(
        {
            "language": language.name,
            "ok": not plan.faults,
            "faults": plan.faults,
            "written": written,
            "files": [
                {
                    "path": shown(path),
                    "action": "delete" if data is None else "change" if backup else "create",
                    "backup": backup and shown(backup),
                }
                for path, data, backup in changes
            ],
            "warnings": [{"message": each.message, "hint": each.hint} for each in plan.warnings],
            "monodix": _dictionary(language.monodix),
            "postgenerator": language.postgenerator and _dictionary(language.postgenerator),
            "differences": plan.differences,
            "tags_of_one_copy": tags_of_one_copy(language.monodix.copies),
            "pairs": plan.effects,
        }
    )
    return data


def as_page(data: dict[str, Any], *, brief: bool = False) -> str:
    """The report in Markdown. If `brief`, each list is cut to its first rows."""
    environment = Environment(
        undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True, keep_trailing_newline=True
    )
    environment.filters.update(
        code=_code,
        number="{:,}".format,
        by_lemma=lambda rows: _grouped(rows, lemma),
        by_words=lambda rows: _grouped(rows, lambda text: re.sub(r"\W+$", "", text)),
    )
    environment.tests["broken"] = lambda row: bool(
        _FAILURE.search(row["after"]) and not _FAILURE.search(row["before"])
    )
    environment.tests["retranslated"] = lambda test: test["before"] != test["after"]
    template = environment.from_string(read_text(_TEMPLATE))
    return template.render(data, brief=brief, limit=_BRIEF_ROWS if brief else None)


def _dictionary(merged: Merged) -> dict[str, object]:
    letters = set().union(*(copy.letters for copy in merged.copies))
    return {
        "copies": [
            {
                "name": copy.name,
                "entries": len(copy.entries),
                "paradigms": copy.paradigms,
                "new_letters": "".join(sorted(letters - copy.letters)),
            }
            for copy in merged.copies
        ],
        "entries": merged.entries,
        "duplicates": merged.duplicates,
        "paradigms": merged.paradigms,
        "unified": merged.unified,
        "renamings": merged.renamings,
        "conflicts": merged.conflicts,
    }


def _plain(value: Any) -> Any:
    if hasattr(value, "_asdict"):
        value = value._asdict()
    elif is_dataclass(value):
        value = vars(value)
    if isinstance(value, dict):
        return {key: _plain(each) for key, each in value.items()}
    if isinstance(value, list):
        return [_plain(each) for each in value]
    return value.replace(PATTERN, "/") if isinstance(value, str) else value


def _grouped(rows: Iterable[dict[str, Any]], key: Callable[[str], str]) -> list[dict[str, Any]]:
    """Rows that repeat one lemma with clitics, or one rule with punctuation, become one row."""
    groups: dict[tuple[str, str], list[dict[str, Any]]] = {}
    for row in rows:
        alone = "" if "+" in row["input"] or "<" not in row["input"] else row["input"]
        groups.setdefault((key(row["input"]), alone), []).append(row)
    return [
        {**min(group, key=lambda row: len(row["input"])), "more": len(group) - 1}
        for _, group in sorted(groups.items())
    ]


def _code(text: str) -> str:
    """`text` as a Markdown code span, which shows any character as it is."""
    text = " ".join(text.split()) or "(nothing)"
    fence = "`" * (1 + max(map(len, re.findall("`+", text)), default=0))
    return f"{fence} {text} {fence}" if "`" in text else f"`{text}`"
