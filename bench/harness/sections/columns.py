"""Compares evaluation over columns with evaluation of one record at a time."""
import subprocess
from collections.abc import Iterator
from pathlib import Path

from .. import data, engines
from ..bench import BASE_WORKLOADS, SOURCE, Bench, workload
from ..engines import ARREXP, JSON_LOGIC, SECONDS, SPELLINGS
from ..measure import Contestant, race
from ..table import Table, Target
from .evaluation import mean

COLUMNS, ONE_RECORD, NUMEXPR = "arrexp, columns", "arrexp, one record", "numexpr"
DEBIAN_PYTHON = "/usr/bin/python3"
TIMES = 64  # enough rows to make numexpr's overhead for each call negligible


def over_columns(bench: Bench, name: str, records: Path, times: int) -> Contestant:
    return Contestant(COLUMNS, [bench.build / "bench/columns", workload(name), records, SECONDS,
                                str(times)], times_itself=True)


def numexpr(bench: Bench, name: str, records: Path) -> Contestant:
    found = Path(DEBIAN_PYTHON).exists() and subprocess.run(
        [DEBIAN_PYTHON, "-c", "import numexpr; print(numexpr.__version__)"], capture_output=True,
        text=True, check=False).stdout.strip()
    if not found:
        return Contestant(NUMEXPR, [])
    bench.versions[NUMEXPR] = found
    return Contestant(NUMEXPR, [DEBIAN_PYTHON, SOURCE / "peers/numexpr_columns.py",
                                SPELLINGS[name][NUMEXPR], records, SECONDS, str(TIMES)],
                      times_itself=True)


def tables(bench: Bench) -> Iterator[Table]:
    records = data.as_array(bench, data.events(bench, data.PREPARED))
    table = Table("Evaluation over columns",
                  f"The time for one of {data.PREPARED:,} prepared events: as a row of columns, "
                  "as slots, and as an object for json-logic-engine. Beside numexpr, on one "
                  f"thread, the columns hold them {TIMES} times over.")
    races = []
    for name in BASE_WORKLOADS:
        rivals = {each.name: each for each in engines.in_process(bench, name, records)}
        rivals[ARREXP].name = ONE_RECORD
        contestants = [over_columns(bench, name, records, 1),
                       *(rivals[label] for label in [ARREXP, JSON_LOGIC] if label in rivals)]
        races.append(race(bench, name, contestants, rounds=10))
        table.add(name, races[-1], {JSON_LOGIC: Target("at least", 1)})
    means = {engine: mean([times[engine] for times in races]) for engine in races[-1]}
    table.add("geometric mean", means, {JSON_LOGIC: Target("at least", 5)})
    for name in ["math", "rule"] if bench.peers else []:
        contestants = [over_columns(bench, name, records, TIMES), numexpr(bench, name, records)]
        table.add(f"{name}, {data.PREPARED * TIMES:,} rows",
                  race(bench, name, contestants, rounds=10), {NUMEXPR: Target("above", 1)})
    yield table
