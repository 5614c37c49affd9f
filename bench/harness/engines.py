"""How arrexp and each peer are run on a workload."""
import shutil
import tomllib
from pathlib import Path

from .bench import SOURCE, WORKLOADS, Bench, output_of, workload
from .measure import Contestant

SPELLINGS = tomllib.loads((WORKLOADS / "peers.toml").read_text(encoding="utf-8"))
SECONDS = "0.15"  # how long a program that times itself measures, in each run

ARREXP, BASELINE, JQ, DUCKDB = "arrexp", "baseline", "jq", "DuckDB"
DOM, ON_DEMAND, FLOOR = "simdjson DOM", "simdjson On-Demand", "wc -l"
JSON_LOGIC, MAPLIBRE, INTL = "json-logic-engine", "MapLibre", "Intl.NumberFormat"


def builds(bench: Bench) -> dict[str, Path]:
    return {ARREXP: bench.build} | ({BASELINE: bench.baseline} if bench.baseline else {})


def arrexp(build: Path, name: str, *arguments: str | Path) -> list[str | Path]:
    """The command line that runs a workload. Strings are printed bare, as the peers print them."""
    return [build / "arrexp", "--raw", workload(name), *arguments]


def jq(bench: Bench, program: str, data: Path) -> Contestant:
    path = shutil.which("jq")
    if not path:
        return Contestant(JQ, [])
    bench.versions["jq"] = output_of(path, "--version").removeprefix("jq-")
    return Contestant(JQ, [path, "--raw-output", "--compact-output", program, data])


def node(bench: Bench, name: str, package: str, script: str, *arguments: str | Path) -> Contestant:
    modules = bench.modules(package)
    if not modules:
        return Contestant(name, [])
    return Contestant(name, ["node", SOURCE / "peers" / script, *arguments],
                      environment={"NODE_PATH": str(modules)}, times_itself=True)


def intl(bench: Bench, spelling: str, records: Path) -> Contestant:
    if not shutil.which("node"):
        return Contestant(INTL, [])
    bench.versions["Node.js"] = output_of("node", "--version").lstrip("v")
    return Contestant(INTL, ["node", SOURCE / "peers/evaluate.js", "intl", spelling, records,
                             SECONDS], times_itself=True)


def on_stream(bench: Bench, name: str, data: Path) -> list[Contestant]:
    """arrexp, then the peers that can run a workload over JSON Lines, all on one thread."""
    contestants = [Contestant(label, arrexp(build, name, "-j1", data))
                   for label, build in builds(bench).items()]
    if bench.peers:
        spelling = SPELLINGS[name]
        if "duckdb" in spelling:
            contestants.append(node(bench, DUCKDB, "@duckdb/node-api", "duckdb.js",
                                    spelling["duckdb"], spelling["columns"], data, bench.output))
        contestants.append(jq(bench, spelling["jq"], data))
    return contestants


def hand_written(bench: Bench, data: Path) -> list[Contestant]:
    """Hand-written programs that evaluate only rule.json, and the cost of just reading the file."""
    bench.note_library("simdjson")
    bench.note_library("libcjson")
    simdjson = bench.build / "bench/simdjson-rule"
    return [
        Contestant("cJSON loop", [bench.build / "bench/cjson-rule"], data),
        *(Contestant(label, [simdjson, mode] if simdjson.exists() else [], data)
          for label, mode in [(DOM, "dom"), (ON_DEMAND, "ondemand")]),
        Contestant(FLOOR, ["wc", "-l"], data, gives_results=False),
    ]


def evaluator(label: str, build: Path, expression: Path, records: Path) -> Contestant:
    return Contestant(label, [build / "bench/eval", expression, records, SECONDS],
                      times_itself=True)


def in_process(bench: Bench, name: str, records: Path) -> list[Contestant]:
    """arrexp, then the peers that can evaluate a workload on records prepared beforehand."""
    contestants = [evaluator(label, build, workload(name), records)
                   for label, build in builds(bench).items()]
    for label, package in [(JSON_LOGIC, "json-logic-engine"),
                           (MAPLIBRE, "@maplibre/maplibre-gl-style-spec")]:
        engine = label.lower()
        if bench.peers and engine in SPELLINGS[name]:
            contestants.append(node(bench, label, package, "evaluate.js", engine,
                                    SPELLINGS[name][engine], records, SECONDS))
    return contestants
