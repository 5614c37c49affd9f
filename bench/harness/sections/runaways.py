"""How soon the default limits stop a call that is repeated without end."""
import json
import tomllib
from collections.abc import Iterator

from ..bench import WORKLOADS, Bench
from ..measure import Contestant, race
from ..table import Table, Target

RUNAWAYS = tomllib.loads((WORKLOADS / "runaways.toml").read_text(encoding="utf-8"))
SIZES = [1, 200_000, 700_000]  # the first shows a call's overhead, and the others cache misses
SHOWN = 5
# This command succeeds only if arrexp ends with a limit error, and not by running out of memory.
CAPPED = 'ulimit -v 2097152; "$@" 2>&1 | grep -q "passes the .*limit"'


def repeated(call: str, size: int) -> str:
    """The size depends on `now`, which keeps constant folding away from the call."""
    operands = "".join(f'"{name}", {value}, ' for name, value in RUNAWAYS["operands"].items()
                       if f'"${name}"' in call or f'"field", "{name}"' in call)
    return (f'["let", "size", ["if", ["now"], {size}, 0], {operands}"turns", ["range", 0, 20000], '
            f'["every", "$turns", "_", ["every", "$turns", "turn", ["any", {call}, true]]]]')


def seconds_to_refuse(bench: Bench, call: str, size: int) -> float:
    runaway = Contestant(call, ["sh", "-c", CAPPED, "sh", bench.build / "arrexp", "-e",
                                repeated(call, size)], gives_results=False)
    return race(bench, call, [runaway], rounds=1)[call] or 0


def tables(bench: Bench) -> Iterator[Table]:
    calls = [(call, size) for kind, listed in RUNAWAYS["calls"].items() for call in listed
             for size in (SIZES if kind == "growing" else SIZES[1:2])]
    table = Table("Runaway expressions",
                  f"The time until the default limits stop each of {len(calls)} endless loops over "
                  f"a call in runaways.toml, within 2 GiB, for the {SHOWN} slowest operators.")
    slowest: dict[str, float] = {}
    for call, size in calls:
        tree = json.loads(call)
        operator = tree[1][0] if tree[0] == "try" else tree[0]
        slowest[operator] = max(slowest.get(operator, 0), seconds_to_refuse(bench, call, size))
    for operator in sorted(slowest, key=lambda name: -slowest[name])[:SHOWN]:
        table.add(operator, {"arrexp": slowest[operator]},
                  {"arrexp": Target("under", 2, absolute=True)})
    yield table
