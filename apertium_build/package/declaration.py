"""Checking the arguments of `Language` and `Pair`."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from apertium_build.package.model import Package, is_language_code
from apertium_build.package.modes import stays_inside
from apertium_build.package.variants import read_variants
from apertium_build.package.versions import is_version
from apertium_build.support.errors import BuildError, did_you_mean

_CHOICES = {
    "compiler": ("builtin", "lttoolbox", "hfst", "apertium"),
    "trim": ("exact", "lttoolbox", False),
}
_LISTS = ("extra", "keep", "on_request", "broken_modes", "silence", "used_by")
_TEXTS = ("description", "maintainer", "license", "homepage")
_SETTINGS = (*_CHOICES, "variants", *_LISTS, *_TEXTS)
_FOR_PAIRS_ONLY = ("trim", "keep")
_FOR_LANGUAGES_ONLY = ("used_by",)


def declared_package(
    method: str, code: Any, version: Any, root: Path, settings: dict[str, Any]
) -> Package:
    """The package that `env.<method>(code, version=..., **settings)` declares."""
    is_pair = method == "Pair"
    example = f'write env.{method}("{"afr-nld" if is_pair else "afr"}", version="0.1.0")'
    codes = code.split("-") if isinstance(code, str) else []
    if len(codes) != 1 + is_pair or "apertium" in codes or not all(map(is_language_code, codes)):
        wanted = "two language codes joined by -" if is_pair else "a language code"
        raise BuildError(f"env.{method} takes {wanted}, not {code!r}", example)
    if not isinstance(version, str):
        raise BuildError(f"env.{method} needs a version, in quotes", example)
    if not is_version(version):
        hint = "start it with a digit, and use only letters, digits and . + ~ -"
        raise BuildError(f"{version!r} is not a version", hint)
    known = [n for n in _SETTINGS if n not in (_FOR_LANGUAGES_ONLY if is_pair else _FOR_PAIRS_ONLY)]
    for name in settings.keys() - known:
        listed = ["version", "requires", *known]
        hint = did_you_mean(name, listed) or f"it takes: {', '.join(listed)}"
        raise BuildError(f'env.{method} has no argument "{name}"', hint)
    variants = read_variants(settings.get("variants", ()), codes)
    checked = {name: _checked(name, each) for name, each in settings.items() if name != "variants"}
    return Package(code, version, root, variants=variants, **checked)


def _checked(name: str, value: Any) -> Any:
    if name in _CHOICES:
        if value not in _CHOICES[name]:
            hint = f"use one of: {', '.join(map(repr, _CHOICES[name]))}"
            raise BuildError(f"{name} cannot be {value!r}", hint)
        return value
    if name in _TEXTS:
        if not isinstance(value, str | None):
            raise BuildError(f"{name} must be text", f'write {name}="..."')
        return value
    items = [value] if isinstance(value, str) else value
    if not isinstance(items, list | tuple) or not all(isinstance(each, str) for each in items):
        raise BuildError(f"{name} must be a list of names", f'write {name}=["one", "another"]')
    if name in ("extra", "on_request"):
        for each in (each for each in items if not stays_inside(each)):
            raise BuildError(
                f'"{each}" in {name} is outside the package', "copy it into the package"
            )
    return tuple(items)
