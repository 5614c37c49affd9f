#!/usr/bin/python3
"""Run an expression over many JSON Lines files on a Dask cluster, one task for each file.

OUTPUT becomes a directory of numbered parts, one for each file, and appears only once all of
them have succeeded. Every worker needs arrexp on its PATH, and must see EXPR_FILE, each FILE and
the parent of OUTPUT at the same paths as this script does.
"""
import argparse
import logging
import os
import shutil
import subprocess
import sys
import uuid
from contextlib import ExitStack
from pathlib import Path

from distributed import Client, Nanny, Scheduler, SpecCluster, as_completed


def evaluate(expression: Path, source: Path, part: Path) -> None:
    """Runs on a worker. Dask supplies the parallelism, so arrexp takes one thread."""
    with part.open("wb") as results:
        run = subprocess.run(["arrexp", "--lines", "--jobs", "1", expression, source],
                             stdout=results, stderr=subprocess.PIPE, errors="replace")
    if run.returncode != 0:
        raise RuntimeError(f"{source}: arrexp ended with status {run.returncode}\n{run.stderr}")


def run_job(client: Client, expression: Path, sources: list[Path], output: Path) -> None:
    partial = output.with_name(f".{output.name}.partial-{uuid.uuid4().hex}")
    partial.mkdir()
    digits = len(str(len(sources)))  # so that the parts sort by name
    tasks = []
    try:
        for number, source in enumerate(sources):
            part = partial / f"part-{number:0{digits}}.jsonl"
            tasks.append(client.submit(evaluate, expression, source, part))
        for task in as_completed(tasks):
            task.result()
        partial.rename(output)
    except BaseException:
        client.cancel(tasks)
        shutil.rmtree(partial, ignore_errors=True)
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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scheduler", metavar="ADDRESS", help="use this running scheduler")
    parser.add_argument("--workers", metavar="N", type=int, default=os.cpu_count() or 1,
                        help="processes of the local cluster; by default one for each core")
    parser.add_argument("expression", metavar="EXPR_FILE", type=absolute)
    parser.add_argument("output", metavar="OUTPUT", type=absolute)
    parser.add_argument("sources", metavar="FILE", type=absolute, nargs="+")
    args = parser.parse_args()
    if args.workers < 1:
        parser.error("--workers must be at least 1")
    if args.output.exists():
        parser.error(f"{args.output} already exists")

    try:
        with ExitStack() as stack:
            cluster = args.scheduler or stack.enter_context(local_cluster(args.workers))
            client = stack.enter_context(Client(cluster))
            run_job(client, args.expression, args.sources, args.output)
    except (OSError, RuntimeError) as error:
        sys.exit(f"{parser.prog}: {str(error).rstrip()}")


if __name__ == "__main__":
    main()
