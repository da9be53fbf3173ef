"""Lets CMake build the extension and the program for pip. The rest is in pyproject.toml."""
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.install_scripts import install_scripts

ROOT = Path(__file__).resolve().parent


def require_tool(names: list[str], debian_package: str) -> None:
    if not any(shutil.which(name) for name in names):
        sys.exit(f"atomopt needs {names[0]}. On Debian and Ubuntu, install the package {debian_package}.")


class BuildWithCMake(build_ext):
    def build_extension(self, extension: Extension) -> None:
        require_tool(["cmake"], "cmake")
        require_tool(["c++", "g++", "clang++", os.environ.get("CXX", "c++")], "g++")
        require_tool(["ninja", "make"], "ninja-build")
        options = ["-DATOMOPT_BUILD_PYTHON=ON", f"-DPython_EXECUTABLE={sys.executable}"]
        if shutil.which("ninja") and not Path(self.build_temp, "Makefile").exists():
            options += ["-G", "Ninja"]
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL", str(os.cpu_count() or 1))
        for words in (
            ["-S", str(ROOT), "-B", self.build_temp, *options, *shlex.split(os.environ.get("CMAKE_ARGS", ""))],
            ["--build", self.build_temp, "--parallel", jobs],
        ):
            if subprocess.run(["cmake", *words], check=False).returncode != 0:
                sys.exit("CMake failed, and says why above. cmake/packages.txt lists the packages of the build.")
        target = Path(self.get_ext_fullpath(extension.name))
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(Path(self.build_temp, "python", "atomopt", target.name), target)


class InstallProgram(install_scripts):
    """The command is the compiled program itself, which starts far faster than Python."""

    def run(self) -> None:
        super().run()
        self.mkpath(self.install_dir)
        program = Path(self.get_finalized_command("build_ext").build_temp, "atomopt")
        self.outfiles.append(shutil.copy(program, self.install_dir))


setup(
    version=re.findall(r"project\(atomopt VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0],
    ext_modules=[Extension("atomopt._native", sources=[])],
    cmdclass={"build_ext": BuildWithCMake, "install_scripts": InstallProgram},
    # The folder `build` belongs to CMake.
    options={"build": {"build_base": "build-python"}},
)
