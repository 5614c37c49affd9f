"""Copies between Python and the library stay within the limits."""
import io
import sys
import unittest
from decimal import Decimal
from fractions import Fraction

import numpy

import arrexp
import memory

MIB = 1 << 20
# HUGE is small in the library, which shares its parts, and would take gigabytes in Python.
NESTED = ["reduce", ["range", 0, 40], ["list"], "t", "i", ["list", "$t"]]
HUGE = ["reduce", ["range", 0, 20], NESTED, "t", "i", ["list", "$t", "$t"]]
HUGE_AT_TWO = ["if", ["==", "$n", 2], HUGE, "$n"]


def doubled(pair, value=1):
    for _ in range(80):
        value = pair(value)
    return value


KEY = "k" * MIB
SHARED = [doubled(lambda value: [value, value]), doubled(lambda value: (value, value)),
          doubled(lambda value: {"a": value, "b": value}), [KEY] * 10_000,
          [{KEY: 1} for _ in range(10_000)], range(10**30), numpy.broadcast_to(1, (10**6, 10**6))]


class Case(unittest.TestCase):
    def setUp(self):
        self.enterContext(memory.capped(600))

    def assert_limited(self, call, *args, **options):
        with self.assertRaisesRegex(arrexp.LimitError, "memory limit"):
            call(*args, **options)


class ToPython(Case):
    def test_a_result(self):
        self.assert_limited(arrexp.exp, HUGE)
        self.assert_limited(arrexp.compile(HUGE).formulas)
        self.assert_limited(arrexp.exp, ["map", ["range", 0, 50], "i", "$s"], {"s": "x" * MIB},
                            max_memory=MIB)

    def test_what_fits_is_given(self):
        text = "x" * 2 * MIB
        self.assertEqual(arrexp.exp(["f", "$s"], {"s": text}, max_memory=100,
                                    functions={"f": len}), 2 * MIB)
        self.assertEqual(arrexp.exp('"$s"', {"s": text}, max_memory=100), text)
        self.assertEqual(arrexp.exp(["list", "$s"], {"s": "x" * 999}, max_memory=99), ["x" * 999])

    def test_only_that_rule_row_or_record_fails(self):
        errors, program = [], arrexp.compile(HUGE_AT_TWO)
        rules = arrexp.compile_rules({"a": 1, "b": HUGE, "c": ["list"]})
        self.assertEqual(rules(on_error=errors.append), {"a": 1, "c": []})
        self.assertEqual(rules.matches(), ["a", "b", "c"])
        table = {"n": [1, 2, 3]}
        self.assert_limited(program.columns, table)
        self.assertEqual(program.columns(table, on_error=errors.append).tolist(), [1, None, 3])
        file = io.BytesIO(b'{"n": 1}\n{"n": 2}\n{"n": 3}')
        self.assertEqual(list(program.lines(file, on_error=errors.append)), [1, 3])
        self.assertEqual([(type(each), each.rule, each.row, each.file_line) for each in errors],
                         [(arrexp.LimitError, "b", None, None), (arrexp.LimitError, None, 1, None),
                          (arrexp.LimitError, None, None, 2)])

    def test_the_rules_together(self):
        rules = arrexp.compile_rules({str(number): ["list", "$s"] for number in range(30)})
        self.assert_limited(rules, {"s": "x" * 10 * MIB})

    def test_an_argument(self):
        for limit in None, 100_000:
            self.assert_limited(arrexp.exp, ["try", ["f", HUGE], 0], max_memory=limit,
                                functions={"f": self.fail})

    def test_arguments_in_a_loop(self):
        def loop(value):
            calls = ["sum", ["map", ["range", 0, 20], "i", ["f", "$v"]]]
            return arrexp.exp(["let", "v", value, calls], functions={"f": len}, max_memory=8 * MIB)

        self.assert_limited(loop, ["map", ["range", 0, 1000], "i", NESTED])
        self.assertEqual(loop(["map", ["range", 0, 30_000], "i", ["list", 1, "$i"]]), 600_000)


class FromPython(Case):
    def test_shared_parts(self):
        for index, value in enumerate(SHARED):
            with self.subTest(index):
                self.assert_limited(arrexp.exp, ["length", "$a"], {"a": value})
                self.assert_limited(arrexp.exp, ["f"], functions={"f": lambda: value},
                                    max_memory=MIB)
                self.assert_limited(arrexp.compile('"$a"', max_memory=MIB).columns, {"a": [value]})
                self.assert_limited(arrexp.compile, ["literal", value])
                self.assert_limited(arrexp.compile, 1, constants={"k": value})
                self.assertRaises(arrexp.EvaluationError, arrexp.exp, '"$b"', {"a": value})

    def test_shared_constants_are_refused_at_once_under_the_highest_limit(self):
        value = doubled(lambda value: [value, value])
        self.assert_limited(arrexp.compile, 1, constants={"k": value}, max_memory=sys.maxsize)

    def test_overlapping_paths(self):
        record = list(range(200_000))
        for _ in range(500):
            record = {"a": record}
        paths = [["length", "$a" + ".a" * depth] for depth in range(500)]
        for order in paths, paths[::-1]:
            self.assert_limited(arrexp.exp, ["+", *order], record, max_memory=MIB)

    def test_data_that_is_merely_large_is_not_counted(self):
        record = {"a": [{"n": [number] * 10} for number in range(100_000)]}
        self.assertEqual(arrexp.exp(["length", "$a"], record, max_memory=1000), 100_000)

    def test_shared_parts_that_fit_are_read_correctly(self):
        parts = [list(range(50)), ("y" * 200,), {"z" * 200: [1.5] * 20}]
        rows = [[number, parts[number % 3]] for number in range(6000)]
        expected = [[number, list(part) if number % 3 == 1 else part] for number, part in rows]
        self.assertEqual(arrexp.exp(["data"], rows), expected)
        self.assertEqual(arrexp.compile('"$a"').columns({"a": rows}).tolist(), expected)

    def test_a_huge_number_is_refused_at_once(self):
        for number in (Decimal("1e9999999"), Decimal("-1e999999999999"), Decimal("9" * 10**7),
                       1 << 10**8, -1 << 10**8, Fraction(1 << 10**8)):
            for call in (lambda: arrexp.exp('"$a"', {"a": number}, lenient=True),
                         lambda: arrexp.exp(["f"], functions={"f": lambda: number}),
                         lambda: arrexp.compile('"$a"').columns({"a": [number]}),
                         lambda: arrexp.compile(["-", number]),
                         lambda: arrexp.compile(1, constants={"k": number})):
                self.assertRaises(arrexp.DataError, call)
        for text, number in ("0e9999999", 0), ("1e-9999999", 0), ("1e308", 1e308):
            self.assertEqual(arrexp.exp(["data"], Decimal(text)), number)


class Files(Case):
    def test_large_results_come_a_few_at_a_time(self):
        program = arrexp.compile(["pad-start", ["string", ["data"]], 10_000])
        text = b"".join(b"%d\n" % number for number in range(40_000))
        for threads in 1, 2:
            with memory.capped(200):
                numbers = [int(each[-5:]) for each in
                           program.lines(io.BytesIO(text), threads=threads)]
            self.assertEqual(numbers, list(range(40_000)))

    def test_so_do_errors(self):
        program, text = arrexp.compile('"$n"'), b'{"n": 1}\n\n x\n' * 150_000
        for threads in 1, 2:
            for run in (lambda **options: sum(program.lines(io.BytesIO(text), **options)),
                        lambda **options: program.totals(io.BytesIO(text), **options)[0]["sum"]):
                places = []
                with memory.capped(200):
                    total = run(threads=threads,
                                on_error=lambda each: places.append(each.line * each.column))
                self.assertEqual(total, 150_000)
                self.assertEqual(places, list(range(6, 900_001, 6)))
