"""The command on JSON Lines: synthetic events, real data of three shapes, and two threads."""
from collections.abc import Iterator
from pathlib import Path

from .. import data, engines
from ..bench import BASE_WORKLOADS, Bench, workload
from ..engines import DOM, DUCKDB, JQ, ON_DEMAND, SPELLINGS
from ..measure import Contestant, check_agreement, race, results
from ..table import NO_LOSS, Table, Target

RULE_TARGETS = {JQ: Target("at least", 12), DUCKDB: Target("at least", 3),
                DOM: Target("at least", 1), ON_DEMAND: Target("at least", 1)}

# Each entry has a workload, its file in vega-datasets, how many times that is repeated, and whether
# the JSON has spaces.
SHAPES = [("flights", "flights-200k.json", 5, False),
          ("movies", "movies.json", 50, True),
          ("earthquakes", "earthquakes.json", 60, False)]


def events(bench: Bench) -> Iterator[Table]:
    lines = data.events(bench)
    table = Table("Stream of events, one thread",
                  f"{data.EVENTS:,} records ({data.megabytes(lines)}) from a cached file, one "
                  "result a line into a file. Whole processes, but for DuckDB the warm query "
                  "alone, on typed columns.", charted=True)
    for name in BASE_WORKLOADS:
        contestants = engines.on_stream(bench, name, lines)
        if name == "rule" and bench.peers:
            contestants += engines.hand_written(bench, lines)
        table.add(name, race(bench, name, contestants), NO_LOSS,
                  RULE_TARGETS if name == "rule" else {})
    yield table


def check_each(bench: Bench, name: str, array: Path) -> bool:
    """Checks --each against jq, on a workload and on whole records. False if there is no jq."""
    for ours, theirs in [(workload(name).read_text(), SPELLINGS[name]["jq"]), ('["data"]', ".")]:
        jq = engines.jq(bench, f".[] | {theirs}", array)
        if not jq.command:
            return False
        arrexp = Contestant("arrexp", [bench.build / "arrexp", "--each", "-e", ours, array])
        check_agreement(f"--each against jq on {array.name}", results(bench, jq),
                        results(bench, arrexp))
    return True


def shapes(bench: Bench) -> Iterator[Table]:
    table = Table("Real data, one thread",
                  "Files of vega-datasets, repeated as JSON Lines: flights has tiny records, "
                  "movies wide ones with spaces and nulls, earthquakes nested ones.", charted=True)
    modules = bench.modules("vega-datasets")
    for name, file, times, spaced in SHAPES:
        if not modules:
            table.add(name, {"vega-datasets": None})
            continue
        source = modules / "vega-datasets/data" / file
        lines = data.repeated(bench, source, times, spaced)
        table.add(f"{name}, {data.megabytes(lines)}",
                  race(bench, name, engines.on_stream(bench, name, lines)),
                  NO_LOSS, {DUCKDB: Target("at least", 2)})
        # The earthquakes are not an array but a GeoJSON object.
        if bench.peers and name != "earthquakes" and check_each(bench, name, source):
            table.method += f" `--each` on the original {file} gives jq's results."
    yield table


def threads(bench: Bench) -> Iterator[Table]:
    lines = data.events(bench)
    table = Table("Two threads", f"{data.EVENTS:,} events from a cached file.")
    for name in BASE_WORKLOADS:
        contestants = [Contestant(f"arrexp {jobs}", engines.arrexp(bench.build, name, jobs, lines))
                       for jobs in ["-j2", "-j1"]]
        table.add(name, race(bench, name, contestants), {"arrexp -j1": Target("at least", 1.6)})
    yield table


def totals(bench: Bench) -> Iterator[Table]:
    lines = data.events(bench)
    table = Table("Totals, one thread",
                  f"The count and the sum of `qty` for each country of {data.EVENTS:,} events. The "
                  "whole process, against DuckDB's warm query on typed columns.")
    command: list[str | Path] = [
        bench.build / "arrexp", "-j1", "--tsv", "--aggregate", "count,sum", "--group-by",
        '"$site.country"', "-e", '"$qty"', lines]
    # The groups come in different orders, so they are compared here and not in the race.
    contestants = [Contestant(engines.ARREXP, command, gives_results=False)]
    if bench.peers:
        duckdb = engines.node(bench, DUCKDB, "@duckdb/node-api", "duckdb.js",
                              "site.country, count(qty), sum(qty)",
                              "{site: 'STRUCT(country VARCHAR)', qty: 'INTEGER'}", lines,
                              bench.output, "GROUP BY 1")
        contestants.append(duckdb)
        if duckdb.command:
            ours = results(bench, contestants[0]).splitlines()[1:]
            theirs = results(bench, duckdb).splitlines()
            check_agreement("totals against DuckDB", b"\n".join(sorted(theirs)),
                            b"\n".join(sorted(ours)))
        duckdb.gives_results = False
    table.add("count and sum by country", race(bench, "totals", contestants),
              {DUCKDB: Target("at least", 2.5)})
    yield table
