"""Running the installed lt-comp, for what the built-in compiler does not do."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from apertium_build.sources.dix.settings import Compiled, Settings
from apertium_build.support.errors import BuildError, Problem, StrPath, shown, warning
from apertium_build.support.process import run_merged
from apertium_build.support.text import read_clean
from apertium_build.support.tool_locale import tool_locale

_INPUT = "input"
_MOST_LINES = 20
_VALIDATOR = "apertium-validate-dictionary"
_COMMENT = rb"(?s)<!--.*?-->"
_ATTRIBUTES = rb"""(?:\s+[^\s=<>/]+\s*=\s*(?:"[^"]*"|'[^']*'))*\s*"""


def hand_over(
    path: StrPath, settings: Settings, what: str = "", line: int | None = None
) -> Compiled:
    """Compile with lt-comp, and add a notice that `what`, or else one of the settings, is why."""
    what = what or ("-d" if settings.debug else "-j" if settings.jobs else "u mode")
    notice = Problem(f"using lt-comp, as only it can compile {what}", "", path, line, "note")
    try:
        compiled = _compile(path, settings)
    except BuildError as error:
        raise BuildError.of([notice, *error.problems]) from None
    return compiled._replace(problems=[notice, *compiled.problems])


def _compile(path: StrPath, settings: Settings) -> Compiled:
    """What lt-comp makes of a copy of the file."""
    with _folder_with(_portable(path)) as folder:
        command = ["lt-comp", *settings.flags(), settings.direction, _INPUT, "output"]
        if settings.acx:
            (folder / "acx").write_bytes(read_clean(settings.acx))
            command.append("acx")
        succeeded, said = _run(command, folder, path, settings)
        sizes = [re.fullmatch(r"(.*@\w+) (\d+) (\d+)", line) for line in said]
        said = [line for line, size in zip(said, sizes, strict=True) if not size][:_MOST_LINES]
        if not succeeded or not (folder / "output").is_file():
            advice = "fix what it names; its line numbers can be several lines too high"
            raise BuildError("lt-comp failed", "\n".join([*said, advice]), path)
        return Compiled(
            (folder / "output").read_bytes(),
            {size[1]: (int(size[2]), int(size[3])) for size in sizes if size},
            [warning("messages from lt-comp:", "\n".join(said), path, kind="tool-message")]
            if said
            else [],
            ("lt-comp",),
        )


def validator_warnings(path: StrPath, settings: Settings) -> list[Problem]:
    """What the installed apertium-validate-dictionary has against the file, if it is there."""
    with suppress(BuildError), _folder_with(_portable(path)) as folder:
        valid, said = _run([_VALIDATOR, _INPUT], folder, path, settings)
        if not valid:
            advice = "\n".join([*said[:_MOST_LINES], "fix what it names"])
            message = f"{_VALIDATOR} refuses this dictionary"
            return [warning(message, advice, path, kind="invalid-dictionary")]
    return []


def is_known_attribute(element: str, name: str, settings: Settings) -> bool:
    """Whether the installed validator has the attribute. It is asked of that one tag alone."""
    with suppress(BuildError), _folder_with(f'<{element} {name}="x"/>'.encode()) as folder:
        valid, said = _run([_VALIDATOR, _INPUT], folder, _INPUT, settings)
        # Its other complaints, of missing children, show that it did read the tag.
        complaints = [line for line in said if ": validity error" in line]
        return valid or (bool(complaints) and not any("No declaration" in c for c in complaints))
    return False


def _portable(path: StrPath) -> bytes:
    """The file in plain UTF-8, with what only lt-comp 3.8 reads put as older ones read it too."""
    from apertium_build.support.xml import without_external_dtd

    def rewritten(found: re.Match[bytes]) -> bytes:
        lines = b"\n" * found[0].count(b"\n")
        return {b"e": lines, b"f": b'<s n="/"/>' + lines}.get(found[1], found[0])

    data = without_external_dtd(read_clean(path))
    portable = re.sub(_COMMENT + rb"|<([ef])" + _ATTRIBUTES + rb"/>", rewritten, data)
    if portable.count(b'<s n="/"/>') == data.count(b'<s n="/"/>'):
        return portable
    # <f/> is the tag "/", which lt-comp 3.8 numbers ahead of all that the file defines.
    root = next(
        m for m in re.finditer(_COMMENT + rb"|<(dictionary)" + _ATTRIBUTES + b">", portable) if m[1]
    )
    return portable[: root.end()] + b'<sdef n="/"/>' + portable[root.end() :]


@contextmanager
def _folder_with(data: bytes) -> Iterator[Path]:
    import tempfile

    with tempfile.TemporaryDirectory(prefix="apertium-build-") as folder:
        Path(folder, _INPUT).write_bytes(data)
        yield Path(folder)


def _run(
    command: list[str], folder: Path, path: StrPath, settings: Settings
) -> tuple[bool, list[str]]:
    environ = os.environ if settings.environ is None else settings.environ
    try:
        status, output = run_merged(command, folder, {**environ, **tool_locale()})
    except FileNotFoundError:
        raise BuildError(
            f"{command[0]} is needed but not installed",
            "on Debian or Ubuntu: sudo apt install lttoolbox-dev apertium-dev",
            path,
        ) from None
    said = re.sub(rf"(?m)(^|(?<=Document )){_INPUT}\b", lambda _: shown(path), output)
    return status == 0, [line for line in said.splitlines() if line.strip()]
