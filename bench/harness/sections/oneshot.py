"""One expression on one record, with nothing compiled beforehand."""
from collections.abc import Iterator

from .. import data, engines
from ..bench import Bench, workload
from ..engines import ARREXP, BASELINE, JQ, SECONDS, SPELLINGS
from ..measure import Contestant, check_agreement, race, results
from ..table import Table, Target

EXP = "`exp()`"


def tables(bench: Bench) -> Iterator[Table]:
    table = Table("One shot", "format.json on one record: `exp()` beside cJSON's parse and delete "
                  "of the same two texts, and the command beside jq as whole processes. `true` "
                  "shows what it costs to start any process.")
    bench.note_library("libcjson")
    field = data.cached(bench, "field.json", lambda: b'{"value": 12.5}')
    event = data.cached(bench, "event.json", data.events(bench, 1).read_bytes)
    for case, record in [("call, one field", field), ("call, one event", event)]:
        calls = [Contestant(name, [bench.build / "bench/oneshot", mode, workload("format"), record,
                                   SECONDS], times_itself=True, gives_results=False)
                 for name, mode in [("cJSON", "cjson"), (EXP, "exp")]]
        command = Contestant(ARREXP, [bench.build / "arrexp", workload("format"), record])
        check_agreement(f"{EXP} against the command", results(bench, command),
                        results(bench, calls[-1]))
        table.add(case, race(bench, case, calls, rounds=10), {EXP: Target("at most", 3)})
    commands = [Contestant(label, engines.arrexp(build, "format", event))
                for label, build in engines.builds(bench).items()]
    if bench.peers:
        commands.append(engines.jq(bench, SPELLINGS["format"]["jq"], event))
    commands.append(Contestant("`true`", ["/bin/true"], gives_results=False))
    table.add("process, one event", race(bench, "one event", commands, rounds=500),
              {JQ: Target("at least", 8), BASELINE: Target("at least", 1 / 1.15)})
    yield table
