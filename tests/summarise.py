#!/usr/bin/env python3
"""Sums up a run of `meson test`. Fails if a suite failed, or if none passed."""
import argparse
import json
import re
import sys
from pathlib import Path


def skips(suite):
    """The reason for each skip, whether of the whole suite or of one of its Python tests."""
    output = suite.get("stderr") or ""
    if suite["result"] == "SKIP":
        return [output.strip() or "no reason was given"]
    total = re.search(r"^OK \(.*skipped=(\d+)", output, re.MULTILINE)
    if not total:
        return []
    reasons = re.findall(r"\bskipped ['\"](.*)['\"]$", output, re.MULTILINE)
    return reasons + ["no reason was given"] * (int(total[1]) - len(reasons))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("log", type=Path, help="Meson's testlog.json")
    parser.add_argument("--strict", action="store_true", help="a suite that skips has failed")
    parser.add_argument("--excuse", metavar="WORDS",
                        help="allow the skips whose reason has these words")
    args = parser.parse_args()
    suites = [json.loads(line) for line in args.log.read_bytes().splitlines()]

    passed = failed = 0
    for suite in suites:
        reasons = sorted(set(skips(suite)))
        for reason in reasons:
            print(f"skipped in {suite['name']}: {reason}")
        unexcused = [reason for reason in reasons if not (args.excuse and args.excuse in reason)]
        if suite["result"] not in ("OK", "SKIP") or (args.strict and unexcused):
            failed += 1
        elif suite["result"] == "OK":
            passed += 1

    paths = {suite["env"].get("TEST_VARIANT") for suite in suites if suite["result"] == "OK"}
    if any(paths):
        print("scanners tested:", ", ".join(sorted(filter(None, paths))))
    print(f"{passed} passed, {failed} failed")
    return failed > 0 or passed == 0


if __name__ == "__main__":
    sys.exit(main())
