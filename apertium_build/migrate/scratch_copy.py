"""Temporary copies of a package, and running commands in them."""

from __future__ import annotations

import os
import re
import shutil
import signal
import stat
import subprocess
import tempfile
import threading
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from apertium_build.locate import remembered
from apertium_build.locate.autotools import configure_commands
from apertium_build.locate.tools import require_programs, tool_environment
from apertium_build.support.errors import BuildError
from apertium_build.support.text import read_clean

BUILD_FILES = ("configure.ac", "Makefile.am", "autogen.sh")

_NEVER_COPIED = {".git", ".svn", "autom4te.cache", "config.status", remembered.FILE_NAME}
_STOPPING = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)

# The commands that are running, each with a process group of its own.
_running: set[subprocess.Popen[bytes]] = set()
_stopped = threading.Event()


@contextmanager
def temporary_folder(prefix: str) -> Iterator[Path]:
    """A signal stops all that runs in the folder, which is then removed as after any error."""
    is_main = threading.current_thread() is threading.main_thread()
    heeded = [each for each in _STOPPING if is_main and signal.getsignal(each) != signal.SIG_IGN]
    before = {number: signal.signal(number, _stop) for number in heeded}
    try:
        with tempfile.TemporaryDirectory(prefix=prefix) as folder:
            yield Path(folder).resolve()
    finally:
        _stopped.clear()
        for number, handler in before.items():
            signal.signal(number, handler)


def _stop(number: int, frame: object) -> None:
    if _stopped.is_set():
        return  # A second signal must not cut the tidying short.
    _stopped.set()
    for process in list(_running):
        _kill(process)
    raise KeyboardInterrupt if number == signal.SIGINT else SystemExit(128 + number)


def _kill(process: subprocess.Popen[bytes]) -> None:
    with suppress(ProcessLookupError):
        os.killpg(process.pid, signal.SIGKILL)


def copy_package(source: Path, copy: Path) -> Path:
    """A writable copy with the same times. Links are followed, so no write leads back out."""
    _copy_folder(source, copy, {source.resolve(), *source.resolve().parents, copy.parent.parent})
    return copy


def _copy_folder(source: Path, copy: Path, around: set[Path]) -> None:
    copy.mkdir(parents=True)
    for path in source.iterdir():
        if path.name in _NEVER_COPIED or path.name.startswith(".sconsign"):
            continue
        if path.is_dir() and path.resolve() not in around:
            _copy_folder(path, copy / path.name, around | {path.resolve()})
        elif path.is_file():
            shutil.copy2(path, copy / path.name)
            (copy / path.name).chmod(path.stat().st_mode | stat.S_IWUSR)


def remove(folder: Path, names: Iterable[str]) -> None:
    """Delete the files and folders of those names that lie inside `folder`."""
    for path in (folder / name for name in names):
        if folder.resolve() not in path.resolve().parents:
            continue
        if path.is_dir() and not path.is_symlink():
            shutil.rmtree(path)
        else:
            path.unlink(missing_ok=True)


def run(command: Sequence[str], folder: Path) -> tuple[bool, str]:
    """Whether the command succeeded, and all that it printed."""
    environment = {**tool_environment(), "PWD": str(folder)}
    environment["APERTIUM_LANGUAGE_PATH"] = str(language_folder(folder))
    # An outer make's flags and a translated make's messages would both change what we read.
    for name in ("MAKEFLAGS", "MAKELEVEL", "MFLAGS", "GNUMAKEFLAGS", "LANGUAGE", "SCONSFLAGS"):
        environment.pop(name, None)
    with subprocess.Popen(
        command,
        cwd=folder,
        env=environment,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        start_new_session=True,
    ) as process:
        try:
            _running.add(process)
            output = b"" if _stopped.is_set() else process.communicate()[0]
        finally:
            _running.discard(process)
            if process.returncode is None:
                _kill(process)
    return process.returncode == 0, output.decode(errors="replace")


def must_run(command: Sequence[str], folder: Path, failure: str, advice: str) -> str:
    """What the command printed. If it fails, the error shows its last lines."""
    succeeded, output = run(command, folder)
    if not succeeded:
        raise BuildError(failure, f"{last_lines(output)}\n{advice}")
    return output


def last_lines(output: str) -> str:
    return "\n".join(f"| {line}" for line in output.strip().splitlines()[-15:])


def language_folder(copy: Path) -> Path:
    """Where the copy finds its languages."""
    return copy.parent.parent / "languages"


def prefix(copy: Path) -> Path:
    """Where the copy installs: a scratch place, since a Makefile may overlook DESTDIR."""
    return copy.parent.parent / "prefix"


def install(command: Sequence[str], copy: Path, tree: Path, failure: str, advice: str) -> str:
    """Run an install command, and move what it puts below the prefix to `tree`."""
    with tempfile.TemporaryDirectory(dir=copy.parent) as stage:
        output = must_run([*command, f"DESTDIR={stage}"], copy, failure, advice)
        tree.mkdir(parents=True)
        for place in filter(Path.is_dir, (Path(f"{stage}{prefix(copy)}"), prefix(copy))):
            shutil.copytree(place, tree, dirs_exist_ok=True, ignore_dangling_symlinks=True)
            shutil.rmtree(place)
        shutil.copytree(stage, tree, dirs_exist_ok=True, ignore_dangling_symlinks=True)
    return output


def configure(copy: Path, options: Sequence[str]) -> None:
    """Give the copy a Makefile of its own."""
    require_programs(["autoreconf", "make", "pkg-config"])
    if not re.fullmatch(r"[\w./+@-]+", str(copy), re.ASCII):
        raise BuildError(
            f"Autotools cannot work in the temporary folder {str(copy.parent.parent)!r}",
            "set TMPDIR to a folder with a plain name, such as /tmp",
        )
    for path in filter(Path.is_file, (copy / name for name in BUILD_FILES)):
        path.write_bytes(read_clean(path))
    options = [f"--prefix={prefix(copy)}", *options]
    failure = f"{copy.name} could not be configured"
    advice = "fix this first: ./autogen.sh has to work on this machine"
    for command in configure_commands(copy, options):
        must_run(command, copy, failure, advice)


def files_below(folder: Path) -> list[str]:
    """Every file at any depth, named from `folder`."""
    return sorted(str(p.relative_to(folder)) for p in folder.rglob("*") if not p.is_dir())
