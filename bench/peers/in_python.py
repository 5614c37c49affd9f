"""in_python.py ENGINE EXPRESSION LINES SECONDS: prints each result, then the time of one call."""
import ast
import json
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

Record = dict[str, object]
Run = Callable[[list[Record]], list[Any]]


def with_arrexp(expression: str) -> Run:
    import arrexp
    program = arrexp.compile(expression)
    return lambda records: [program(record) for record in records]


def with_simpleeval(expression: str) -> Run:
    import simpleeval
    evaluator = simpleeval.SimpleEval()
    # This version's public eval() parses the text on every call, which would be unfair to it.
    evaluate, tree = evaluator._eval, ast.parse(expression, mode="eval").body
    return lambda records: [evaluate(tree) for evaluator.names in records]


def main() -> None:
    engine, expression, lines, seconds = sys.argv[1:]
    run = {"arrexp": with_arrexp, "simpleeval": with_simpleeval}[engine](expression)
    records = [json.loads(line) for line in Path(lines).read_bytes().splitlines()]
    print(*map(json.dumps, run(records)), sep="\n")
    times: list[float] = []
    while sum(times) < float(seconds):
        start = time.perf_counter()
        run(records)
        times.append(time.perf_counter() - start)
    print(min(times) / len(records), file=sys.stderr)


if __name__ == "__main__":
    main()
