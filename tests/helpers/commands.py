"""Running the real commands in temporary folders."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

REPO = Path(__file__).resolve().parents[2]
BUILT = ".deps", ".sconsign*", "*.bin", "*.hfst", "*.att.gz", "*.zhfst", "modes", "dist", "report"
# For programs that must use an installed apertium_build, not this checkout's.
OUTSIDE = {"PYTHONPATH": ""}
GIT_IDENTITY = {
    f"GIT_{who}_{what}": value
    for who in ("AUTHOR", "COMMITTER")
    for what, value in (("NAME", "Test"), ("EMAIL", "test@example.org"))
}


def run(*command, cwd=None, stdin=None, env=None, ok=True, timeout=600):
    """The finished process, with `.output` holding stdout and stderr. `ok=None` takes any exit."""
    result = subprocess.run(
        [str(word) for word in command],
        cwd=cwd,
        input=stdin or "",
        env={**os.environ, "LC_ALL": "C.UTF-8", **{k: str(v) for k, v in (env or {}).items()}},
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        timeout=timeout,
    )
    result.output = result.stdout + result.stderr
    assert "Traceback (most recent call last)" not in result.output, result.output
    assert ok is None or (result.returncode == 0) == ok, result.output
    return result


def scons(folder, *arguments, **options):
    return run(sys.executable, "-m", "SCons", *arguments, cwd=folder, **options)


def cli(*arguments, **options):
    return run(sys.executable, "-m", "apertium_build", *arguments, **options)


def translate(folder, mode, text, *flags):
    return run("apertium", "-d", ".", *flags, mode, cwd=folder, stdin=text + "\n").stdout.strip()


def copy_sources(source, destination):
    """A writable copy of a package or workspace, without anything that was built in it."""
    # The examples train their taggers, where a released package has its model as a source.
    models = ["*.prob"] * Path(source).is_relative_to(REPO / "examples")
    built = shutil.ignore_patterns(*BUILT, *models)
    shutil.copytree(source, destination, ignore=built, copy_function=shutil.copyfile)
    for folder in [destination, *destination.rglob("*")]:
        if folder.is_dir():
            folder.chmod(0o755)
    return destination


def declare(folder, *lines):
    """Write an SConstruct whose `env` runs `lines`."""
    head = ["import apertium_build", "env = apertium_build.Environment()"]
    (folder / "SConstruct").write_text("\n".join([*head, *lines]) + "\n", encoding="utf-8")


def snapshot(destination):
    """This project's files as they stand, without what git ignores."""
    listed = run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=REPO)
    for name in filter(None, listed.stdout.split("\0")):
        if os.path.lexists(REPO / name):
            (destination / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(REPO / name, destination / name, follow_symlinks=False)
    return destination


def install_into(venv, *requirements):
    run(sys.executable, "-m", "venv", "--without-pip", venv)
    pip = [sys.executable, "-m", "pip", "--python", venv / "bin/python"]
    run(*pip, "install", *requirements, env=OUTSIDE)
    return venv / "bin"
