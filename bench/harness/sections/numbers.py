"""Times the library's reading and writing of numbers against the C library's."""
from collections.abc import Iterator

from ..bench import Bench
from ..engines import ARREXP, SECONDS
from ..measure import Contestant, race
from ..table import Table


def tables(bench: Bench) -> Iterator[Table]:
    table = Table("Numbers", "The time for one of 4,096 numbers, half with two decimals and half "
                  "with up to 17 digits.")
    for action, peer in [("read", "`strtod`"), ("write", "`printf` with `%.17g`")]:
        contestants = [Contestant(name, [bench.build / "bench/numbers", action, whose, SECONDS],
                                  times_itself=True)
                       for name, whose in [(ARREXP, "arrexp"), (peer, "libc")]]
        table.add(action, race(bench, action, contestants, rounds=3))
    yield table
