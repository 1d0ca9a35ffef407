"""SCons's CacheDir, made to work across checkouts and machines.

SCons puts a target's path into its cache key, and copies a cached file straight over the target.
Here a step is cached under its receipt's key, which holds the tools' versions and no path; and it
comes back as if it had run: under its lock, renamed into place, and with a receipt.
"""

from __future__ import annotations

import hashlib
import json
import os
from pathlib import Path
from typing import Any

import SCons.CacheDir
import SCons.Environment
import SCons.Script

from apertium_build.engine.receipts import Receipts
from apertium_build.scons import console, options
from apertium_build.scons.action import Call
from apertium_build.scons.session import guarded, session
from apertium_build.support import atomic
from apertium_build.support.errors import BuildError, shown, warning

# Part of every entry's name, so that versions which store entries differently can share a folder.
_FORMAT = 1

# The environments that have no CacheDir of their own, and the folder that they use instead.
_followers: list[Any] = []
_shared: list[str | None] = []


def generate(env: Any) -> None:
    """Give the environment this cache. The top SConstruct's folder serves every package."""
    env.SetDefault(CACHEDIR_CLASS=StepCache)
    env.AddMethod(guarded("CacheDir", _cache_dir), "CacheDir")
    if not _shared and (given := SCons.Script.GetOption("cache_dir")):
        _shared.append(os.path.join(SCons.Script.GetLaunchDir(), os.path.expanduser(given)))
    _followers.append(env)
    if _shared:
        guarded("CacheDir", _use)(env, _shared[-1])


def _cache_dir(env: Any, path: Any, custom_class: Any = None) -> None:
    if custom_class:
        env["CACHEDIR_CLASS"] = env.validate_CacheDir_class(custom_class)
    if SCons.Script.GetOption("cache_dir"):
        return
    folder = None if path is None else os.path.abspath(os.path.expanduser(env.subst(str(path))))
    _followers[:] = [each for each in _followers if each is not env]
    _use(env, folder)
    if not session().reading:
        _shared.append(folder)
        for each in _followers:
            _use(each, folder)


def _use(env: Any, folder: str | None) -> None:
    SCons.Environment.Base.CacheDir(env, folder and folder.replace("$", "$$"))
    env.get_CacheDir()  # With -n, SCons would first open it in the middle of the build.


class StepCache(SCons.CacheDir.CacheDir):  # type: ignore[misc]
    """An entry is one file: a line with its SHA-256 and whether it is executable, then its bytes.

    Targets of other builders are cached as SCons always does.
    """

    def retrieve(self, node: Any) -> bool:
        call = getattr(node.attributes, "apertium_call", None)
        if not call:
            return bool(super().retrieve(node))
        if not self._serves(call) or options.is_dry_run():
            return False
        # SCons asks for each target of a step in turn, and deletes them if one is refused.
        first = call.target_nodes[0].attributes
        if not hasattr(first, "apertium_retrieved"):
            try:
                first.apertium_retrieved = self._restore(call)
            except (OSError, BuildError):
                first.apertium_retrieved = False  # The step will meet the fault, and report it.
        return bool(first.apertium_retrieved)

    def push(self, node: Any) -> None:
        call = getattr(node.attributes, "apertium_call", None)
        if not call:
            super().push(node)
        elif self._serves(call) and not self.is_readonly() and not options.is_dry_run():
            try:
                self._store(call, Path(node.abspath))
            except OSError as error:
                message = f"the cache was not added to: {(error.strerror or '').lower()}"
                hint = "the build is not affected; use --cache-readonly if this is meant"
                console.report([warning(message, hint, self.path)])

    def _readconfig(self, path: str) -> None:
        """SCons would make a folder for its owner alone, and take a lock that outlives a kill."""
        config = Path(path, "config")
        self.config = {"prefix_len": 2}
        try:
            if config.exists():
                self.config = {"prefix_len": int(json.loads(config.read_bytes())["prefix_len"])}
            elif not options.is_dry_run():
                atomic.write_text(config, json.dumps(self.config))
        except OSError:
            hint = "name a folder that you can write to, or a cache that you can read"
            raise BuildError("this folder cannot be used as a cache", hint, path) from None
        except (ValueError, KeyError, TypeError):
            hint = "if this folder is the cache, delete the file; if not, name another folder"
            raise BuildError("this is not the config file of a cache", hint, config) from None

    def _serves(self, call: Call) -> bool:
        return self.is_enabled() and not any(node.nocache for node in call.target_nodes)

    def _entry(self, key: str, index: int) -> Path:
        name = hashlib.sha256(f"{_FORMAT} {key} {index}".encode()).hexdigest()
        return Path(self.path, name[: self.config["prefix_len"]].upper(), name)

    def _restore(self, call: Call) -> bool:
        from apertium_build.engine.job import Job

        receipts, key = Receipts(call.root), call.key()
        entries = [self._entry(key, index) for index in range(len(call.targets))]
        self.requests += 1
        if not all(entry.is_file() for entry in entries):
            self._debug("CacheRetrieve(%s):  %s not in cache\n", call.targets[0], entries[0])
            return False
        with receipts.locked(call.targets[0], lambda: None) as lock:
            if all(receipts.is_current(target, key) for target in call.targets):
                return False
            with Job(call, receipts, lock) as job:
                if not all(map(self._unpack, entries, job.outputs)):
                    return False
                job.commit(key)
        self.hits += 1
        self._debug("CacheRetrieve(%s):  retrieving from %s\n", call.targets[0], entries[0])
        is_disguised = SCons.CacheDir.cache_show and call.line()
        console.say(is_disguised or f"Retrieved {shown(call.targets[0])} from the cache")
        return True

    def _unpack(self, entry: Path, output: Path) -> bool:
        header, _, data = entry.read_bytes().partition(b"\n")
        if header not in (_header(data, False), _header(data, True)):
            hint = "the file is built again instead"
            console.report([warning("this cache entry is damaged", hint, entry)])
            if not self.is_readonly():
                entry.unlink(missing_ok=True)
            return False
        output.write_bytes(data)
        if header.endswith(b"x"):
            output.chmod(output.stat().st_mode | 0o111)
        if not self.is_readonly() and os.access(entry, os.W_OK):
            entry.touch()  # So that a cache can be pruned by age.
        return True

    def _store(self, call: Call, target: Path) -> None:
        receipts, key = Receipts(call.root), call.key()
        entry = self._entry(key, call.targets.index(target))
        if entry.exists() or not target.is_file() or target.is_symlink():
            return
        with receipts.locked(call.targets[0], lambda: None):
            if not receipts.is_current(target, key):
                return
            data, is_executable = target.read_bytes(), bool(target.stat().st_mode & 0o100)
        self._debug("CachePush(%s):  pushing to %s\n", target, entry)
        atomic.write_bytes(entry, _header(data, is_executable) + b"\n" + data)

    def _debug(self, text: str, target: Path, entry: Path) -> None:
        self.CacheDebug(text, shown(target), str(entry))


def _header(data: bytes, is_executable: bool) -> bytes:
    return f"{hashlib.sha256(data).hexdigest()} {'x' if is_executable else '-'}".encode()
