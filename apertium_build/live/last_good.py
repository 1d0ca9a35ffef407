"""Copies of the rule files that stages read as they run, for use while the build fails.

apertium-transfer reads the .t1x itself beside its compiled patterns, so a half-typed one would
stop every translation.
"""

from __future__ import annotations

import shlex
import shutil
import tempfile
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from apertium_build.package.model import Package
from apertium_build.pipeline.stages import Pipeline, Stage
from apertium_build.sources.kinds import kind_of
from apertium_build.support import atomic
from apertium_build.support.errors import BuildError
from apertium_build.support.stamps import stamp_of
from apertium_build.support.xml import read_xml


class LastGood:
    def __init__(self) -> None:
        self._folder = Path(tempfile.mkdtemp(prefix="apertium-build-"))
        self._copies: dict[Path, Path] = {}
        self._stamps: dict[Path, object] = {}

    def close(self) -> None:
        shutil.rmtree(self._folder, ignore_errors=True)

    def keep(self, packages: Iterable[Package]) -> None:
        """Call it after a build that worked. A source and its compiled file go together."""
        stages = {
            tuple(package.root / name for name in stage.files)
            for package in packages
            for mode in package.modes
            for stage in mode.stages
        }
        for files in (each for each in stages if any(map(_is_xml, each))):
            if any(self._stamps.get(path) != stamp_of(path) for path in files):
                with suppress(BuildError, OSError):
                    self._copy(files)

    def instead_of_sources(self, pipeline: Pipeline) -> Pipeline:
        return pipeline.only([self._stage(pipeline.root, each) for each in pipeline.stages])

    def _copy(self, files: tuple[Path, ...]) -> None:
        for path in filter(_is_xml, files):
            read_xml(path)  # It may have been saved again since the build.
        for path in files:
            copy = self._folder / str(len(self._copies)) / path.name
            stamp, copy = stamp_of(path), self._copies.get(path, copy)
            with atomic.replacing(copy) as partial:
                shutil.copyfile(path, partial)
            self._copies[path], self._stamps[path] = copy, stamp

    def _stage(self, root: Path, stage: Stage) -> Stage:
        paths = [root / "".join(shlex.split(word)) for word in stage.words]
        if not any(_is_xml(path) and path in self._copies for path in paths):
            return stage
        copies = map(self._copies.get, paths)
        words = zip(stage.words, copies, strict=True)
        return Stage(tuple(shlex.quote(str(copy)) if copy else word for word, copy in words))


def _is_xml(path: Path) -> bool:
    return bool((kind := kind_of(path)) and kind.is_xml)
