"""Build the compiled kernel.  Everything else is in pyproject.toml."""

import os
import tempfile
from glob import glob

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

KERNEL = "sage_deodhar/kernel"
# With hidden symbols, extensions share no variable by accident, as they would under g++ and not under clang.
FLAGS = ["-std=c++17", "-O3", "-g0", "-pthread", "-fvisibility=hidden"]


class BuildKernel(build_ext):
    """Say so plainly when there is no C++ compiler, and leave the source folder usable."""

    def run(self) -> None:
        # Each compiler takes up to 0.8 GB, so two are as many as a small machine bears.
        self.parallel = self.parallel or min(os.cpu_count() or 1, 2)
        super().run()
        # A Sage that starts in this folder imports the source, not the installed copy.
        if not self.inplace:
            self.copy_extensions_to_source()

    def build_extensions(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            source = os.path.join(folder, "probe.cpp")
            with open(source, "w") as file:
                file.write("#include <Python.h>\n#include <optional>\nstd::optional<int> probe;\n")
            try:
                self.compiler.compile([source], output_dir=folder, extra_postargs=FLAGS)
            except Exception as error:
                raise SystemExit(
                    "sage_deodhar needs a C++17 compiler and Python's headers, and they did not work "
                    f"({error}). On Debian or Ubuntu: apt install g++ python3-dev. On macOS: xcode-select --install."
                ) from error
        super().build_extensions()


extensions = [
    Extension(
        source.removesuffix(".pyx").replace("/", "."),
        [source],
        depends=sorted(glob(f"{KERNEL}/**/*.hpp", recursive=True)),
        include_dirs=[KERNEL],
        language="c++",
        extra_compile_args=FLAGS,
        extra_link_args=["-pthread"],
    )
    for source in sorted(glob(f"{KERNEL}/**/*.pyx", recursive=True))
]

modules = cythonize(extensions, language_level=3, compiler_directives={"auto_pickle": False}, build_dir="build/cython")
# Cython copies the headers, and for clang `#pragma once` does not cover a copy.
for copy in glob("build/cython/**/*.hpp", recursive=True):
    os.remove(copy)

setup(license="GPL-2.0-or-later", ext_modules=modules, cmdclass={"build_ext": BuildKernel})
