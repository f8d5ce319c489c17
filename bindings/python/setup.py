"""Builds the C library of the checkout into the package."""

import subprocess
from pathlib import Path
from xml.etree import ElementTree

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:
    from wheel.bdist_wheel import bdist_wheel

CHECKOUT = Path(__file__).resolve().parents[2]


class BuildWithLibrary(build_py):
    def run(self) -> None:
        super().run()
        package = Path(__file__).parent if getattr(self, "editable_mode", False) else Path(self.build_lib)
        subprocess.run([CHECKOUT / "src/Dealias.Native/build", package / "dealias/lib"], check=True)


class ForOnePlatform(Distribution):
    def has_ext_modules(self) -> bool:
        return True


class WheelForAnyPython(bdist_wheel):
    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2]


setup(
    version=ElementTree.parse(CHECKOUT / "Directory.Build.props").findtext(".//Version"),
    distclass=ForOnePlatform,
    cmdclass={"build_py": BuildWithLibrary, "bdist_wheel": WheelForAnyPython},
)
