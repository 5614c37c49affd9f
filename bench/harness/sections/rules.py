"""Many rules on one record, and look-ups in a large constant."""
import json
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from .. import data, engines
from ..bench import WORKLOADS, Bench
from ..engines import JSON_LOGIC, SECONDS
from ..measure import Contestant, race
from ..table import Table, Target

RECORDS = 1000
MIXED, FEW, MANY = 500, 100, 10_000
ENTRIES = 10_000
EACH = "arrexp, a call for each rule"


def rules_file(bench: Bench, kind: str, count: int) -> Path:
    command = [sys.executable, "-B", str(WORKLOADS / "rules.py"), kind, str(count)]
    return data.cached(bench, f"rules-{kind}-{count}.jsonl",
                       lambda: subprocess.check_output(command))


def driver(bench: Bench, label: str, mode: str, kind: str, count: int) -> Contestant:
    return Contestant(label, [bench.build / "bench/rules", mode, rules_file(bench, kind, count),
                              data.events(bench, RECORDS), SECONDS], times_itself=True)


def sets(bench: Bench) -> Table:
    table = Table("Rule sets",
                  f"The time to list the matches of one of {RECORDS:,} events, from its JSON text. "
                  "Three in five of the mixed rules open with a test that is indexed. The peer "
                  "calls JSON.parse once, then a compiled function for each rule.")
    contestants = [driver(bench, "arrexp, as a set", "set", "mixed", MIXED),
                   driver(bench, EACH, "each", "mixed", MIXED)]
    if bench.peers:
        contestants.append(engines.node(bench, JSON_LOGIC, JSON_LOGIC, "rules.js",
                                        rules_file(bench, "jsonlogic", MIXED),
                                        data.events(bench, RECORDS), SECONDS))
    table.add(f"{MIXED} mixed rules", race(bench, "mixed rules", contestants, rounds=3),
              {EACH: Target("at least", 15), JSON_LOGIC: Target("at least", 3)})
    # Ten times the rules should take ten times as long, and the target allows a quarter more.
    for case, mode, fewer, most in [("guarded rules, the same matches", "set", FEW, 3.0),
                                    ("compiling them", "compile", MANY // 10, 12.5)]:
        contestants = [driver(bench, f"{count:,} rules", mode, "guarded", count)
                       for count in [fewer, MANY]]
        table.add(case, race(bench, case, contestants, rounds=3),
                  {f"{MANY:,} rules": Target("at most", most)})
    return table


def as_json(value: object) -> bytes:
    return json.dumps(value).encode()


def constants(bench: Bench) -> Table:
    table = Table("Look-up in a constant",
                  f"The time for one prepared event to find its own time among {ENTRIES:,}.")
    lines = data.events(bench, data.PREPARED)
    times = [json.loads(line)["time"] for line in lines.read_bytes().splitlines()]
    keys = list(dict.fromkeys(times + [f"unseen {i}" for i in range(ENTRIES)]))[:ENTRIES]
    values = data.cached(bench, "constants.json",
                         partial(as_json, {"keys": keys, "table": dict.fromkeys(keys, True)}))
    expressions = {"match": ["match", "$time", keys, True, False],
                   "get": ["get", "$time", "$table"], "has": ["has", "$time", "$table"],
                   "in": ["in", "$time", "$keys"], "contains": ["contains", "$keys", "$time"]}
    contestants = [
        Contestant(name, [bench.build / "bench/eval",
                          data.cached(bench, f"look-up-{name}.json", partial(as_json, expression)),
                          data.as_array(bench, lines), SECONDS, values], times_itself=True)
        for name, expression in expressions.items()]
    table.add("look-up", race(bench, "look-up", contestants, rounds=3),
              dict.fromkeys(list(expressions)[1:], Target("at most", 2)))
    return table


def tables(bench: Bench) -> Iterator[Table]:
    yield sets(bench)
    yield constants(bench)
