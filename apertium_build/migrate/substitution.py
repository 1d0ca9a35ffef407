"""A file that configure makes from `NAME.in`, as a command that does the same."""

from __future__ import annotations

import os
import re
import shlex
import shutil
from collections.abc import Mapping
from pathlib import Path


def substituting(template: Path, source: str, target: str, values: Mapping[str, str]) -> list[str]:
    """Lines of shell that fill in each `@NAME@` of `template`, which they call `source`."""
    names = dict.fromkeys(re.findall(r"@(\w+)@", template.read_text("latin-1")))
    scripts = [f"-e {_script(name, values[name])}" for name in names if name in values]
    source, quoted = shlex.quote(source), shlex.quote(target)
    lines = [f"sed {' '.join(scripts)} {source} > {quoted}" if scripts else f"cp {source} {quoted}"]
    return lines + [f"chmod +x {quoted}"] * os.access(template.with_suffix(""), os.X_OK)


def _script(name: str, value: str) -> str:
    program = os.path.basename(value)
    if os.path.isabs(value) and re.fullmatch(r"[\w.+-]+", program) and shutil.which(program):
        return f'"s|@{name}@|`command -v {program}`|g"'
    escaped = re.sub(r"[\\&|]", r"\\\g<0>", value)
    return shlex.quote(f"s|@{name}@|{escaped}|g")
