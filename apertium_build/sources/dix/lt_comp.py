"""Running the installed lt-comp, for what the built-in compiler does not do."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from apertium_build.sources.dix.settings import Compiled, Settings
from apertium_build.support.errors import BuildError, Problem, StrPath, shown, warning
from apertium_build.support.process import run_merged
from apertium_build.support.text import read_clean

_INPUT = "input"
_MOST_LINES = 20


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
    """What lt-comp makes of a plain UTF-8 copy of the file."""
    with _copied(path) as folder:
        command = ["lt-comp", *settings.flags(), settings.direction, _INPUT, "output"]
        if settings.acx:
            (folder / "acx").write_bytes(read_clean(settings.acx))
            command.append("acx")
        succeeded, said = _run(command, folder, path, settings)
        sizes = [re.fullmatch(r"(.*@\w+) (\d+) (\d+)", line) for line in said]
        said = [line for line, size in zip(said, sizes, strict=True) if not size][:_MOST_LINES]
        if not succeeded or not (folder / "output").is_file():
            advice = "mend what it names; its line numbers can be several lines too high"
            raise BuildError("lt-comp failed", "\n".join([*said, advice]), path)
        return Compiled(
            (folder / "output").read_bytes(),
            {size[1]: (int(size[2]), int(size[3])) for size in sizes if size},
            [warning("messages from lt-comp:", "\n".join(said), path)] if said else [],
            ("lt-comp",),
        )


def validator_complaint(path: StrPath, settings: Settings) -> BuildError | None:
    """Why the installed apertium-validate-dictionary does not pass the file, if it does not."""
    try:
        with _copied(path) as folder:
            valid, said = _run(["apertium-validate-dictionary", _INPUT], folder, path, settings)
    except BuildError as error:
        return error
    if valid:
        return None
    advice = "\n".join([*said[:_MOST_LINES], "mend what it names"])
    return BuildError("apertium-validate-dictionary refuses this dictionary", advice, path)


@contextmanager
def _copied(path: StrPath) -> Iterator[Path]:
    import tempfile

    from apertium_build.support.xml import without_external_dtd

    with tempfile.TemporaryDirectory(prefix="apertium-build-") as folder:
        Path(folder, _INPUT).write_bytes(without_external_dtd(read_clean(path)))
        yield Path(folder)


def _run(
    command: list[str], folder: Path, path: StrPath, settings: Settings
) -> tuple[bool, list[str]]:
    environ = os.environ if settings.environ is None else settings.environ
    try:
        status, output = run_merged(command, folder, {**environ, "LC_ALL": "C.UTF-8"})
    except FileNotFoundError:
        raise BuildError(
            f"{command[0]} is needed but not installed",
            "on Debian or Ubuntu: sudo apt install lttoolbox-dev apertium-dev",
            path,
        ) from None
    said = re.sub(rf"(?m)(^|(?<=Document )){_INPUT}\b", lambda _: shown(path), output)
    return status == 0, [line for line in said.splitlines() if line.strip()]
