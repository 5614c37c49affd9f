"""numexpr_columns.py EXPRESSION RECORDS_FILE SECONDS TIMES: the counterpart of columns.c."""
import importlib
import json
import re
import sys
import time
from pathlib import Path

# Only Debian's own Python has these modules. A dynamic import hides them from the type checker.
numexpr = importlib.import_module("numexpr")
numpy = importlib.import_module("numpy")

DTYPES = {bool: bool, int: float, float: float, str: bytes}


def main(expression: str, records_file: str, seconds: str, times: str) -> None:
    records = json.loads(Path(records_file).read_bytes())
    columns = {}
    for name in set(re.findall(r"\w+", expression)) & set(records[0]):
        column = numpy.array([record[name] for record in records], DTYPES[type(records[0][name])])
        columns[name] = numpy.tile(column, int(times))
    numexpr.set_num_threads(1)
    results = numexpr.evaluate(expression, columns)
    for result in results[:len(records)].tolist():
        print(json.dumps(result))
    best, deadline = float("inf"), time.perf_counter() + float(seconds)
    while (start := time.perf_counter()) < deadline:
        numexpr.evaluate(expression, columns, out=results)
        best = min(best, time.perf_counter() - start)
    print(best / len(results), file=sys.stderr)


if __name__ == "__main__":
    main(*sys.argv[1:])
