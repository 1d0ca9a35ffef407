"""A dictionary that is read once and compiled for any number of directions and variants."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import suppress

from apertium_build import fst
from apertium_build.sources.dix.acx import read_acx
from apertium_build.sources.dix.faults import (
    ERRORS,
    LEFT_TO_LT_COMP,
    WARNINGS,
    Wording,
)
from apertium_build.sources.dix.lt_comp import hand_over, is_known_attribute, validator_warnings
from apertium_build.sources.dix.parse import parse
from apertium_build.sources.dix.settings import Compiled, Settings
from apertium_build.sources.fault import Fault
from apertium_build.support.errors import BuildError, Problem, StrPath


def load(path: StrPath) -> Dictionary:
    """Read a .dix. Only a file that is not XML fails here; `compile` reports all other faults."""
    return Dictionary(parse(path), path)


class Dictionary:
    """It never changes, and the work on it releases the GIL, so threads may share it."""

    def __init__(self, parsed: fst.ParsedDix, path: StrPath) -> None:
        self.parsed = parsed
        self.path = path
        self._faults = list(map(Fault._make, parsed.faults))
        self._in_entries = set(map(Fault._make, parsed.latent_faults))

    def compile(self, settings: Settings) -> Compiled:
        """The bytes that lt-comp writes. What is not implemented here, lt-comp itself does.

        Only what lt-comp refuses is an error. What just the validator refuses is a warning.
        """
        settings.check()
        if declarations := _with_code(self._faults, "declarations"):
            # Names may be entities, so what seems a fault need not be one.
            self._refuse(_with_code([*self._faults, *self._in_entries], "entity"))
            compiled = self._hand_over(settings, declarations)
            compiled.problems.extend(validator_warnings(self.path, settings))
            return compiled
        errors = [f for f in self._faults if f.code in ERRORS and f not in self._in_entries]
        if _with_code(self._faults, "misplaced-part"):
            # We did not read that part, which may define the tags and paradigms of others.
            self._refuse(errors)
            return self._hand_over(settings, _without_code(self._faults, "undefined-tag"))
        if settings.direction == "u" or settings.debug or settings.jobs:
            self._refuse(errors)
            return self._hand_over(settings, self._faults)

        transducer, found = self._compile_in_core(settings)
        errors += (fault for fault in found if fault.code in ERRORS)
        faults = [*self._faults, *found, *self._new_attributes(settings)]
        if _with_code(errors, "unknown-element"):
            # A newer lt-comp may know the element, and it may be what the <p> lacks.
            errors = _without_code(errors, "bad-pair")
            if not _without_code(errors, "unknown-element"):
                with suppress(BuildError):
                    return self._hand_over(settings, errors + faults)
        self._refuse(errors)
        # An unknown element that is no error stands in an entry that is left out.
        if any(f.code in LEFT_TO_LT_COMP and f.code != "unknown-element" for f in faults):
            return self._hand_over(settings, sorted(faults, key=lambda f: f.code in ERRORS))
        return Compiled(fst.write_binary(transducer), transducer.sections, self._warnings(faults))

    def _compile_in_core(self, settings: Settings) -> tuple[fst.Transducer, list[Fault]]:
        forward = settings.direction == "lr"
        transducer, rows = self.parsed.compile(
            forward,
            os.fsencode(settings.alt),
            os.fsencode(settings.var),
            os.fsencode(settings.var_right if forward else settings.var_left),
            settings.keep_boundaries,
            read_acx(settings.acx) if settings.acx and forward else {},
        )
        found = list(map(Fault._make, rows))
        if _with_code(self._faults, "separable"):
            found = _without_code(found, "separable-only")
        return transducer, found

    def _new_attributes(self, settings: Settings) -> Iterator[Fault]:
        """Those unknown here that the installed lttoolbox, being newer, gives a meaning."""
        unknown = _with_code(self._faults, "unknown-attribute")
        for fault in {(each.subject, each.context): each for each in reversed(unknown)}.values():
            if is_known_attribute(fault.context, fault.subject, settings):
                yield fault._replace(code="new-attribute")

    def _refuse(self, errors: list[Fault]) -> None:
        if errors:
            raise BuildError.of(Wording(self.parsed, self.path).errors(errors))

    def _warnings(self, faults: list[Fault]) -> list[Problem]:
        known = {(fault.subject, fault.context) for fault in _with_code(faults, "new-attribute")}
        return Wording(self.parsed, self.path).warnings(
            fault
            for fault in faults
            if (fault.code in ERRORS or fault.code in WARNINGS)
            and (fault.subject, fault.context) not in known
        )

    def _hand_over(self, settings: Settings, faults: list[Fault]) -> Compiled:
        """The notice gives the first of `faults` that only lt-comp can compile as the reason."""
        reason = next((fault for fault in faults if fault.code in LEFT_TO_LT_COMP), None)
        what = LEFT_TO_LT_COMP[reason.code].format(reason.subject) if reason else ""
        try:
            compiled = hand_over(self.path, settings, what, reason.line if reason else None)
        except BuildError as error:
            # Our own findings have exact lines, and are likely to hold the cause.
            error.problems += self._warnings(faults)
            raise
        compiled.problems.extend(self._warnings(faults))
        return compiled


def _with_code(faults: list[Fault], code: str) -> list[Fault]:
    return [fault for fault in faults if fault.code == code]


def _without_code(faults: list[Fault], *codes: str) -> list[Fault]:
    return [fault for fault in faults if fault.code not in codes]
