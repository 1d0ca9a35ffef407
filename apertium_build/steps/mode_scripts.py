"""The .mode scripts that `apertium` runs, as the real apertium-gen-modes writes them."""

from __future__ import annotations

import os
import subprocess
import tempfile
from pathlib import Path

from lxml import etree

from apertium_build.locate.tools import require_programs, tool_environment
from apertium_build.support.errors import BuildError
from apertium_build.support.xml import read_xml


def mode_scripts(modes_xml: Path, data_folder: Path) -> dict[str, str]:
    """Each mode's script by name, debug modes included, reading its files from `data_folder`."""
    require_programs(["apertium-gen-modes"])
    root = read_xml(modes_xml)
    # The tool puts each path in single quotes without escaping any, so it is given them escaped.
    for element in root.iter("file"):
        element.set("name", _escaped(str(data_folder / element.get("name", ""))))
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "modes.xml").write_bytes(etree.tostring(root, encoding="UTF-8"))
        result = subprocess.run(
            ["apertium-gen-modes", "./modes.xml"],
            cwd=scratch,
            env=tool_environment(),
            capture_output=True,
            check=False,
        )
        scripts = {
            path.stem: os.fsdecode(path.read_bytes())
            for path in sorted(Path(scratch, "modes").glob("*.mode"))
        }
    if result.returncode or not all(script.endswith("\n") for script in scripts.values()):
        said = result.stderr.decode(errors="replace").strip()
        raise BuildError("apertium-gen-modes failed", said or "is the disk full?", modes_xml)
    return scripts


def _escaped(path: str) -> str:
    return path.replace("'", "'\\''")
