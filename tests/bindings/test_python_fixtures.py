"""The cases of fixtures/, which $LIST_FIXTURES prints, through the Python package."""
import json
import math
import os
import re
import subprocess
import sys
import unittest
import warnings

import arrexp

FLAGS = {"lenient": 0x100, "check": 0x200, "deny_warnings": 0x1000}
WIDE_INTEGERS = 0x800
KINDS = [None, arrexp.ParseError, arrexp.BuildError, arrexp.DataError, arrexp.EvaluationError,
         arrexp.LimitError]


def cases():
    """The cases that Python can run. It always has a clock and int64, and never defers errors."""
    for line in subprocess.check_output([os.environ["LIST_FIXTURES"]]).splitlines():
        case = json.loads(line)
        if "now" in case and case["flags"] & ~sum(FLAGS.values()) == WIDE_INTEGERS:
            yield case


def run(case, *data):
    """Returns the formulas' values, with None for an error; the errors; and what was printed."""
    printed, errors = [], []
    try:
        program = arrexp.compile(
            bytes.fromhex(case["expression"]), syntax=case["syntax"], now=case["now"],
            max_steps=case["max_steps"] or None, max_memory=case["max_memory"] or None,
            print=printed.append if case["sink"] else None,
            **{name: bool(case["flags"] & flag) for name, flag in FLAGS.items()})
    except arrexp.Error as error:
        return [None], [error], ""
    return program.formulas(*data, on_error=errors.append), errors, "".join(printed)


def same(got, wanted):
    if isinstance(got, list):
        return isinstance(wanted, list) and len(got) == len(wanted) and all(map(same, got, wanted))
    if isinstance(got, dict):
        return (isinstance(wanted, dict) and list(got) == list(wanted)
                and same(list(got.values()), list(wanted.values())))
    if isinstance(got, float):
        return got == float(wanted) if math.isfinite(got) else wanted is None
    return type(got) is type(wanted) and got == wanted


class Fixtures(unittest.TestCase):
    def setUp(self):
        self.enterContext(warnings.catch_warnings(action="ignore"))
        self.addCleanup(sys.setrecursionlimit, sys.getrecursionlimit())
        sys.setrecursionlimit(5000)

    def check_error(self, error, wanted, with_message):
        self.assertIs(type(error), KINDS[wanted["kind"]], error)
        if with_message:
            phrases = bytes.fromhex(wanted["text"] or "").decode().split(" ... ")
            self.assertRegex(error.message, "(?:)" + ".*".join(map(re.escape, phrases)))
        if wanted["line"]:
            self.assertEqual((error.line, error.column), (wanted["line"], wanted["column"]))
        if wanted["pointer"] is not None:
            self.assertEqual(error.pointer or "", bytes.fromhex(wanted["pointer"]).decode())

    def check(self, case, *data, with_messages=True):
        values, errors, printed = run(case, *data)
        self.assertEqual(len(values), len(case["results"]), errors)
        self.assertEqual(len(errors), sum(bool(each["kind"]) for each in case["results"]), errors)
        for got, wanted in zip(values, case["results"]):
            if wanted["kind"]:
                self.check_error(errors.pop(0), wanted, with_messages)
                continue
            value = json.loads(bytes.fromhex(wanted["text"]))
            self.assertTrue(math.isclose(got, value, rel_tol=1e-15) if case["approximate"]
                            else same(got, value), (got, value))
        self.assertEqual(printed, json.loads(bytes.fromhex(case["printed"] or b'""'.hex())))

    def test_with_data_as_text(self):
        count = 0
        for count, case in enumerate(cases(), 1):
            with self.subTest(case["place"]):
                self.check(case, *([] if case["data"] is None else [bytes.fromhex(case["data"])]))
        self.assertGreater(count, 1000)

    def test_with_data_as_values(self):
        """Some hints need the whole record, which the library does not see here."""
        count = 0
        for count, case in enumerate((each for each in cases() if each["data_fits_values"]), 1):
            with self.subTest(case["place"]):
                data = json.loads(bytes.fromhex(case["data"]),
                                  parse_int=lambda text: -0.0 if text == "-0" else int(text))
                self.check(case, data, with_messages=False)
        self.assertGreater(count, 100)
