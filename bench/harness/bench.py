"""The environment of one run: the build under test, the folders, and the packages from npm."""
import json
import shutil
import subprocess
import sys
from pathlib import Path

SOURCE = Path(__file__).resolve().parent.parent
WORKLOADS = SOURCE / "workloads"
BASE_WORKLOADS = ["format", "branch", "rule", "math", "text"]


class Failure(Exception):
    """A program failed, or two of them disagree."""


def workload(name: str) -> Path:
    return WORKLOADS / f"{name}.json"


def output_of(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout.strip()


class Bench:
    def __init__(self, build: Path, baseline: Path | None, peers: bool) -> None:
        self.build = build.resolve()
        self.baseline = baseline.resolve() if baseline else None
        self.peers = peers
        if not (self.build / "bench/eval").exists():
            raise Failure(f"{build} is not a finished build with -Dbench=true; try ./dev bench")
        self.cache = self.build / "bench/cache"
        self.cache.mkdir(exist_ok=True)
        self.output = self.cache / "output"  # of the program that ran last
        version = output_of(self.build / "arrexp", "--version")
        self.versions = {"arrexp": version.removeprefix("arrexp ")}
        self._modules: dict[str, Path | None] = {}

    def note_library(self, name: str) -> None:
        """Notes the version of a C or C++ library, as the build found it."""
        found = json.loads((self.build / "meson-info/intro-dependencies.json").read_bytes())
        self.versions |= {name: each["version"] for each in found if each["name"] == name}

    def modules(self, package: str) -> Path | None:
        """The node_modules folder for a package of package.json; None if it cannot be installed."""
        if package not in self._modules:
            self._modules[package] = modules = self._install(package)
            if modules:
                manifest = json.loads((modules / package / "package.json").read_bytes())
                self.versions["Node.js"] = output_of("node", "--version").lstrip("v")
                self.versions[package] = manifest["version"]
        return self._modules[package]

    def _install(self, package: str) -> Path | None:
        """Each package has its own folder, so that a failed install does not affect the others."""
        if not (shutil.which("node") and shutil.which("npm")):
            return None
        versions = json.loads((SOURCE / "package.json").read_bytes())["dependencies"]
        wanted = f"{package}@{versions[package]}"
        folder = self.cache / "npm" / package
        stamp = folder / "installed"
        if not stamp.exists() or stamp.read_text() != wanted:
            print(f"installing {wanted}", file=sys.stderr)
            folder.mkdir(parents=True, exist_ok=True)
            command = ["npm", "install", "--prefix", str(folder), "--no-package-lock", "--no-audit",
                       "--no-fund", "--ignore-scripts", "--loglevel=error", wanted]
            if subprocess.run(command, stdout=subprocess.DEVNULL, check=False).returncode != 0:
                return None
            stamp.write_text(wanted)
        return folder / "node_modules"
