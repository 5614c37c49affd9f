"""Evaluation alone, in process, on records that were prepared beforehand."""
from collections.abc import Iterator
from statistics import geometric_mean

from .. import data, engines
from ..bench import BASE_WORKLOADS, WORKLOADS, Bench
from ..engines import JSON_LOGIC
from ..measure import race
from ..table import NO_LOSS, Table, Target

DALA = "arrexp, in Dala"


def mean(times: list[float | None]) -> float | None:
    return geometric_mean(filter(None, times)) if all(times) else None


def alone(bench: Bench) -> Iterator[Table]:
    table = Table("Evaluation alone",
                  f"The time for one of {data.PREPARED:,} prepared events: slots for arrexp, "
                  "objects for the peers, which run on a warm JIT. json-logic-engine is in "
                  "compiled mode with a cached Intl.NumberFormat; MapLibre makes a new one each "
                  "time.", charted=True)
    records = data.as_array(bench, data.events(bench, data.PREPARED))
    races = []
    for name in BASE_WORKLOADS:
        contestants = engines.in_process(bench, name, records)
        if name == "branch":
            contestants.append(
                engines.evaluator(DALA, bench.build, WORKLOADS / "branch.dala", records))
        races.append(race(bench, name, contestants, rounds=10))
        table.add(name, races[-1], NO_LOSS,
                  {JSON_LOGIC: Target("at least", 0.6 if name == "branch" else 2),
                   DALA: Target("at most", 1.2)})
    means = {engine: mean([times[engine] for times in races]) for engine in races[-1]}
    table.add("geometric mean", means, {JSON_LOGIC: Target("at least", 4)})
    yield table
