"""Noticing that a file was saved."""

from __future__ import annotations

import os
import re
import threading
import time
from collections.abc import Collection, Iterable
from contextlib import suppress
from pathlib import Path

from watchdog.events import FileSystemEvent, FileSystemEventHandler
from watchdog.observers import Observer

# An editor saves in several steps, which come closer together than this.
_SETTLE_SECONDS = 0.025
# Network drives, and Windows drives under WSL, send no events. Known sources are looked at too.
_POLL_SECONDS = 1.0
_WRITES = ("created", "modified", "moved", "deleted", "closed")
_BUILT_FOLDERS = ("modes", "dist", "report", "autom4te.cache", "__pycache__")
# Hidden files, editors' backups (vim tries a folder with "4913"), logs and compiled files.
_NO_SOURCE = re.compile(r"[.#].*|4913|.*(~|\.(sw.|bak|tmp|log|bin|hfst|zhfst|att\.gz|pyc))")
# What a linguist edits, though no rule may name it: a part of a split file, or make's source.
_EDITED = re.compile(r"\.(dix|metadix|acx|lexc|lexd|twol|rlx|cg3|lrx|lsx|arx|rtx|t\dx|tsx|xml|tsv)")

Stamp = tuple[int, int, int] | None


def is_edited_by_hand(path: Path) -> bool:
    return bool(_EDITED.fullmatch(path.suffix.lower()))


class Saves(FileSystemEventHandler):
    def __init__(self) -> None:
        self._observer = Observer()
        self._observer.start()
        self._watched: dict[Path, tuple[int, object]] = {}
        self._stamps: dict[Path, Stamp] = {}
        self._sources: set[Path] = set()
        self._built: Collection[Path] = ()
        self._touched: set[Path] = set()
        self._lock, self._stirred = threading.Lock(), threading.Event()

    def close(self) -> None:
        self._observer.stop()

    def follow(
        self, roots: Iterable[Path], sources: Iterable[Path], built: Collection[Path], since: int
    ) -> None:
        """Watch these folders and files. The last build read them at the time `since`, in ns."""
        self._sources, self._built = set(sources), built
        for path in self._sources - self._stamps.keys():
            stamp = stamp_of(path)
            self._stamps[path] = None if stamp and since < stamp[0] <= time.time_ns() else stamp
        # What make has just compiled for a language is a source to the pair, but no news.
        self._stamps |= {p: stamp_of(p) for p in self._sources if _NO_SOURCE.fullmatch(p.name)}
        folders = {}
        for root in roots:
            folders[root] = False
            # Not all of the root's tree: .git and .deps are large, and change all the time.
            with suppress(OSError):
                inner = (each for each in root.iterdir() if each.name not in _BUILT_FOLDERS)
                folders |= {f: True for f in inner if f.is_dir() and not f.name.startswith(".")}
        for folder, is_recursive in folders.items():
            self._watch(folder, is_recursive)
        with self._lock:  # Any other file that changed meanwhile, the build itself wrote.
            self._touched = set(filter(is_edited_by_hand, self._touched))
        self._stirred.set()

    def wait(self) -> list[Path]:
        """The files that changed since the last call, as soon as there are any."""
        while True:
            self._stirred.wait(_POLL_SECONDS)
            deadline = time.monotonic() + _POLL_SECONDS
            while self._stirred.is_set() and time.monotonic() < deadline:
                self._stirred.clear()
                time.sleep(_SETTLE_SECONDS)
            with self._lock:
                touched, self._touched = self._touched, set()
            now = {path: stamp_of(path) for path in touched | self._sources}
            changed = [path for path, stamp in now.items() if stamp != self._stamps.get(path)]
            self._stamps |= now
            if changed:
                return sorted(changed)

    def on_any_event(self, event: FileSystemEvent) -> None:
        if event.event_type not in _WRITES or (
            event.is_directory and event.event_type != "created"
        ):
            return
        for name in filter(None, (event.src_path, getattr(event, "dest_path", ""))):
            path = Path(os.fsdecode(name))
            is_other = path not in self._built and not _NO_SOURCE.fullmatch(path.name)
            if path in self._sources or (is_other and path.name not in _BUILT_FOLDERS):
                with self._lock:
                    self._touched.add(path)
                self._stirred.set()

    def _watch(self, folder: Path, is_recursive: bool) -> None:
        """A folder that was replaced, as by git, needs a new watch. Without one, polling serves."""
        with suppress(OSError, KeyError):
            inode, old = folder.stat().st_ino, self._watched.get(folder)
            if old and old[0] == inode:
                return
            if old:
                self._observer.unschedule(self._watched.pop(folder)[1])  # type: ignore[arg-type]
            watch = self._observer.schedule(self, str(folder), recursive=is_recursive)
            self._watched[folder] = inode, watch


def stamp_of(path: Path) -> Stamp:
    """Changes whenever the file is written. It is None if there is no file."""
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size, status.st_ino
