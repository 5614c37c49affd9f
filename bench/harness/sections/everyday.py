"""Times the everyday operators, such as regexes and dates, against the peers."""
from collections.abc import Iterator

from .. import data, engines
from ..bench import Bench, workload
from ..engines import DUCKDB
from ..measure import race
from ..table import Table, Target

# These workloads are predicates, which test each event.
FILTERS = ["pattern", "dates"]


def filters(bench: Bench) -> Table:
    lines = data.events(bench)
    table = Table("Everyday filters, one thread",
                  f"{data.EVENTS:,} events from a cached file, timed as the stream of events is.")
    for name in FILTERS:
        # An earlier build may lack these operators.
        contestants = [each for each in engines.on_stream(bench, name, lines)
                       if each.name != engines.BASELINE]
        table.add(name, race(bench, name, contestants), {DUCKDB: Target("at least", 1.5)})
    return table


def currency(bench: Bench) -> Table:
    table = Table("A currency format",
                  f"currency.json on one of {data.PREPARED:,} prepared events, beside one "
                  "Intl.NumberFormat that Node.js makes beforehand and runs on a warm JIT.")
    records = data.as_array(bench, data.events(bench, data.PREPARED))
    contestants = [engines.evaluator(engines.ARREXP, bench.build, workload("currency"), records)]
    if bench.peers:
        contestants.append(engines.intl(bench, engines.SPELLINGS["currency"]["intl"], records))
    table.add("currency", race(bench, "currency", contestants, rounds=10),
              {engines.INTL: Target("at least", 1)})
    return table


def tables(bench: Bench) -> Iterator[Table]:
    yield filters(bench)
    yield currency(bench)
