#!/usr/bin/python3
"""Run an expression over many JSON Lines files on a Dask cluster, one task for each file.

OUTPUT becomes a directory of numbered parts, one for each file, or with --total-by of the one file
totals.jsonl. It appears only once every task has succeeded. Every worker needs the Python package
arrexp, and must see each FILE and the parent of OUTPUT at the same paths as this script does.
"""
import argparse
import json
import logging
import math
import os
import shutil
import signal
import sys
import uuid
from collections.abc import Iterable
from contextlib import ExitStack, suppress
from io import FileIO
from pathlib import Path
from typing import Any

from distributed import Client, Nanny, Scheduler, SpecCluster, as_completed, wait

import arrexp

STOP_SECONDS = 30  # how long a failed job waits for its tasks, since workers may be gone

Totals = list[dict[str, Any]]


class Input(FileIO):
    """Dask cannot stop a running task, so reading fails once the job's directory is gone."""

    def __init__(self, path: Path, job: Path) -> None:
        super().__init__(str(path))
        self.job = job

    def read(self, size: int = -1, /) -> bytes:
        if not self.job.exists():
            raise RuntimeError(f"{self.job} was removed")
        return super().read(size)


def evaluate(program: arrexp.Program, source: Path, part: Path) -> None:
    """Runs on a worker, which gets the program as a pickle."""
    with Input(source, part.parent) as records, part.open("wb") as results:
        results.writelines(program.lines_as_json(records))


def total(program: arrexp.Program, key: arrexp.Program, source: Path, job: Path) -> Totals:
    """Totals one file, on a worker."""
    with Input(source, job) as records:
        return program.totals(records, "count,sum", group_by=key)


def combine(totals_of_files: Iterable[Totals]) -> Totals:
    """Groups are matched by their JSON, since Python takes True for 1 and cannot hash a list."""
    groups: dict[str, Totals] = {}
    for totals in totals_of_files:
        for row in totals:
            groups.setdefault(json.dumps(row["group"], sort_keys=True), []).append(row)
    return [{"group": rows[0]["group"], "count": sum(row["count"] for row in rows),
             "sum": add([row["sum"] for row in rows])} for rows in groups.values()]


def add(terms: list[float]) -> float:
    return sum(terms) if all(isinstance(term, int) for term in terms) else math.fsum(terms)


def run_job(client: Client, program: arrexp.Program, key: arrexp.Program | None,
            sources: list[Path], output: Path) -> None:
    partial = output.with_name(f".{output.name}.partial-{uuid.uuid4().hex}")
    partial.mkdir()
    digits = len(str(len(sources)))  # so that the parts sort by name
    tasks = []
    try:
        for number, source in enumerate(sources):
            part = partial / f"part-{number:0{digits}}.jsonl"
            task = ((total, program, key, source, partial) if key
                    else (evaluate, program, source, part))
            tasks.append(client.submit(*task, pure=False))
        for finished in as_completed(tasks):
            finished.result()
        if key:
            with (partial / "totals.jsonl").open("w", encoding="utf-8") as file:
                for row in combine(client.gather(tasks)):
                    print(json.dumps(row, ensure_ascii=False, separators=(",", ":")), file=file)
        partial.rename(output)
    except BaseException:
        # Renaming stops the tasks, so that none adds a part during the removal.
        abandoned = partial.rename(f"{partial}-failed")
        try:
            with suppress(TimeoutError):
                wait(tasks, timeout=STOP_SECONDS)
        finally:
            shutil.rmtree(abandoned, ignore_errors=True)
        raise


def local_cluster(workers: int) -> SpecCluster:
    """Dask's LocalCluster would serve HTTP on every interface, even with no dashboard."""
    private = {"host": "127.0.0.1", "port": 0,
               "dashboard": False, "dashboard_address": "127.0.0.1:0"}
    worker = {"cls": Nanny, "options": dict(private, nthreads=1, silence_logs=logging.ERROR)}
    return SpecCluster(scheduler={"cls": Scheduler, "options": private},
                       workers=dict.fromkeys(range(workers), worker), silence_logs=logging.ERROR)


def absolute(name: str) -> Path:
    """A worker has a working directory of its own."""
    return Path(name).absolute()


def compiled(name: str) -> arrexp.Program:
    """The file's extension names its syntax."""
    try:
        return arrexp.compile(Path(name).read_bytes(), syntax=Path(name).suffix[1:] or "json")
    except (OSError, ValueError) as error:
        raise argparse.ArgumentTypeError(f"{name}: {error}") from None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scheduler", metavar="ADDRESS", help="use this running scheduler")
    parser.add_argument("--workers", metavar="N", type=int, default=os.cpu_count() or 1,
                        help="processes of the local cluster; by default one for each core")
    parser.add_argument("--total-by", metavar="KEY_FILE", type=compiled,
                        help="count and sum the results for each value of this expression")
    parser.add_argument("program", metavar="EXPR_FILE", type=compiled)
    parser.add_argument("output", metavar="OUTPUT", type=absolute)
    parser.add_argument("sources", metavar="FILE", type=absolute, nargs="+")
    args = parser.parse_args()
    if args.workers < 1:
        parser.error("--workers must be at least 1")
    if args.output.exists():
        parser.error(f"{args.output} already exists")

    signal.signal(signal.SIGTERM, lambda *_: sys.exit(f"{parser.prog}: terminated"))
    try:
        with ExitStack() as stack:
            cluster = args.scheduler or stack.enter_context(local_cluster(args.workers))
            client = stack.enter_context(Client(cluster))
            run_job(client, args.program, args.total_by, args.sources, args.output)
    except (OSError, RuntimeError, arrexp.Error) as error:
        sys.exit(f"{parser.prog}: {error}")


if __name__ == "__main__":
    main()
