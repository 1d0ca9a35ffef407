"""Compiles the C++ core; everything else is declared in pyproject.toml."""

import hashlib
from pathlib import Path

import pybind11
from pybind11.setup_helpers import ParallelCompile, Pybind11Extension, build_ext
from setuptools import setup

SOURCES = sorted(Path("native").glob("*/*.cc"))
HEADERS = sorted(Path("native").glob("*/*.h"))


class BuildCore(build_ext):
    def build_extension(self, extension):
        """Compile each folder as one unit, since a small file's time goes mostly on its headers."""
        generated = Path("build", "units")  # A fixed place, so that ccache knows them again.
        generated.mkdir(parents=True, exist_ok=True)
        units = {}
        for path in SOURCES:
            name = f"{path.parent.name}.cc"
            units[name] = units.get(name, "") + f'#include "{path.parent.name}/{path.name}"\n'
        # A build's keys hold this digest, and so need no C++ sources at run time.
        digest = hashlib.sha256(b"".join(path.read_bytes() for path in SOURCES + HEADERS))
        units["digest.cc"] = f'const char* source_digest() {{ return "{digest.hexdigest()}"; }}\n'
        for name, text in units.items():
            (generated / name).write_text(text)
        # pip puts pybind11 in a new folder for each build.
        headers = generated / "include"
        headers.unlink(missing_ok=True)
        headers.symlink_to(pybind11.get_include())
        extension.include_dirs.append(str(headers))
        extension.sources = [str(generated / name) for name in units]
        super().build_extension(extension)


def manual():
    """The man pages and completions, if tools/wheels or the release workflow has written them."""
    files = filter(Path.is_file, sorted(Path("build/share").rglob("*")))
    return [(str(path.parent.relative_to("build")), [str(path)]) for path in files]


ParallelCompile().install()

setup(
    cmdclass={"build_ext": BuildCore},
    data_files=manual(),
    ext_modules=[
        Pybind11Extension(
            "apertium_build.fst.core",
            list(map(str, SOURCES)),
            include_dirs=["native"],
            include_pybind11=False,
            cxx_std=17,
            extra_compile_args=["-O2"],
        )
    ],
)
