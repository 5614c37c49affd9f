"""Today's shared library and command give what one frozen set holds."""
import os
import re
import subprocess
import unittest
from pathlib import Path

from cases import as_command, read, run_command, run_library

SET = Path(__file__).resolve().with_name(os.environ["COMPAT_SET"])
ARREXP = os.environ["ARREXP"]

# A sanitized command is slow to start, so it is given a sample of the expressions. Hosts get all.
STRIDE = 11 if os.environ["SANITIZED"] == "true" else 1


def read_cases(name):
    """The cases, without those that need an optional library that this build lacks."""
    return [case for case in read(SET / name)
            if "needs" not in case or os.environ["HAVE_" + case["needs"].upper()] == "true"]


def run(case):
    return run_command(ARREXP, case, SET)


EXPRESSIONS = read_cases("expressions.jsonl")
COMMANDS = read_cases("commands.jsonl")


class Frozen(unittest.TestCase):
    maxDiff = None

    def assert_as_frozen(self, cases, key, results):
        self.assertGreater(len(cases), 0)
        self.assertEqual([(case, result) for case, result in zip(cases, results, strict=True)
                          if result != case[key]], [])

    def test_the_library_keeps_the_name_that_hosts_load(self):
        header = subprocess.check_output(["readelf", "--dynamic", os.environ["ARREXP_SHARED"]])
        self.assertRegex(header, rb"SONAME.*\[libarrexp\.so\.1\]")

    def test_expressions_in_a_host(self):
        for header in "RELEASED", "CURRENT":
            with self.subTest(header=header):
                results = run_library(os.environ[f"EVALUATE_{header}"], EXPRESSIONS)
                self.assert_as_frozen(EXPRESSIONS, "library", results)

    def test_expressions_in_the_command(self):
        cases = [case for case in EXPRESSIONS if not case.get("library_only")][::STRIDE]
        self.assert_as_frozen(cases, "command", [run(as_command(case)) for case in cases])

    def test_command_lines(self):
        cases = [case for case in COMMANDS if "words" not in case]
        self.assert_as_frozen(cases, "command", [run(case) for case in cases])

    def test_listings_keep_their_entries(self):
        cases = [case for case in COMMANDS if "words" in case]
        self.assertGreater(len(cases), 0)
        for case in cases:
            with self.subTest(case["args"]):
                status, output = run(case)
                self.assertEqual(status, 0)
                self.assertLessEqual(set(case["words"].split()), set(re.split(r"[\s,]", output)))
