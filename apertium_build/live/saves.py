"""Noticing that a file was saved.

Only a look at the files says what changed. Events just make us look sooner, so nothing is lost
where none come, as on network drives and on Windows drives under WSL.
"""

from __future__ import annotations

import os
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

from watchdog.events import FileSystemEvent, FileSystemEventHandler
from watchdog.observers import Observer

from apertium_build.engine.digests import content_digest
from apertium_build.live.watched import Snapshot, differences, folders_to_hear, is_noise, snapshot
from apertium_build.plan.outcome import Footprint
from apertium_build.support.stamps import stamp_of

# An editor saves in several steps, which come closer together than this.
_SETTLE_SECONDS = 0.025
_POLL_SECONDS = 1.0
# In a large workspace, the pause is at least this many times as long as a look takes.
_PAUSE_PER_LOOK = 30
# A file that is written with the same text during this many builds in a row is the build's work.
_MOST_REPEATS = 3
_WRITES = ("created", "modified", "moved", "deleted", "closed")


class Saves(FileSystemEventHandler):
    def __init__(self) -> None:
        self._observer = Observer()
        self._observer.start()
        self._watches: dict[str, Any] = {}
        # Folders that were removed, so that their watches hear nothing, whatever took their place.
        self._removed: set[str] = set()
        self._footprint = Footprint()
        self._seen: Snapshot = {}
        self._unbuilt: set[str] = set()
        self._repeats: dict[tuple[str, str], int] = {}
        self._stirred = threading.Event()

    def close(self) -> None:
        self._observer.stop()

    def follow(self, footprint: Footprint, since: int) -> None:
        """Watch what the last build depended on. It began at the time `since`, in ns."""
        earlier, self._footprint = self._footprint, footprint
        self._listen()
        now, as_before = snapshot(footprint), snapshot(earlier)
        changed = differences(self._seen, as_before)
        changed |= {path for path in now.keys() - as_before.keys() if _is_newer(path, since)}
        built = footprint.built | earlier.built
        changed -= built | set(map(os.path.dirname, built))
        changed |= footprint.present - now.keys()
        self._seen, self._unbuilt = now, self._without_repeats(changed)

    def wait(self) -> list[Path]:
        """The files that changed since the last build began, as soon as there are any."""
        changed, self._unbuilt, pause = self._unbuilt, set(), _POLL_SECONDS
        while True:
            if not changed:
                self._stirred.wait(pause)
            deadline = time.monotonic() + _POLL_SECONDS
            while self._stirred.is_set() and time.monotonic() < deadline:
                self._stirred.clear()
                time.sleep(_SETTLE_SECONDS)
            began = time.thread_time()
            now = snapshot(self._footprint)
            pause = max(_POLL_SECONDS, _PAUSE_PER_LOOK * (time.thread_time() - began))
            changed |= differences(self._seen, now)
            self._seen = now
            if changed:
                return sorted(map(Path, changed))
            if self._removed:
                self._listen()

    def on_any_event(self, event: FileSystemEvent) -> None:
        paths = [os.fsdecode(each) for each in (event.src_path, getattr(event, "dest_path", ""))]
        if event.event_type in ("deleted", "moved") and paths[0] in self._watches:
            self._removed.add(paths[0])
        if event.event_type not in _WRITES or (
            event.is_directory and event.event_type == "modified"
        ):
            return
        if any(map(self._may_matter, filter(None, paths))):
            self._stirred.set()

    def _may_matter(self, path: str) -> bool:
        return path in self._footprint.files or not is_noise(path)

    def _without_repeats(self, changed: set[str]) -> set[str]:
        """A build that touches its own sources would otherwise start itself for ever."""
        versions = [(path, _digest(path)) for path in changed]
        self._repeats = {each: self._repeats.get(each, 0) + 1 for each in versions}
        return {path for (path, _), count in self._repeats.items() if count < _MOST_REPEATS}

    def _listen(self) -> None:
        removed, self._removed = self._removed, set()
        wanted = folders_to_hear(self._footprint)
        for folder in (self._watches.keys() - wanted) | (self._watches.keys() & removed):
            with suppress(OSError, KeyError):
                self._observer.unschedule(self._watches.pop(folder))
        for folder in sorted(wanted - self._watches.keys(), key=len):
            with suppress(OSError):  # The system allows only so many watches.
                self._watches[folder] = self._observer.schedule(self, folder)


def _is_newer(path: str, since: int) -> bool:
    """A folder's own time moves with every file that is built in it."""
    stamp = stamp_of(path)
    return stamp is not None and stamp.changed_ns > since and not os.path.isdir(path)


def _digest(path: str) -> str:
    with suppress(OSError):
        return "" if os.path.isdir(path) else content_digest(path)
    return ""
