"""How soon the default limits stop a call that is repeated without end."""
import json
import re
import tomllib
from collections.abc import Iterator

from ..bench import SOURCE, WORKLOADS, Bench
from ..measure import Contestant, race
from ..table import Table, Target
from .javascript import PACKAGE

RUNAWAYS = tomllib.loads((WORKLOADS / "runaways.toml").read_text(encoding="utf-8"))
SIZES = [1, 200_000, 700_000]  # the first shows a call's overhead, and the others cache misses
SHOWN = 5
SECONDS = {"arrexp": 2, "arrexp in WebAssembly": 5}
# This command succeeds only if arrexp ends with a limit error, and not by running out of memory.
CAPPED = 'ulimit -v 2097152; "$@" 2>&1 | grep -q "passes the .*limit"'


def repeated(call: str, size: int) -> str:
    """The size depends on `now`, which keeps constant folding away from the call."""
    operands = "".join(f'"{name}", {value}, ' for name, value in RUNAWAYS["operands"].items()
                       if f'"${name}"' in call or f'"field", "{name}"' in call)
    return (f'["let", "size", ["if", ["now"], {size}, 0], {operands}"turns", ["range", 0, 20000], '
            f'["every", "$turns", "_", ["every", "$turns", "turn", ["any", {call}, true]]]]')


def seconds_to_refuse(bench: Bench, call: str, size: int) -> dict[str, float | None]:
    expression = repeated(call, size)
    native = ["sh", "-c", CAPPED, "sh", str(bench.build / "arrexp"), "-e", expression]
    # Node 20 allows at most 20 fraction digits.
    in_node = ["node", "--max-old-space-size=2048", str(SOURCE / "peers/runaway.js"), str(PACKAGE),
               re.sub(r'(fraction-digits": [^}]*)100', r"\g<1>20", expression)]
    commands = [native, in_node if PACKAGE.exists() else []]
    return race(bench, call, [Contestant(name, command, gives_results=False)
                              for name, command in zip(SECONDS, commands)], rounds=1)


def tables(bench: Bench) -> Iterator[Table]:
    calls = [(call, size) for kind, listed in RUNAWAYS["calls"].items() for call in listed
             for size in (SIZES if kind == "growing" else SIZES[1:2])]
    table = Table("Runaway expressions",
                  f"The time until the default limits stop each of {len(calls)} endless loops over "
                  f"a call in runaways.toml, within 2 GiB, for the {SHOWN} slowest operators.")
    slowest: dict[str, dict[str, float]] = {}
    for call, size in calls:
        tree = json.loads(call)
        times = slowest.setdefault(tree[1][0] if tree[0] == "try" else tree[0], {})
        for name, seconds in seconds_to_refuse(bench, call, size).items():
            times[name] = max(times.get(name, 0), seconds or 0)
    targets = {name: Target("under", bound, absolute=True) for name, bound in SECONDS.items()}

    def nearness(operator: str) -> float:
        return max(seconds / SECONDS[name] for name, seconds in slowest[operator].items())

    for operator in sorted(slowest, key=nearness, reverse=True)[:SHOWN]:
        table.add(operator, {name: slowest[operator][name] or None for name in SECONDS}, targets)
    yield table
