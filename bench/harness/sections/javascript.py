"""The npm package, in Node."""
from collections.abc import Iterator

from .. import data, engines
from ..bench import SOURCE, Bench, workload
from ..engines import ARREXP, SECONDS, SPELLINGS
from ..measure import Contestant, race
from ..table import Table, Target

JSON_LOGIC_JS = "json-logic-js"
PACKAGE = SOURCE.parent / "build-js/package"  # where ./dev bench builds it


def tables(bench: Bench) -> Iterator[Table]:
    table = Table("JavaScript",
                  f"The time for one of {data.PREPARED:,} prepared events, as objects, on a warm "
                  "JIT. arrexp is a compiled program of the npm package, and its time includes "
                  "copying values into WebAssembly and out.")
    records = data.as_array(bench, data.events(bench, data.PREPARED))
    rule = workload("rule").read_text(encoding="utf-8")
    command = ["node", str(SOURCE / "peers/evaluate.js"), ARREXP, rule, str(records), SECONDS]
    contestants = [Contestant(ARREXP, command if PACKAGE.exists() else [],
                              environment={"ARREXP_PACKAGE": str(PACKAGE)}, times_itself=True)]
    if bench.peers:
        contestants.append(engines.node(bench, JSON_LOGIC_JS, JSON_LOGIC_JS, "evaluate.js",
                                        JSON_LOGIC_JS, SPELLINGS["rule"][JSON_LOGIC_JS], records,
                                        SECONDS))
    table.add("rule", race(bench, "rule", contestants, rounds=10),
              {JSON_LOGIC_JS: Target("at least", 2)})
    yield table
