"""The list in docs/reference/findings.md. To renew it: python -m apertium_build.lint.page FILE"""

from __future__ import annotations

import sys
from collections.abc import Iterator
from pathlib import Path

from apertium_build.lint.table import SECTIONS, examples_of, explanation_of

_MARK = "<!-- The rest is written from the table of findings by apertium_build/lint/page.py. -->\n"


def renewed(page: str) -> str:
    return page.partition(_MARK)[0] + _MARK + "".join(f"\n{each}\n" for each in _paragraphs())


def _paragraphs() -> Iterator[str]:
    for title, findings in sorted(SECTIONS.items()):
        yield f"## {title}"
        for finding in findings:
            yield f"### `{finding.name}`"
            fix = f" `--fix` {finding.fix.action}." if finding.fix else ""
            yield f"*{finding.severity.title()}.* {explanation_of(finding)}{fix}"
            if finding.example:
                shown = "\n".join(
                    f"{title}:\n{_indented(text)}" for title, text in examples_of(finding)
                )
                yield f"```\n{shown}\n```"


def _indented(text: str) -> str:
    return "\n".join(f"  {line}".rstrip() for line in text.split("\n"))


if __name__ == "__main__":
    file = Path(sys.argv[1])
    file.write_text(renewed(file.read_text("utf-8")), encoding="utf-8")
