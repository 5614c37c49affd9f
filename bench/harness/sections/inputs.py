"""Times the command on other kinds of input: other layouts, compressed, or inside an object."""
import gzip
import json
import shlex
from collections.abc import Iterator
from pathlib import Path

from .. import data, engines
from ..bench import Bench
from ..engines import DUCKDB, JQ
from ..measure import Contestant, check_agreement, peak_memory, race, results
from ..table import MIB, Table, Target

ZCAT = "zcat into arrexp"
GEOJSON_BYTES = 100_000_000
ONCE, TENFOLD = "from a pipe", "10× from a pipe"


def layouts(bench: Bench) -> Table:
    lines = data.events(bench)
    array = data.as_array(bench, lines)
    wrapped = data.cached(bench, f"{lines.stem}-wrapped.json",
                          lambda: b'{"events":' + array.read_bytes() + b"}")
    table = Table("Layouts, one thread", f"rule.json on {data.EVENTS:,} events in each layout.")
    contestants = [
        Contestant(f"`{options}`",
                   engines.arrexp(bench.build, "rule", "-j1", *options.split(), path))
        for options, path in [("--lines", lines), ("--lines --loose", lines), ("--each", array),
                              ("--each-in events", wrapped), ("--seq", lines)]]
    table.add("rule", race(bench, "layouts", contestants), {"`--each`": Target("at most", 1.25)})
    return table


def compressed(bench: Bench) -> Table:
    lines = data.events(bench)
    packed = data.cached(bench, f"{lines.name}.gz", lambda: gzip.compress(lines.read_bytes(), 6))
    table = Table("A gzipped file", f"rule.json on {data.EVENTS:,} events, which gzip -6 makes "
                  f"{data.megabytes(packed)}. Each program has one thread, so the pipe has two.")
    contestants = [each for each in engines.on_stream(bench, "rule", packed)
                   if each.name not in (JQ, engines.BASELINE)]
    command = engines.arrexp(bench.build, "rule", "-j1", "--lines")
    pipe = f"zcat {shlex.quote(str(packed))} | {shlex.join(map(str, command))}"
    contestants.append(Contestant(ZCAT, ["sh", "-c", pipe]))
    table.add("rule", race(bench, "gzip", contestants),
              dict.fromkeys([DUCKDB, ZCAT], Target("above", 1)))
    return table


def collection(features: bytes, times: int) -> list[bytes]:
    return [b'{"type":"FeatureCollection","features":[', features,
            *[b",", features] * (times - 1), b"]}"]


def streamed(bench: Bench, table: Table, source: Path, features: bytes, copies: int) -> None:
    command = engines.arrexp(bench.build, "earthquakes", "--each-in", "features")
    expected = results(bench, Contestant("arrexp", [*command, source]))
    sizes = {}
    for name, times in [(ONCE, copies), (TENFOLD, 10 * copies)]:
        sizes[name] = peak_memory(bench, [*command, "-"], collection(features, times))
        check_agreement(f"--each-in {name}", expected * times, bench.output.read_bytes())
    table.add("`--each-in features`", sizes,
              dict.fromkeys(sizes, Target("under", 32 * MIB, absolute=True)),
              {TENFOLD: Target("at most", 1.1)}, unit="bytes")


def whole(bench: Bench, table: Table, features: bytes, copies: int) -> None:
    path = data.cached(bench, "earthquakes.geojson", lambda: b"".join(collection(features, copies)))
    items = json.loads(b"[" + features + b"]")
    sizes = {"the file": float(path.stat().st_size)}
    for name, expression, once in [
            ("length", ["length", "$features"], len(items)),
            ("sum", ["sum", ["map", "$features", "f", "$f.properties.sig"]],
             sum(item["properties"]["sig"] for item in items))]:
        command: list[str | Path] = [bench.build / "arrexp", "-e", json.dumps(expression), path]
        sizes[name] = peak_memory(bench, command)
        check_agreement(name, b"%d\n" % (once * copies), bench.output.read_bytes())
    table.add("as one record", sizes, dict.fromkeys(["length", "sum"], Target("at most", 1.5)),
              unit="bytes")


def geojson(bench: Bench) -> Table:
    table = Table("Peak memory on GeoJSON", "The largest resident set, by GNU time, on one "
                  "document of vega-datasets' earthquakes, repeated to 100 MB.")
    modules = bench.modules("vega-datasets")
    if not modules:
        table.add("earthquakes", {"vega-datasets": None})
        return table
    source = modules / "vega-datasets/data/earthquakes.json"
    features = json.dumps(json.loads(source.read_bytes())["features"])[1:-1].encode()
    copies = -(-GEOJSON_BYTES // len(features))
    streamed(bench, table, source, features, copies)
    whole(bench, table, features, copies)
    return table


def tables(bench: Bench) -> Iterator[Table]:
    for section in layouts, compressed, geojson:
        yield section(bench)
