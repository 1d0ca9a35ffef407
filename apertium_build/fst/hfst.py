"""Between HFST's binary formats and AT&T text, through HFST's own tools."""

from __future__ import annotations

import subprocess

from apertium_build.support.errors import BuildError


def to_att(binary: bytes) -> bytes:
    return _run(["hfst-fst2txt"], binary)


def from_att(text: bytes) -> bytes:
    return _run(["hfst-fst2fst", "--optimized-lookup-weighted"], _run(["hfst-txt2fst"], text))


def _run(command: list[str], data: bytes) -> bytes:
    try:
        done = subprocess.run(command, input=data, capture_output=True, check=False)
    except FileNotFoundError:
        raise BuildError(
            f"{command[0]} is needed for HFST files, and is not installed",
            "install HFST; on Debian and Ubuntu: sudo apt install hfst",
        ) from None
    if done.returncode != 0 or not done.stdout:
        said = done.stderr.decode(errors="replace").strip()
        raise BuildError(
            f"{command[0]} could not convert this transducer",
            f"{said}\nif it is damaged, delete it, then build or install it again".lstrip(),
        )
    return done.stdout
