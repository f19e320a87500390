"""Builds pystipple for pip, with CMake and the system's libraries."""

import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).parent.resolve()


class BuildWithCMake(build_ext):
    def run(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            settings = [f"-DPython3_EXECUTABLE={sys.executable}", "-DSTIPPLE_PYTHON_DIR=."]
            subprocess.run(["cmake", "-S", ROOT, "-B", folder, *settings], check=True)
            jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL", str(os.cpu_count() or 1))
            subprocess.run(["cmake", "--build", folder, "--target", "pystipple", "--parallel", jobs], check=True)
            place = ["--prefix", os.path.abspath(self.build_lib), "--component", "python", "--strip"]
            subprocess.run(["cmake", "--install", folder, *place], check=True)


setup(
    version=re.findall(r"project\(Stipple VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0],
    packages=[],
    ext_modules=[Extension("pystipple._native", [])],
    cmdclass={"build_ext": BuildWithCMake},
    options={"build": {"build_base": "build-wheel"}},
)
