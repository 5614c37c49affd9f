"""Peak memory on a stream, and on one ten times as long."""
from collections.abc import Iterator
from pathlib import Path

from .. import data, engines
from ..bench import Bench
from ..measure import Contestant, check_agreement, peak_memory, results
from ..table import MIB, Table, Target

FILE, ONCE, TENFOLD = "from a file", "from a pipe", "10× from a pipe"
SMALL = dict.fromkeys([FILE, ONCE, TENFOLD], Target("under", 32 * MIB, absolute=True))
FLAT = {TENFOLD: Target("at most", 1.1)}


def repeat(path: Path, times: int) -> list[bytes | memoryview]:
    """Repeats a file's records, as pieces of JSON Lines or of an array."""
    text = memoryview(path.read_bytes())
    if path.suffix == ".jsonl":
        return [text] * times
    return [text[:-1], *[b",", text[1:-1]] * (times - 1), b"]"]


def peaks(bench: Bench) -> Iterator[Table]:
    table = Table("Peak memory", f"The largest resident set of rule.json on {data.EVENTS:,} events "
                  "and on ten times as many, by GNU time.")
    lines = data.events(bench)
    array = data.as_array(bench, lines)
    expected = results(bench, Contestant("arrexp", engines.arrexp(bench.build, "rule", lines)))
    for options, path in [("--lines -j1", lines), ("--lines -j2", lines), ("--each", array)]:
        sizes = {}
        for name, times in [(ONCE, 1), (TENFOLD, 10), (FILE, 1)]:
            command = engines.arrexp(bench.build, "rule", *options.split())
            sizes[name] = (peak_memory(bench, [*command, path]) if name == FILE
                           else peak_memory(bench, [*command, "-"], repeat(path, times)))
            check_agreement(f"{options} {name}", expected * times, bench.output.read_bytes())
        table.add(f"`{options}`", sizes, SMALL, FLAT, unit="bytes")
    yield table
