"""Every operator has a row in the manual, and every row's example gives its result."""
import re
import subprocess
import unittest

from pages import ARREXP, PAGES, ROOT, blocks

PAGE = ROOT / "docs" / "operators.md"
HEADING = "| Operator | Gives | Example | Result |"
RUNTIME = 1


def code_in(cell):
    """The cell's first code span; "" if it has none."""
    span = re.search("`(.*?)`", cell)
    return span[1].replace(r"\|", "|") if span else ""


def rows():
    """The four cells of each row of the manual's tables of operators."""
    for page in PAGES:
        for table in page.read_text(encoding="utf-8").split(HEADING)[1:]:
            for line in table.split("\n\n")[0].splitlines()[2:]:
                yield [cell.strip() for cell in re.split(r"(?<!\\)\|", line)[1:-1]]


def arrexp(*args, feed=""):
    return subprocess.run([ARREXP, *args], input=feed, capture_output=True, encoding="utf-8",
                          timeout=60)


class Operators(unittest.TestCase):
    def test_the_rows_are_the_operators(self):
        listed = {line.split()[0] for line in arrexp("--list-ops").stdout.splitlines()}
        self.assertIn("concat", listed)
        self.assertEqual({code_in(row[0]) for row in rows()}, listed)

    def test_each_row_of_the_reference_is_under_its_group(self):
        groups = dict(re.findall(r"^(\S+) .* \[(.*)\]$", arrexp("--list-ops").stdout, re.MULTILINE))
        sections = re.split("^## (.*)", PAGE.read_text(encoding="utf-8"), flags=re.MULTILINE)[1:]
        self.assertLessEqual(set(groups.values()), set(sections[::2]))
        for title, text in zip(sections[::2], sections[1::2]):
            for name in re.findall(r"^\| `(.*?)`", text, re.MULTILINE):
                self.assertEqual(groups[name], title, name)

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
