"""Tables of measurements, and the targets that they must meet."""
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

MIB = 1 << 20

Unit = Literal["seconds", "bytes"]


@dataclass(frozen=True)
class Target:
    """A bound on a row's ratio or, if `absolute`, on its value."""
    relation: Literal["at least", "above", "at most", "under"]
    bound: float
    absolute: bool = False

    def holds(self, figure: float) -> bool:
        return {"at least": figure >= self.bound, "above": figure > self.bound,
                "at most": figure <= self.bound, "under": figure < self.bound}[self.relation]


@dataclass
class Row:
    case: str
    name: str
    value: float | None  # None if it was skipped
    unit: Unit
    ratio: float | None  # to the first row of its case
    targets: list[Target]

    def meets(self, target: Target) -> bool | None:
        figure = self.value if target.absolute else self.ratio
        return None if figure is None else target.holds(figure)


@dataclass
class Table:
    title: str
    method: str
    charted: bool = False
    rows: list[Row] = field(default_factory=list)

    def add(self, case: str, values: Mapping[str, float | None], *targets: Mapping[str, Target],
            unit: Unit = "seconds") -> None:
        """Adds a row for each named value, with the targets given for that name."""
        first = next(iter(values.values()))
        for name, value in values.items():
            ratio = value / first if value and first else None
            self.rows.append(Row(case, name, value, unit, ratio,
                                 [each[name] for each in targets if name in each]))

    def cases(self) -> dict[str, list[Row]]:
        return {case: [row for row in self.rows if row.case == case]
                for case in dict.fromkeys(row.case for row in self.rows)}


# Against an earlier build, a workload may take 5% longer.
NO_LOSS = {"baseline": Target("at least", 1 / 1.05)}
