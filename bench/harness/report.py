"""Tables as Markdown and as JSON."""
import json
import textwrap
from dataclasses import asdict

from .table import MIB, Row, Table, Target, Unit

VERDICTS = {True: "met", False: "**missed**", None: "not measured"}


def digits(number: float) -> str:
    """Three significant digits, with no exponent."""
    return f"{number:,.{2 if number < 9.995 else 1 if number < 99.95 else 0}f}"


def quantity(value: float | None, unit: Unit) -> str:
    if value is None:
        return "skipped"
    if unit == "bytes":
        return f"{digits(value / MIB)} MiB"
    for symbol, size in [("s", 1), ("ms", 1e-3), ("µs", 1e-6)]:
        if value >= size:
            return f"{digits(value / size)} {symbol}"
    return f"{digits(value * 1e9)} ns"


def verdict(row: Row, target: Target) -> str:
    bound = quantity(target.bound, row.unit) if target.absolute else f"{target.bound:.3g}×"
    return f"{target.relation} {bound}: {VERDICTS[row.meets(target)]}"


def grid(lines: list[list[str]], right_aligned: set[int]) -> str:
    """A Markdown table whose columns also line up in a terminal. The first line is the header."""
    widths = [max(map(len, column)) for column in zip(*lines)]
    rule = ["-" * (width - 1) + (":" if index in right_aligned else "-")
            for index, width in enumerate(widths)]
    return "".join(
        "| " + " | ".join(cell.rjust(width) if index in right_aligned else cell.ljust(width)
                          for index, (cell, width) in enumerate(zip(line, widths))) + " |\n"
        for line in [lines[0], rule, *lines[1:]])


def markdown(table: Table) -> str:
    lines = [["Workload", "Run", "Measured", "Ratio", "Target"]]
    for case, rows in table.cases().items():
        for row in rows:
            first = row is rows[0]
            lines.append([case if first else "", row.name, quantity(row.value, row.unit),
                          "" if first or row.ratio is None else f"{digits(row.ratio)}×",
                          "; ".join(verdict(row, target) for target in row.targets)])
    return f"## {table.title}\n\n{textwrap.fill(table.method, 100)}\n\n{grid(lines, {2, 3})}"


def summary(tables: list[Table], facts: dict[str, str]) -> str:
    verdicts = [row.meets(target) for table in tables for row in table.rows
                for target in row.targets]
    lines = [["What", "Which"], *([what, which] for what, which in facts.items())]
    return (f"## Machine and versions\n\n{grid(lines, set())}\n"
            "A ratio is the row's figure over the first of its workload. Times are the best of "
            f"runs taken in turn.\nTargets: {verdicts.count(True)} met, "
            f"{verdicts.count(False)} missed, {verdicts.count(None)} not measured.")


def as_json(tables: list[Table], facts: dict[str, str]) -> str:
    def row_fields(row: Row) -> dict[str, object]:
        return asdict(row) | {"targets": [asdict(target) | {"met": row.meets(target)}
                                          for target in row.targets]}

    return json.dumps({"machine": facts, "tables": [
        {"title": table.title, "method": table.method, "rows": list(map(row_fields, table.rows))}
        for table in tables]}, ensure_ascii=False, indent=2) + "\n"
