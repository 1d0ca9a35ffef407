"""Compiles the C++ core; everything else is declared in pyproject.toml."""

from glob import glob

from pybind11.setup_helpers import ParallelCompile, Pybind11Extension
from setuptools import setup

ParallelCompile().install()

setup(
    ext_modules=[
        Pybind11Extension(
            "apertium_build.fst._core",
            sorted(glob("apertium_build/fst/core/*.cc")),
            depends=sorted(glob("apertium_build/fst/core/*.h")),
            cxx_std=17,
            extra_compile_args=["-O2"],
        )
    ]
)
