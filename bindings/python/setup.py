"""Makes the wheel. Meson builds the extension module, with the library inside it.

$ARREXP_BUILD_DIR may name the build directory, so that other packages can share its objects.
"""
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parents[2]
MODULE = "bindings/python/arrexp/_native.abi3.so"


def run(*command: str | Path) -> None:
    if not shutil.which(command[0]):
        sys.exit(f"building arrexp needs {command[0]}; docs/python.md lists the packages")
    subprocess.run(command, check=True)


class BuildWithMeson(build_ext):  # type: ignore[misc]
    def build_extension(self, extension: Extension) -> None:
        target = Path(self.get_ext_fullpath(extension.name))
        target.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory() as scratch:
            build = Path(os.environ.get("ARREXP_BUILD_DIR", scratch))
            if not (build / "build.ninja").exists():
                run("meson", "setup", build, ROOT, f"-Dpython={sys.executable}", "-Dcli=false")
            run("ninja", "-C", build, MODULE)
            shutil.copy(build / MODULE, target)
            run(ROOT / "packaging/write-notices", target, target.with_name("NOTICES"))


setup(
    version=re.findall(r"\bversion: '(.*?)'", (ROOT / "meson.build").read_text("utf-8"))[0],
    ext_modules=[Extension("arrexp._native", [], py_limited_api=True)],
    cmdclass={"build_ext": BuildWithMeson},
    options={"bdist_wheel": {"py_limited_api": "cp311"}},
)
