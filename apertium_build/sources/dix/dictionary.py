"""A dictionary that is read once and compiled for any number of directions and variants."""

from __future__ import annotations

import os

from apertium_build import fst
from apertium_build.sources.dix.acx import read_acx
from apertium_build.sources.dix.faults import (
    ERRORS,
    FOREIGN,
    LEFT_TO_LT_COMP,
    WARNINGS,
    Fault,
    Wording,
)
from apertium_build.sources.dix.lt_comp import hand_over, validator_complaint
from apertium_build.sources.dix.parse import parse
from apertium_build.sources.dix.settings import Compiled, Settings
from apertium_build.support.errors import BuildError, StrPath


def load(path: StrPath) -> Dictionary:
    """Read a .dix. Only a file that is not XML fails here; `compile` reports all other faults."""
    return Dictionary(parse(path), path)


class Dictionary:
    """It never changes, and the work on it releases the GIL, so threads may share it."""

    def __init__(self, parsed: fst.ParsedDix, path: StrPath) -> None:
        self.parsed = parsed
        self.path = path
        self._faults = [Fault(*row) for row in parsed.faults]

    def compile(self, settings: Settings) -> Compiled:
        """The bytes that lt-comp writes. What is not implemented here, lt-comp itself does."""
        settings.check()
        if declarations := [fault for fault in self._faults if fault.code == "declarations"]:
            # Names may be entities, so what seems a fault need not be one.
            found = [*self._faults, *map(Fault._make, self.parsed.latent_faults)]
            self._refuse_errors([fault for fault in found if fault.code == "entity"])
            return self._hand_over(settings, declarations, validate=True)
        if settings.direction == "u" or settings.debug or settings.jobs:
            self._refuse_errors(self._faults)
            return self._hand_over(settings, self._faults)

        forward = settings.direction == "lr"
        transducer, rows = self.parsed.compile(
            forward,
            os.fsencode(settings.alt),
            os.fsencode(settings.var),
            os.fsencode(settings.var_right if forward else settings.var_left),
            settings.keep_boundaries,
            read_acx(settings.acx) if settings.acx and forward else {},
        )
        faults = [*self._faults, *map(Fault._make, rows)]
        if any(fault.code == "separable" for fault in faults):
            faults = [fault for fault in faults if fault.code != "separable-only"]
        if any(fault.code == "unknown-element" for fault in faults):
            # The element may be what fills the side.
            faults = [fault for fault in faults if fault.code not in ("empty-side", "bad-pair")]
        self._refuse_errors(faults)
        if any(fault.code in LEFT_TO_LT_COMP for fault in faults):
            return self._hand_over(settings, faults)
        warnings = Wording(self.parsed, self.path).problems(faults)
        return Compiled(fst.write_binary(transducer), transducer.sections, warnings)

    def _refuse_errors(self, faults: list[Fault]) -> None:
        if any(fault.code in ERRORS for fault in faults):
            raise self._error(faults)

    def _error(self, faults: list[Fault]) -> BuildError:
        errors = [fault for fault in faults if fault.code in ERRORS or fault.code in FOREIGN]
        return BuildError.of(Wording(self.parsed, self.path).problems(errors))

    def _hand_over(
        self, settings: Settings, faults: list[Fault], *, validate: bool = False
    ) -> Compiled:
        foreign = any(fault.code in FOREIGN for fault in faults)
        if (foreign or validate) and (complaint := validator_complaint(self.path, settings)):
            raise self._error(faults) if foreign else complaint
        reason = next((fault for fault in faults if fault.code in LEFT_TO_LT_COMP), None)
        if reason is None:
            compiled = hand_over(self.path, settings)
        else:
            what = LEFT_TO_LT_COMP[reason.code].format(reason.subject)
            compiled = hand_over(self.path, settings, what, reason.line)
        warnings = (fault for fault in faults if fault.code in WARNINGS)
        compiled.problems.extend(Wording(self.parsed, self.path).problems(warnings))
        return compiled
