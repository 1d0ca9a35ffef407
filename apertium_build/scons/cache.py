"""Choosing the cache's folder, which our steps share with SCons's own builders."""

from __future__ import annotations

import json
import os
from pathlib import Path
from typing import TYPE_CHECKING, Any

import SCons.Environment
import SCons.Script

from apertium_build.scons import internals, options
from apertium_build.support import atomic
from apertium_build.support.errors import BuildError, shown

if TYPE_CHECKING:
    from apertium_build.engine.cache import Cache

_DEBUG_LINES = {
    "hit": "CacheRetrieve(%s):  retrieving from %s\n",
    "miss": "CacheRetrieve(%s):  %s not in cache\n",
    "push": "CachePush(%s):  pushing to %s\n",
}


class CacheFolders:
    """The top SConstruct's cache serves every package that names none, and --cache-dir all."""

    def __init__(self) -> None:
        given = SCons.Script.GetOption("cache_dir")
        self._is_given, self._is_chosen = bool(given), bool(given)
        launched = SCons.Script.GetLaunchDir()
        self._shared = os.path.join(launched, os.path.expanduser(given)) if given else None
        self._followers: list[Any] = []

    def follow(self, env: Any) -> None:
        """Give a new environment the shared cache, now or when one is chosen."""
        env.SetDefault(CACHEDIR_CLASS=SharedCacheDir)
        self._followers.append(env)
        if self._is_chosen:
            _use(env, self._shared)

    def choose(self, env: Any, path: Any, *, for_all: bool) -> None:
        if self._is_given:
            return
        folder = None if path is None else os.path.abspath(os.path.expanduser(env.subst(str(path))))
        self._followers = [each for each in self._followers if each is not env]
        for each in (env, *(self._followers if for_all else ())):
            _use(each, folder)
        if for_all:
            self._shared, self._is_chosen = folder, True


def engine_cache(env: Any) -> Cache | None:
    """The environment's cache, with the settings of SCons's --cache-* options."""
    if not (chosen := internals.cache_of(env)):
        return None

    from apertium_build.engine.cache import Cache

    def log(event: str, target: Path, entry: Path) -> None:
        chosen.requests += event != "push"
        chosen.hits += event == "hit"
        chosen.CacheDebug(_DEBUG_LINES[event], shown(target), str(entry))

    folder, prefix_length = Path(chosen.path).absolute(), int(chosen.config["prefix_len"])
    return Cache(folder, prefix_length, chosen.is_readonly(), internals.cache_is_shown(), log)


def _use(env: Any, folder: str | None) -> None:
    SCons.Environment.Base.CacheDir(env, folder and folder.replace("$", "$$"))
    env.get_CacheDir()  # With -n, SCons would first open it in the middle of the build.


class SharedCacheDir(internals.CacheDir):
    """SCons would make a folder for its owner alone, and take a lock that outlives a kill."""

    def read_config(self, folder: str) -> dict[str, int]:
        config, usual = Path(folder, "config"), {"prefix_len": 2}
        try:
            if config.exists():
                return {"prefix_len": int(json.loads(config.read_bytes())["prefix_len"])}
            if not options.is_dry_run():
                atomic.write_text(config, json.dumps(usual))
        except OSError:
            hint = "name a folder that you can write to, or a cache that you can read"
            raise BuildError("this folder cannot be used as a cache", hint, folder) from None
        except (ValueError, KeyError, TypeError):
            hint = "if this folder is the cache, delete the file; if not, name another folder"
            raise BuildError("this is not the config file of a cache", hint, config) from None
        return usual
