"""Times the Python and SQLite bindings against what their users would otherwise use."""
from collections.abc import Iterator
from pathlib import Path

from .. import data
from ..bench import SOURCE, Bench, output_of, workload
from ..engines import ARREXP, SECONDS, SPELLINGS
from ..measure import Contestant, race
from ..table import Table, Target

PYTHON = "/usr/bin/python3"  # Debian's Python has simpleeval, and can load SQLite's extensions
ROWS = 100_000


def script(label: str, name: str, built: Path, *arguments: str | Path) -> Contestant:
    """A contestant that runs a peer's script. It is skipped if the binding was not built."""
    command: list[str | Path] = [PYTHON, SOURCE / "peers" / name, *arguments]
    return Contestant(label, command if built.exists() else [], times_itself=True,
                      environment={"PYTHONPATH": str(built.parent)})


def python(bench: Bench) -> Iterator[Table]:
    table = Table("From Python",
                  f"The time of one call, over {data.PREPARED:,} events that are dicts already. "
                  "Both sides parse the expression once.")
    package = bench.build / "bindings/python/arrexp"
    records = data.events(bench, data.PREPARED)
    spellings = {ARREXP: workload("rule").read_text(encoding="utf-8")}
    if bench.peers:
        spellings["simpleeval"] = SPELLINGS["rule"]["simpleeval"]
    contestants = [script(engine, "in_python.py", package, engine, text, records, SECONDS)
                   for engine, text in spellings.items()]
    table.add("rule", race(bench, "rule", contestants), {"simpleeval": Target("at least", 10)})
    yield table


def sqlite(bench: Bench) -> Iterator[Table]:
    table = Table("From SQLite", f"The time to count the matches among {ROWS:,} events, held as "
                  "text in a table in memory.")
    extension = bench.build / "bindings/sqlite/arrexp_sqlite.so"
    if extension.exists():
        bench.versions["SQLite"] = output_of(PYTHON, "-c",
                                             "import sqlite3; print(sqlite3.sqlite_version)")
    spellings = {ARREXP: f"arrexp('{workload('rule').read_text(encoding='utf-8').strip()}', body)"}
    if bench.peers:
        spellings["SQLite's ->>"] = SPELLINGS["rule"]["sqlite"]
    contestants = [script(engine, "in_sqlite.py", extension, extension, text,
                          data.events(bench, ROWS)) for engine, text in spellings.items()]
    table.add("rule", race(bench, "rule", contestants), {"SQLite's ->>": Target("at least", 2.5)})
    yield table
