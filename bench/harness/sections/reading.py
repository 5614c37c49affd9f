"""Times other ways of reading records, and the narrower SIMD scanners."""
import json
import platform
import random
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from .. import data, engines
from ..bench import SOURCE, Bench
from ..engines import ARREXP, BASELINE, DUCKDB, ON_DEMAND
from ..measure import Contestant, race
from ..table import Table, Target
from .streams import SHAPES

TWICE = {BASELINE: Target("at least", 2)}

# Each narrower scanner: its name, its -Dvector_bits, and simdjson's name for the same instructions.
NARROWER = [("AVX2", "256", "haswell"), ("portable", "0", "fallback")]


def shuffled(bench: Bench, lines: Path) -> Path:
    def make() -> bytes:
        rng = random.Random(1)
        members = (list(json.loads(line).items()) for line in lines.read_bytes().splitlines())
        return "".join(json.dumps(dict(rng.sample(each, len(each))), ensure_ascii=False,
                                  separators=(",", ":")) + "\n" for each in members).encode()

    return data.cached(bench, f"{lines.stem}-shuffled.jsonl", make)


def without_jq(bench: Bench, name: str, lines: Path) -> list[Contestant]:
    return [each for each in engines.on_stream(bench, name, lines) if each.name != engines.JQ]


def kinds(bench: Bench) -> Iterator[Table]:
    lines = data.events(bench)
    table = Table("Other streams, one thread",
                  f"{data.EVENTS:,} records each. The baseline's targets are for release 1.0.0. "
                  "The web log is nested, with optional keys, nulls and escapes.")
    cases: list[tuple[str, str, Path, dict[str, Target]]] = [
        ("reshape", "reshape", lines, TWICE),
        ('`["data"]`', "whole", lines, TWICE),
        ("web log", "weblog", data.generated(bench, "weblog", data.EVENTS), {}),
        ("rule, keys shuffled", "rule", shuffled(bench, lines),
         {BASELINE: Target("at least", 1 / 1.1)})]
    for case, name, source, targets in cases:
        table.add(case, race(bench, case, without_jq(bench, name, source)), targets)
    yield table


def narrow_build(bench: Bench, bits: str) -> Path:
    build = bench.cache / f"vector-bits-{bits}"
    print(f"building {build.name}", file=sys.stderr)
    if not (build / "build.ninja").exists():
        subprocess.run(["meson", "setup", build, SOURCE.parent, f"-Dvector_bits={bits}",
                        "-Dtests=disabled", "-Dbench=true"], check=True, stdout=subprocess.DEVNULL)
    subprocess.run(["ninja", "-C", build], check=True, stdout=subprocess.DEVNULL)
    return build


def paths(bench: Bench) -> Iterator[Table]:
    table = Table("Vector paths",
                  "Streams on one thread, by builds that may use no more than AVX2, or no vector "
                  "path. simdjson is held to the same; DuckDB chooses for itself.")
    lines = data.events(bench)
    cases = [(name, lines) for name in ["rule", "reshape", "whole"]]
    if modules := bench.modules("vega-datasets"):
        cases += [(name, data.repeated(bench, modules / "vega-datasets/data" / file, times, spaced))
                  for name, file, times, spaced in SHAPES]
    narrower = NARROWER if platform.machine() == "x86_64" else []
    builds = [(label, narrow_build(bench, bits), theirs) for label, bits, theirs in narrower]
    for name, source in cases:
        contestants = [each for each in without_jq(bench, name, source)
                       if each.name in [ARREXP, DUCKDB]]
        for label, build, theirs in builds:
            contestants.append(Contestant(f"{ARREXP}, {label}",
                                          engines.arrexp(build, name, "-j1", source)))
            if name == "rule" and bench.peers and (peer := build / "bench/simdjson-rule").exists():
                contestants.append(Contestant(f"{ON_DEMAND}, {label}", [peer, "ondemand"], source,
                                              {"SIMDJSON_FORCE_IMPLEMENTATION": theirs}))
        table.add(name, race(bench, name, contestants))
    yield table
