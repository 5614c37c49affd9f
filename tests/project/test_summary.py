"""The summary of a test run notices every skip, so that none can pass in CI."""
import json
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

SUMMARISE = Path(__file__).resolve().parents[1] / "summarise.py"
PASSES = {"name": "passes", "result": "OK", "env": {"TEST_VARIANT": "avx2"}}
SKIPS_ONE_TEST = """
import unittest
class Sample(unittest.TestCase):
    def test_passes(self): pass
    def test_skips(self): self.skipTest("no such tool")
unittest.main()
"""


def python_suite(*options):
    ran = subprocess.run([sys.executable, "-c", SKIPS_ONE_TEST, *options], capture_output=True,
                         text=True, check=True)
    return {"name": "python", "result": "OK", "env": {}, "stderr": ran.stderr}


def summarise(suites, *options):
    with tempfile.NamedTemporaryFile("w") as log:
        log.writelines(json.dumps(suite) + "\n" for suite in suites)
        log.flush()
        ran = subprocess.run([sys.executable, SUMMARISE, *options, log.name], capture_output=True,
                             text=True)
    return ran.returncode, ran.stdout


class Summary(unittest.TestCase):
    def assert_ends(self, outcome, status, line):
        self.assertEqual((outcome[0], outcome[1].splitlines()[-1]), (status, line))

    def test_it_names_the_scanners(self):
        self.assertEqual(summarise([PASSES]), (0, "scanners tested: avx2\n1 passed, 0 failed\n"))

    def test_a_failure_or_an_empty_run_fails(self):
        self.assert_ends(summarise([PASSES, {**PASSES, "result": "TIMEOUT"}]), 1,
                         "1 passed, 1 failed")
        self.assert_ends(summarise([]), 1, "0 passed, 0 failed")

    def test_a_skip_fails_only_when_strict(self):
        suites = [PASSES, {**PASSES, "result": "SKIP"}, python_suite("-v"), python_suite()]
        self.assert_ends(summarise(suites), 0, "3 passed, 0 failed")
        self.assert_ends(summarise(suites, "--strict"), 1, "1 passed, 3 failed")

    def test_an_excuse_covers_only_its_own_reason(self):
        suites = [python_suite("-v")]
        self.assert_ends(summarise(suites, "--strict", "--excuse=tool"), 0, "1 passed, 0 failed")
        for excuse in "--excuse=sanitizer", "--excuse=":
            self.assert_ends(summarise(suites, "--strict", excuse), 1, "0 passed, 1 failed")
