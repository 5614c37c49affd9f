#!/usr/bin/env python3
"""Fills in what a release gives for the cases of a new set."""
import argparse
from pathlib import Path

from cases import as_command, read, run_command, run_library, spell


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("set", type=Path, help="the set's folder")
    parser.add_argument("arrexp", type=Path, help="the release's command")
    parser.add_argument("evaluate", type=Path, help="the set's evaluate.c, built with the release")
    args = parser.parse_args()
    arrexp = args.arrexp.resolve()
    expressions = read(args.set / "expressions.jsonl")
    commands = read(args.set / "commands.jsonl")
    if any("library" in case or case.get("command") for case in expressions + commands):
        parser.error(f"{args.set} is frozen already")

    for case, results in zip(expressions, run_library(args.evaluate.resolve(), expressions),
                             strict=True):
        case["library"] = results
        if not case.get("library_only"):
            case["command"] = run_command(arrexp, as_command(case), args.set)
    for case in commands:
        if "words" not in case:
            case["command"] = run_command(arrexp, case, args.set)
    (args.set / "expressions.jsonl").write_text(spell(expressions), encoding="utf-8")
    (args.set / "commands.jsonl").write_text(spell(commands), encoding="utf-8")


if __name__ == "__main__":
    main()
