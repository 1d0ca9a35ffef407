"""Transducers: file formats, minimising and trimming. Private to apertium-build."""

from apertium_build.fst._core import Transducer
from apertium_build.fst._files import load, save

__all__ = ["Transducer", "load", "save"]
