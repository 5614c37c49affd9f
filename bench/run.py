#!/usr/bin/env python3
"""Time arrexp beside its peers, check that their outputs agree, and report in Markdown.

A missed target is reported; only a failed run or a disagreement makes the exit status 1.
"""
import argparse
import subprocess
import sys
from pathlib import Path

from harness import chart, machine, report
from harness.bench import Bench, Failure
from harness.sections import (collections, columns, evaluation, everyday, hosted, inputs,
                              javascript, jsonlogic, memory, numbers, oneshot, reading, rules,
                              runaways, streams)

SECTIONS = {
    "stream": streams.events,
    "shapes": streams.shapes,
    "kinds": reading.kinds,
    "paths": reading.paths,
    "threads": streams.threads,
    "inputs": inputs.tables,
    "totals": streams.totals,
    "memory": memory.peaks,
    "eval": evaluation.alone,
    "columns": columns.tables,
    "rules": rules.tables,
    "jsonlogic": jsonlogic.tables,
    "collections": collections.tables,
    "everyday": everyday.tables,
    "runaways": runaways.tables,
    "python": hosted.python,
    "sqlite": hosted.sqlite,
    "oneshot": oneshot.tables,
    "numbers": numbers.tables,
    "javascript": javascript.tables,
}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", metavar="SECTION",
                        help=f"any of {', '.join(SECTIONS)}; by default all")
    parser.add_argument("--build", type=Path, default=Path("build"), metavar="DIR",
                        help="a release build with -Dbench=true (default: build)")
    parser.add_argument("--no-peers", action="store_true", help="time arrexp alone")
    parser.add_argument("--baseline", type=Path, metavar="DIR",
                        help="another build, to be timed beside this one on streams and evaluation")
    arguments = parser.parse_intermixed_args()
    for name in arguments.sections:
        if name not in SECTIONS:
            parser.error(f"no section is named {name}; choose from {', '.join(SECTIONS)}")
    return arguments


def run(bench: Bench, sections: list[str]) -> None:
    tables = []
    for name in sections:
        for table in SECTIONS[name](bench):
            print(report.markdown(table), flush=True)
            tables.append(table)
    facts = machine.describe() | bench.versions
    print(report.summary(tables, facts))
    results, picture = bench.build / "bench/results.json", bench.build / "bench/chart.svg"
    results.write_text(report.as_json(tables, facts), encoding="utf-8")
    print(f"wrote {results}", file=sys.stderr)
    if charted := [table for table in tables if table.charted]:
        picture.write_text(chart.svg(charted), encoding="utf-8")
        print(f"wrote {picture}", file=sys.stderr)


def main() -> None:
    arguments = parse_arguments()
    try:
        run(Bench(arguments.build, arguments.baseline, peers=not arguments.no_peers),
            arguments.sections or list(SECTIONS))
    except (Failure, OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"bench: {error}")


if __name__ == "__main__":
    main()
