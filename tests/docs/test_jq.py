"""In each row of the page for jq users, the two commands give the same results."""
import json
import re
import shlex
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from pages import ARREXP, ROOT, blocks

PAGE = ROOT / "docs/jq.md"


def results(output):
    """Returns the lines, each parsed if it is JSON."""
    for line in output.splitlines():
        try:
            yield json.dumps(json.loads(line))
        except ValueError:
            yield line


@unittest.skipUnless(shutil.which("jq"), "jq is not installed")
class SideBySide(unittest.TestCase):
    def output(self, program, cell, data):
        arguments = shlex.split(cell.strip("`").replace(r"\|", "|"))
        return subprocess.check_output([*program, *arguments, data], encoding="utf-8", timeout=60)

    def test_rows(self):
        table = re.search(r"(?s)\n\| Task .*?--- \|\n(.*?)\n\n", PAGE.read_text(encoding="utf-8"))
        with tempfile.TemporaryDirectory() as folder:
            data = Path(folder, "orders.jsonl")
            data.write_text(next(blocks(PAGE)).text, encoding="utf-8")
            for row in table[1].splitlines():
                task, theirs, ours = row.strip("| ").split(" | ")
                with self.subTest(task):
                    jq = ["jq"] if "--pretty" in ours else ["jq", "--compact-output"]
                    wanted = list(results(self.output(jq, theirs, data)))
                    self.assertTrue(wanted)
                    self.assertEqual(list(results(self.output([ARREXP], ours, data))), wanted)
