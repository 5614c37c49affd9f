"""The benchmark's data files. Each is generated once and cached in the build directory."""
import json
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

from .bench import WORKLOADS, Bench

EVENTS = 500_000
PREPARED = 4096
BASKET = 20  # the number of items in a typical order


def cached(bench: Bench, name: str, make: Callable[[], bytes]) -> Path:
    path = bench.cache / name
    if not path.exists():
        print(f"making {name}", file=sys.stderr)
        partial = bench.cache / "partial"
        partial.write_bytes(make())
        partial.rename(path)
    return path


def generated(bench: Bench, kind: str, *counts: int) -> Path:
    """The JSON Lines that workloads/KIND.py prints."""
    words = [str(count) for count in counts]
    command = [sys.executable, str(WORKLOADS / f"{kind}.py"), *words]
    return cached(bench, f"{kind}-{'x'.join(words)}.jsonl",
                  lambda: subprocess.check_output(command))


def events(bench: Bench, count: int = EVENTS) -> Path:
    return generated(bench, "events", count)


def orders(bench: Bench, count: int, items: int = BASKET) -> Path:
    return generated(bench, "orders", count, items)


def as_array(bench: Bench, lines: Path) -> Path:
    """The records of a JSON Lines file as one array."""
    return cached(bench, f"{lines.stem}.json",
                  lambda: b"[" + b",".join(lines.read_bytes().splitlines()) + b"]")


def repeated(bench: Bench, source: Path, times: int, spaced: bool) -> Path:
    """Repeats the elements of an array, or the features of GeoJSON, as JSON Lines."""
    def make() -> bytes:
        whole = json.loads(source.read_bytes())
        separators = (", ", ": ") if spaced else (",", ":")
        lines = [json.dumps(record, ensure_ascii=False, separators=separators) + "\n"
                 for record in (whole if isinstance(whole, list) else whole["features"])]
        return "".join(lines).encode() * times

    return cached(bench, f"{source.stem}-x{times}.jsonl", make)


def megabytes(path: Path) -> str:
    return f"{path.stat().st_size / 1e6:.0f} MB"
