"""Times JSONLogic rules against the same array expressions, and against other JSONLogic engines."""
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from .. import data, engines
from ..bench import WORKLOADS, Bench, workload
from ..engines import ARREXP, JSON_LOGIC, SECONDS
from ..measure import Contestant, race
from ..table import Table, Target

NAMES = ["branch", "rule", "math"]
STRICT, LENIENT = "JSONLogic", "JSONLogic, lenient"
PEERS = {JSON_LOGIC: "json-logic-engine", "json-logic-js": "json-logic-js",
         "datalogic, WebAssembly": "@goplasmatic/datalogic"}


def rule(name: str) -> Path:
    return WORKLOADS / f"{name}.jsonlogic"


def spellings(bench: Bench) -> Table:
    table = Table("JSONLogic beside array expressions",
                  f"Evaluation alone: the time for one of {data.PREPARED:,} events, in slots.")
    records = data.as_array(bench, data.events(bench, data.PREPARED))
    for name in NAMES:
        strict = engines.evaluator(STRICT, bench.build, rule(name), records)
        contestants = [engines.evaluator("array", bench.build, workload(name), records), strict,
                       replace(strict, name=LENIENT, environment={"ARREXP_BENCH_LENIENT": "1"})]
        table.add(name, race(bench, name, contestants, rounds=10),
                  dict.fromkeys([STRICT, LENIENT], Target("at most", 1.25)))
    return table


def from_text(bench: Bench) -> Table:
    table = Table("JSONLogic from JSON text",
                  f"The time from the text of one of {data.PREPARED:,} events to its result, with "
                  "the same rule in each engine. The peers run on a warm JIT; the first two call "
                  "JSON.parse, and json-logic-engine is in compiled mode.")
    lines = data.events(bench, data.PREPARED)
    for name in NAMES:
        contestants = [Contestant(ARREXP, [bench.build / "bench/text", rule(name), lines, SECONDS],
                                  times_itself=True)]
        if bench.peers:
            contestants += [engines.node(bench, label, package, "jsonlogic.js", package, rule(name),
                                         lines, SECONDS) for label, package in PEERS.items()]
        table.add(name, race(bench, name, contestants, rounds=10),
                  {JSON_LOGIC: Target("at least", 5)})
    return table


def tables(bench: Bench) -> Iterator[Table]:
    yield spellings(bench)
    yield from_text(bench)
