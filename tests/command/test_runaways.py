"""An operator whose work grows with its operands is charged for that work on every call.

The calls are those whose time to be refused the benchmark measures.
"""
import tomllib
from pathlib import Path

from harness import LIMIT, CommandTest

RUNAWAYS = tomllib.loads(
    (Path(__file__).parents[2] / "bench/workloads/runaways.toml").read_text(encoding="utf-8"))
SIZE = 4000
# These steps can build any operands and make one call, but run out if each iteration is charged
# SIZE / 8 steps.
STEPS, TURNS = 3_000_000, 8000


class Runaways(CommandTest):
    def test_each_call_pays_by_the_size_of_its_operands(self):
        for call in RUNAWAYS["calls"]["growing"]:
            operands = "".join(f'"{name}", {value}, '
                               for name, value in RUNAWAYS["operands"].items()
                               if f'"${name}"' in call)
            command = [f"--max-steps={STEPS}", "-e", f'["let", {operands}"turns", ["range", 0, '
                       f'"$count"], ["every", "$turns", "turn", ["any", {call}, true]]]']
            with self.subTest(call):
                self.succeeds(*command, feed=f'{{"size": {SIZE}, "count": 1}}', out="true\n")
                self.fails(LIMIT, *command, feed=f'{{"size": {SIZE}, "count": {TURNS}}}',
                           says=f"limit of {STEPS} steps")
