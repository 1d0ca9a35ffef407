"""A kind of build step."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from apertium_build.engine.tool_input import Includes
from apertium_build.support.errors import BuildError, did_you_mean

if TYPE_CHECKING:
    from apertium_build.engine.job import Job


class Step(NamedTuple):
    """How to make one kind of file. For the name `CgComp`, users get `env.CgComp` and can
    override `$CGCOMPCOM`, `$CGCOMPCOMSTR` and `$CGCOMPFLAGS`."""

    name: str
    # The line that is printed, or the word before its $TARGET. If empty, `run` prints its own.
    verb: str
    # Shell text, run by bash with pipefail in the package's folder. Options are `$variables`.
    command: str = ""
    # Runs in place of `command`, which it may still start with `job.shell()`.
    run: Callable[[Job], None] | None = None
    # The builder's keyword arguments, with their defaults; and the values that some may take.
    options: Mapping[str, Any] = {}
    choices: Mapping[str, Sequence[Any]] = {}
    # The programs that `run` always starts, given the options. By default, those of `command`.
    # One that it starts only sometimes is noted by `job.shell` or `job.uses`.
    programs: Callable[[Mapping[str, Any]], Sequence[str]] | None = None
    # The fewest and the most sources.
    sources: tuple[int, int | None] = (1, 1)
    # The files that a source includes directly, whether or not they exist.
    includes: Includes | None = None
    # Lines of the tool's output that are not worth showing when it succeeds.
    noise: str = ""
    # Whether the result holds the package's path, and so is of no use in another folder.
    holds_path: bool = False
    # Whether the command is the user's own, in the option `lines`. It then gets its sources as
    # they are, may run any program, and may read anything in its package.
    is_recipe: bool = False
    # Whether an empty .bin, .hfst or .prob is a result, rather than a tool's silent failure.
    may_be_empty: bool = False
    # Whether its target is of no interest to the user, and so is not named when it is retrieved.
    is_hidden: bool = False

    def variable(self, suffix: str) -> str:
        """The name of its COM, COMSTR or FLAGS variable."""
        return self.name.upper() + suffix

    @property
    def line(self) -> str:
        """The default of its COMSTR variable."""
        return self.verb if "$" in self.verb or not self.verb else f"{self.verb} $TARGET"

    def check_use(self, source_count: int, options: Mapping[str, Any]) -> None:
        """Refuse a call of its builder that cannot work."""
        for name, value in options.items():
            if name not in self.options:
                known = f"its options are: {', '.join(self.options) or 'none'}"
                hint = did_you_mean(name, self.options) or known
                raise BuildError(f'env.{self.name} has no option "{name}"', hint)
            if name in self.choices and value not in self.choices[name]:
                raise BuildError(
                    f"env.{self.name} cannot take {name}={value!r}",
                    f"use one of: {', '.join(map(repr, self.choices[name]))}",
                )
        fewest, most = self.sources
        if source_count < fewest or (most is not None and source_count > most):
            counts = sorted({fewest, most or fewest})
            wanted = f"{fewest} or more" if most is None else " to ".join(map(str, counts))
            raise BuildError(
                f"env.{self.name} takes {wanted} source(s), but was given {source_count}",
                "the target comes first, then one source or a list of them",
            )
