"""Times filter, map and sum against the peers, and how operators scale with an array's length."""
from collections.abc import Iterator

from .. import data, engines
from ..bench import Bench
from ..engines import ARREXP, BASELINE, JQ, JSON_LOGIC, SPELLINGS
from ..measure import Contestant, check_agreement, peak_memory, race, results
from ..table import NO_LOSS, Table, Target

ORDERS = 50_000
SHORT, LONG = 100_000, 1_000_000
LINEAR, N_LOG_N = 10, 12  # the growth from SHORT to LONG
TOLERANCE = 1.25


def beside_peers(bench: Bench) -> Table:
    lines = data.orders(bench, ORDERS)
    records = data.as_array(bench, data.orders(bench, data.PREPARED))
    table = Table("Filter, map and sum",
                  f"total.json on orders of {data.BASKET} items: a stream of {ORDERS:,} "
                  f"({data.megabytes(lines)}) on one thread, and the time for one of "
                  f"{data.PREPARED:,} prepared orders.")
    table.add("stream", race(bench, "total", engines.on_stream(bench, "total", lines)),
              {BASELINE: Target("at least", 2), JQ: Target("at least", 5)})
    table.add("evaluation alone",
              race(bench, "total", engines.in_process(bench, "total", records), rounds=10),
              NO_LOSS, {JSON_LOGIC: Target("at least", 1)})
    return table


def growth(bench: Bench) -> Table:
    table = Table("Growth with an array's length",
                  f"The whole command on one order. Linear growth is {LINEAR}× and n log n is "
                  f"{N_LOG_N}×; the targets allow {TOLERANCE - 1:.0%} more.")
    longer = f"{LONG:,} items"
    for name, time_growth in [("total", LINEAR), ("unique", LINEAR), ("group", LINEAR),
                              ("sort", N_LOG_N)]:
        contestants, sizes = [], {}
        for items in [SHORT, LONG]:
            label, order = f"{items:,} items", data.orders(bench, 1, items)
            command = engines.arrexp(bench.build, name, "-j1", "--max-memory=1G", order)
            # The two lengths give different results, so the race cannot compare them. Each is
            # checked here.
            contestants.append(Contestant(label, command, gives_results=False))
            sizes[label] = peak_memory(bench, command)
            ours = bench.output.read_bytes()
            if bench.peers and (jq := engines.jq(bench, SPELLINGS[name]["jq"], order)).command:
                check_agreement(f"{JQ} against {ARREXP} on {name}", ours, results(bench, jq))
        table.add(f"{name}, time", race(bench, name, contestants),
                  {longer: Target("at most", time_growth * TOLERANCE)})
        table.add(f"{name}, peak memory", sizes, {longer: Target("at most", LINEAR * TOLERANCE)},
                  unit="bytes")
    return table


def tables(bench: Bench) -> Iterator[Table]:
    yield beside_peers(bench)
    yield growth(bench)
