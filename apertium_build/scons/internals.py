"""Every use of SCons that its manual does not promise. Nothing here changes SCons's own classes."""

from __future__ import annotations

import importlib
import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from functools import cache, partial, reduce
from types import SimpleNamespace
from typing import Any, Protocol

import SCons
import SCons.Action
import SCons.CacheDir
import SCons.Defaults
import SCons.Errors
import SCons.Node
import SCons.Node.Alias
import SCons.Node.FS
import SCons.SConsign
import SCons.Script
import SCons.Subst

from apertium_build.support.errors import BuildError

_NEEDED = {
    "SCons.CacheDir": ("cache_show", "cache_force", "CacheDir.CacheDebug", "CacheDir._readconfig"),
    "SCons.Defaults": ("_default_env",),
    "SCons.Node": (
        "SConscriptNodes",
        "Node.store_info",
        "Node.explain",
        "Node.visited",
        "Node.add_prerequisite",
        "Node.get_state",
        "executed",
        "up_to_date",
    ),
    "SCons.Node.Alias": ("default_ans",),
    "SCons.Node.FS": ("get_MkdirBuilder", "File.is_up_to_date", "File.retrieve_from_cache"),
    "SCons.SConsign": ("DB_sync_list", "sig_files"),
    "SCons.Script": ("start_time",),
    "SCons.Script.SConscript": ("_SConscript",),
    "SCons.Subst": ("scons_subst", "SUBST_CMD", "SUBST_SIG"),
}


@cache
def check_release() -> None:
    """Stop with a message, rather than in the middle of a build, if SCons lacks what we use."""
    for module, names in _NEEDED.items():
        for name in names:
            try:
                reduce(getattr, name.split("."), importlib.import_module(module))
            except (ImportError, AttributeError):
                raise BuildError(
                    f"apertium-build cannot work with SCons {SCons.__version__}, "
                    f"which has no {module}.{name}",
                    'upgrade apertium-build, or install another SCons: pip install "scons==4.8.1"',
                ) from None


def run_script(env: Any, path: str) -> None:
    """As env.SConscript, but a `$` in the path is not expanded."""
    importlib.import_module("SCons.Script.SConscript")._SConscript(env.fs, env.fs.File(path))


def scripts_read() -> list[str]:
    return [node.abspath for node in SCons.Node.SConscriptNodes]


def file_nodes() -> Iterator[Any]:
    """Every file that SCons has been told of or asked about, wherever it lies."""
    pending = list(set(SCons.Node.FS.get_default_fs().Root.values()))
    while pending:
        for name, node in pending.pop().entries.items():
            if not isinstance(node, SCons.Node.FS.Dir):
                yield node
            elif name not in (".", ".."):
                pending.append(node)


def alias(name: str) -> Any:
    """The alias node of that name, with no `$` in it expanded."""
    return SCons.Node.Alias.default_ans.Alias(name)


def named_node(env: Any, name: str) -> Any:
    """The alias, file or folder that a target on the command line names, if it is known yet."""
    try:
        found = SCons.Node.Alias.default_ans.lookup(name)
        return found or env.fs.Entry(name, env.fs.Top, create=0)
    except (SCons.Errors.UserError, TypeError):
        return None


def is_alias(node: Any) -> bool:
    return isinstance(node, SCons.Node.Alias.Alias)


def build_first(node: Any, others: list[Any]) -> None:
    """As env.Requires, but also for an alias or a folder, which it leaves as they are."""
    node.add_prerequisite(others)


def is_current(node: Any) -> bool:
    """Whether this run has built it, or found it up to date."""
    return node.get_state() in (SCons.Node.up_to_date, SCons.Node.executed)


def was_built(node: Any) -> bool:
    return bool(node.get_state() == SCons.Node.executed)


def start_time() -> float:
    return float(SCons.Script.start_time)


def expand(
    env: Any, text: str, more: Mapping[str, Any], as_text: Callable[[Any], str], *, for_key: bool
) -> str:
    """As env.subst, with `more` variables, which may stand in for $SOURCES and $TARGETS."""
    mode = SCons.Subst.SUBST_SIG if for_key else SCons.Subst.SUBST_CMD
    variables = {**env.lvars(), **more, "__env__": env}
    return str(
        SCons.Subst.scons_subst(text, env, mode, None, None, env.gvars(), variables, as_text)
    )


def cache_of(env: Any) -> Any:
    """The environment's CacheDir if one is in use. Asking SCons would set up its C compilers."""
    if not hasattr(env, "_CacheDir_path") and SCons.Defaults._default_env is None:
        return None
    found = env.get_CacheDir()
    return found if found.is_enabled() else None


def cache_is_shown() -> bool:
    return bool(SCons.CacheDir.cache_show)


def cache_is_forced() -> bool:
    return bool(SCons.CacheDir.cache_force)


def added_actions(node: Any) -> tuple[bytes, bool]:
    """The signature of what AddPreAction and AddPostAction gave it, and whether any comes after."""
    executor = node.get_executor()
    if not executor.pre_actions and not executor.post_actions:
        return b"", False
    return bytes(executor.get_contents()), bool(executor.post_actions)


class Judge(Protocol):
    """Decides for a target in place of SCons's database."""

    def is_current(self, node: Any) -> bool: ...

    def explanation(self) -> str: ...

    def was_built(self) -> None: ...

    def folder_digest(self, node: Any) -> str: ...


def hand_to(judge: Judge, node: Any) -> None:
    """Have SCons ask `judge` about this one target, and keep no record or cached copy of it."""
    node.attributes.apertium_judge = judge
    # Otherwise SCons hashes every source once more, to fill in a record that it will not keep.
    node.attributes.keep_targetinfo = True
    _mix_in(_Judged, node)


def judge_of(node: Any) -> Any:
    return getattr(node.attributes, "apertium_judge", None)


def walk_lightly(node: Any, env: Any) -> None:
    """Have SCons walk a folder or an alias with no default environment and no database.

    Setting up the first looks for C and Java compilers, which takes longer than an idle build.
    The second is of no use to our steps. Plain SCons rules still get both.
    """
    if isinstance(node, SCons.Node.FS.Dir) and not node.env:
        node.env_set(env)
        if executor := getattr(node, "executor", None):
            executor.env = executor.env or env
    _mix_in(_Light, node)


def load_tools_for_plain_targets(env: Any) -> None:
    """A plain target's job may set up the default environment while we do so for the next target.

    SCons cannot load a tool on two threads at once, so they are loaded here. The default
    environment itself must wait, since the SConstruct may still ask for one of its own.
    """
    nodes = [named_node(env, name) for name in SCons.Script.COMMAND_LINE_TARGETS]
    if len(nodes) > 1 and not all(isinstance(each, _Light) or is_alias(each) for each in nodes):
        SCons.Script.Environment()


def _lighten(nodes: Iterable[Any], env: Any) -> None:
    for node in nodes:
        if not isinstance(node, SCons.Node.FS.Base) or judge_of(node):
            continue
        node.disambiguate()
        if not node.has_builder():
            node.store_info = 0
        elif node.builder is SCons.Node.FS.get_MkdirBuilder():
            walk_lightly(node, env)
        else:
            SCons.Defaults.DefaultEnvironment()  # Here, before parallel jobs can race to make it.


class _Light:
    __slots__ = ()

    def scan(self: Any) -> None:
        is_new = self.implicit is None
        super().scan()  # type: ignore[misc]
        if is_new and self.has_builder():
            _lighten(self.all_children(scan=False), self.get_build_env())


class _Judged(_Light):
    __slots__ = ()

    def is_up_to_date(self: Any) -> bool:
        return bool(judge_of(self).is_current(self))

    def make_ready(self) -> None:
        """SCons would gather here what its own judge needs."""

    def explain(self: Any) -> str:
        return str(judge_of(self).explanation())

    def prepare(self: Any) -> None:
        """The last good file stays until its replacement is whole."""
        folder = self.dir
        while not folder.exists():  # SCons is about to make it, and needs an environment for that.
            walk_lightly(folder, self.get_build_env())
            folder = folder.dir
        precious, self.precious = self.precious, True
        try:
            super().prepare()  # type: ignore[misc]
        finally:
            self.precious = precious

    def retrieve_from_cache(self) -> bool:
        return False

    def push_to_cache(self) -> bool:
        return False

    def get_csig(self: Any) -> Any:
        if isinstance(self, SCons.Node.FS.Dir):
            return judge_of(self).folder_digest(self)
        return super().get_csig()  # type: ignore[misc]

    def built(self: Any) -> None:
        judge_of(self).was_built()
        super().built()  # type: ignore[misc]

    def visited(self: Any) -> None:
        """A plain rule that reads this file may go by its date."""
        if isinstance(self, SCons.Node.FS.File):
            info = self.get_ninfo()
            info.timestamp, info.size = self.get_timestamp(), self.get_size()


class _Undecided:
    """An Entry becomes a File or a Dir by changing its class, which would drop `_Judged`."""

    __slots__ = ()

    def __setattr__(self, name: str, value: Any) -> None:
        super().__setattr__(name, _class_with(_Judged, value) if name == "__class__" else value)

    def must_be_same(self, kind: type) -> None:
        if kind is not SCons.Node.FS.Entry:
            super().must_be_same(kind)  # type: ignore[misc]


def _mix_in(mixin: type, node: Any) -> None:
    if not isinstance(node, mixin):
        is_entry = isinstance(node, SCons.Node.FS.Entry)
        base: type = node.__class__
        node.__class__ = _class_with(_Undecided if is_entry else mixin, base)


@cache
def _class_with(mixin: type, base: type) -> type:
    return type(base.__name__, (mixin, base), {"__slots__": ()})


def forgive_database_failures(report: Callable[[OSError], None]) -> None:
    """Have SCons's own database call `report`, where it would end in a traceback."""

    def sync(database: Any) -> None:
        try:
            type(database).sync(database)
        except OSError as error:
            error.filename = error.filename or database._file_name
            database._needs_sync = False
            with suppress(OSError):
                os.unlink(database._tmp_name)
            report(error)

    def guard_databases(**options: Any) -> None:
        for database in SCons.SConsign.DB_sync_list:
            if type(database).__module__ == "SCons.dblite":
                database.sync = partial(sync, database)

    # SCons asks each of these to write just before it saves the databases that it has opened.
    SCons.SConsign.sig_files.append(SimpleNamespace(write=guard_databases))


class CacheDir(SCons.CacheDir.CacheDir):  # type: ignore[misc]
    """SCons's cache, for a subclass that reads the folder's settings in its own way."""

    def read_config(self, folder: str) -> dict[str, int]:
        raise NotImplementedError

    def _readconfig(self, path: str) -> None:
        self.config = self.read_config(path)


class FunctionAction(SCons.Action.FunctionAction):  # type: ignore[misc]
    """An action whose signature is only its name, and whose line `describe` gives."""

    def __init__(self, name: str, work: Callable[[], Any], describe: Callable[[], str]) -> None:
        super().__init__(_nothing, {})
        self._name, self._work, self._describe = name, work, describe

    def get_presig(self, target: Any, source: Any, env: Any, executor: Any = None) -> bytes:
        return os.fsencode(self._name)

    def __str__(self) -> str:
        return self._name

    def strfunction(self, target: Any, source: Any, env: Any, executor: Any = None) -> str | None:
        return self._describe() or None

    def execute(self, target: Any, source: Any, env: Any, executor: Any = None) -> Any:
        return self._work()


def _nothing(target: Any, source: Any, env: Any) -> None:
    """SCons wants a function, but `FunctionAction.execute` does the work."""
