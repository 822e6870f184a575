"""Compiles the machines' inner loops. Without a C compiler, their source runs instead."""

import compileall
import gc
import runpy
import sys
import threading
from pathlib import Path

from Cython.Build import cythonize
from Cython.Compiler.Options import get_directive_defaults
from setuptools import Extension, find_packages, setup
from setuptools.command.build_ext import build_ext

COMPILED = runpy.run_path("bfcalc/core/compiled.py")
CALCULI = [str(each.parent) for each in sorted(Path("bfcalc/calculi").glob("*/calculus.py"))]

# A compiled module takes all its C types from its .pxd, and makes none of Python's checks.
DIRECTIVES = {
    "language_level": 3,
    "annotation_typing": False,
    "boundscheck": False,
    "wraparound": False,
    "initializedcheck": False,
    "cdivision": True,
    "auto_pickle": False,  # so that the source can read what the compiled classes pickle
    "binding": False,  # plain built-in functions take far less C
}
# Frees a long chain of objects with no deep recursion. Cython takes it only here or as a decorator.
get_directive_defaults()["trashcan"] = True

# Vectorising is off because a node written by one vector store is slow to read back cell by cell.
C_FLAGS = ["-g0", "-fno-wrapv", "-fno-tree-vectorize"]
# The reducers gain about a tenth from the higher level. The rest would only take longer to compile.
REDUCERS = ("reducer", "substitution")
FOR_REDUCERS = ["-O3", "-finline-limit=1000"]
FOR_THE_REST = ["-O2", "--param=max-inline-insns-single=500"]


class StampedBuild(build_ext):
    """Leaves a digest of the sources beside the modules, so that a stale build is noticed."""

    _cython = threading.Lock()  # it takes one module at a time, while the C compiler takes others

    def run(self) -> None:
        gc.disable()  # looking for garbage would double the time that Cython takes
        modules = [Path(self.get_ext_fullpath(each.name)) for each in self.extensions]
        stamps = {
            package: Path("" if self.inplace else self.build_lib, package, COMPILED["STAMP"])
            for package in filter(COMPILED["compilable"], CALCULI)
        }
        for built in (*modules, *stamps.values()):
            built.unlink(missing_ok=True)
        self.force, self.parallel = True, True
        super().run()
        if all(module.exists() for module in modules):
            for package, stamp in stamps.items():
                stamp.write_text(COMPILED["digest"](package))
        if self.editable_mode:  # as pip does for a wheel, so that start-up is as quick
            compileall.compile_dir("bfcalc", quiet=1)

    def build_extension(self, module: Extension) -> None:
        with self._cython:
            (in_c,) = cythonize(
                Extension(module.name, module.sources),
                build_dir="build/cython",
                force=True,
                compile_time_env=constants(Path(module.sources[0])),
                compiler_directives=DIRECTIVES,
            )
        module.sources = in_c.sources
        if sys.platform != "win32":
            level = FOR_REDUCERS if module.name.endswith(REDUCERS) else FOR_THE_REST
            module.extra_compile_args = [*C_FLAGS, *level]
        super().build_extension(module)


def constants(source: Path) -> dict[str, int]:
    """Those of an encoding.py beside the module. Cython writes them in as literals."""
    encoding = source.with_name("encoding.py")
    if not encoding.with_suffix(".pxd").exists():
        return {}
    return {name: value for name, value in runpy.run_path(str(encoding)).items() if name.isupper()}


setup(
    packages=[*find_packages(include=["bfcalc*"]), "bfcalc.grammar", "bfcalc.prelude"],
    package_dir={"bfcalc": "bfcalc", "bfcalc.grammar": "grammar", "bfcalc.prelude": "prelude"},
    ext_modules=[
        Extension(".".join(Path(module).parts), [f"{module}.py"], optional=True)
        for package in CALCULI
        for module in COMPILED["compilable"](package)
    ],
    cmdclass={"build_ext": StampedBuild},
)
