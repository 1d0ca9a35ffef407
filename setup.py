"""Compiles the C++ core; everything else is declared in pyproject.toml."""

import hashlib
import os
from pathlib import Path

from pybind11.setup_helpers import ParallelCompile, Pybind11Extension, build_ext
from setuptools import setup

SOURCES = sorted(Path("native").glob("*/*.cc"))
HEADERS = sorted(Path("native").glob("*/*.h"))


class BuildWithDigest(build_ext):
    """Puts a digest of the C++ into the module, so that a build's keys need no sources."""

    def build_extension(self, extension):
        digest = hashlib.sha256(b"".join(path.read_bytes() for path in SOURCES + HEADERS))
        header = Path(self.build_temp, "generated", "source_digest.h")
        header.parent.mkdir(parents=True, exist_ok=True)
        header.write_text(f'#define SOURCE_DIGEST "{digest.hexdigest()}"\n')
        extension.include_dirs.append(os.fspath(header.parent))
        super().build_extension(extension)


ParallelCompile().install()

setup(
    cmdclass={"build_ext": BuildWithDigest},
    ext_modules=[
        Pybind11Extension(
            "apertium_build.fst.core",
            list(map(os.fspath, SOURCES)),
            depends=list(map(os.fspath, HEADERS)),
            include_dirs=["native"],
            cxx_std=17,
            extra_compile_args=["-O2"],
        )
    ],
)
