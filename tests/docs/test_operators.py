"""Every operator has a row in docs/operators.md, and every row's example gives its result."""
import re
import subprocess
import unittest

from pages import ARREXP, ROOT, blocks

PAGE = ROOT / "docs" / "operators.md"
RUNTIME = 1


def code_in(cell):
    """The cell's first code span; "" if it has none."""
    span = re.search("`(.*?)`", cell)
    return span[1].replace(r"\|", "|") if span else ""


def rows():
    """The four cells of each table row that starts with a name."""
    for line in PAGE.read_text(encoding="utf-8").splitlines():
        if line.startswith("| `"):
            yield [cell.strip() for cell in re.split(r"(?<!\\)\|", line)[1:-1]]


def arrexp(*args, feed=""):
    return subprocess.run([ARREXP, *args], input=feed, capture_output=True, encoding="utf-8",
                          timeout=60)


class Operators(unittest.TestCase):
    def test_the_rows_are_the_operators(self):
        listed = {line.split()[0] for line in arrexp("--list-ops").stdout.splitlines()}
        self.assertIn("concat", listed)
        self.assertEqual({code_in(row[0]) for row in rows()}, listed)

    def test_each_example_uses_its_operator_and_gives_its_result(self):
        data = next(block.text for block in blocks(PAGE) if block.language == "json")
        for name, _, example, result in rows():
            with self.subTest(name):
                self.assertIn(f'["{code_in(name)}"', example)
                ran = arrexp("-e", code_in(example), feed=data)
                kind, words = re.fullmatch(r"`?(error|prints)?:? ?(.*?)`?", result).groups()
                words = code_in(result) if kind and "`" in words else words
                self.assertEqual(ran.returncode, RUNTIME if kind == "error" else 0, ran.stderr)
                if kind == "error":
                    self.assertIn(words, ran.stderr)
                else:
                    self.assertEqual(ran.stdout.rstrip("\n"), words)
