"""Running programs: their time, their peak memory, and whether their outputs agree."""
import json
import os
import subprocess
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from .bench import Bench, Failure

MIN_RUNS = 2
ALLOWANCE = 3.0  # seconds; a contestant that has used this much stops once it has had MIN_RUNS


@dataclass
class Contestant:
    name: str
    command: Sequence[str | Path]  # empty if it is not installed
    stdin: Path = Path(os.devnull)
    environment: dict[str, str] = field(default_factory=dict)
    times_itself: bool = False  # it prints its seconds as the last word on standard error
    gives_results: bool = True


def run(bench: Bench, contestant: Contestant) -> float:
    """Runs it once, into a new bench.output, and returns its seconds."""
    command = [str(word) for word in contestant.command]
    environment = os.environ | contestant.environment
    log = bench.cache / "log"
    # Truncating the old file instead would make the file system flush it on closing.
    bench.output.unlink(missing_ok=True)
    log.unlink(missing_ok=True)
    with contestant.stdin.open("rb") as stdin, bench.output.open("wb") as stdout, \
            log.open("wb") as stderr:
        actions = [(os.POSIX_SPAWN_DUP2, file.fileno(), number)
                   for number, file in enumerate([stdin, stdout, stderr])]
        start = time.perf_counter()
        _, status = os.waitpid(
            os.posix_spawnp(command[0], command, environment, file_actions=actions), 0)
        seconds = time.perf_counter() - start
    if status != 0:
        raise Failure(f"{' '.join(command)} ended with status "
                      f"{os.waitstatus_to_exitcode(status)}\n{log.read_text(errors='replace')}")
    return float(log.read_text().split()[-1]) if contestant.times_itself else seconds


def results(bench: Bench, contestant: Contestant) -> bytes:
    run(bench, contestant)
    return bench.output.read_bytes()


def same_value(left: bytes, right: bytes) -> bool:
    """Whether two lines are one JSON value in two spellings, such as 1 and 1.0."""
    try:
        return repr(json.loads(left, parse_int=float)) == repr(json.loads(right, parse_int=float))
    except ValueError:
        return False


def check_agreement(what: str, expected: bytes, actual: bytes) -> None:
    if not actual:
        raise Failure(f"{what}: no results")
    if actual == expected:
        return
    wanted, got = expected.splitlines(), actual.splitlines()
    if len(wanted) != len(got):
        raise Failure(f"{what}: {len(got)} results, not {len(wanted)}")
    for number, (left, right) in enumerate(zip(wanted, got), 1):
        if left != right and not same_value(left, right):
            raise Failure(f"{what}: result {number} is {right[:80]!r}, not {left[:80]!r}")


def race(bench: Bench, case: str, contestants: list[Contestant],
         rounds: int = 15) -> dict[str, float | None]:
    """Each one's best seconds, or None if it is not installed.

    They take turns, so that a slow spell of the machine falls on all alike. The first round's
    results must agree with those of the first contestant.
    """
    present = [each for each in contestants if each.command]
    times: dict[str, list[float]] = {each.name: [] for each in contestants}
    spent = dict.fromkeys(times, 0.0)
    expected = b""
    for turn in range(rounds):
        for each in present:
            if turn >= MIN_RUNS and spent[each.name] > ALLOWANCE:
                continue
            start = time.perf_counter()
            times[each.name].append(run(bench, each))
            spent[each.name] += time.perf_counter() - start
            if turn == 0 and each.gives_results:
                actual = bench.output.read_bytes()
                expected = expected or actual
                check_agreement(f"{each.name} against {present[0].name} on {case}",
                                expected, actual)
    return {name: min(seconds, default=None) for name, seconds in times.items()}


def peak_memory(bench: Bench, command: Sequence[str | Path],
                feed: Iterable[bytes | memoryview] = ()) -> float:
    """The peak resident bytes of a command that is fed through a pipe and writes bench.output.

    A child of Python would inherit Python's peak, so GNU time, which is small, starts it.
    """
    peak = bench.cache / "peak"
    with bench.output.open("wb") as output, subprocess.Popen(
            ["time", "-f", "%M", "-o", peak, *command], stdin=subprocess.PIPE,
            stdout=output) as process:
        assert process.stdin
        process.stdin.writelines(feed)
    if process.returncode != 0:
        raise Failure(f"{' '.join(map(str, command))} ended with status {process.returncode}")
    return int(peak.read_text()) * 1024
