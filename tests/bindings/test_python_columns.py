"""The Python package over NumPy's arrays."""
import unittest
from importlib.util import find_spec

import numpy

import arrexp
import memory

SAME = arrexp.compile('"$a"')


class Columns(unittest.TestCase):
    def test_each_row_is_as_it_would_be_alone(self):
        random = numpy.random.default_rng(1)
        count = 3001
        table = {"x": random.normal(size=2 * count)[::2], "n": random.integers(-9, 9, count, "i2"),
                 "on": random.random(count) < 0.5, "s": random.choice(["a", "é", ""], count),
                 "site": [{"k": row} for row in range(count)], "m": random.random((count, 2))}
        rows = [{name: column[row] for name, column in table.items()} for row in range(count)]
        for source, kind in [("$x * $n + $site.k", float), ('AND($on, $s <> "a", $n > 0)', bool),
                             ("IF($on, $x, $n > 0)", object), ("$s & $n", object),
                             ("SUM($m) + $m.1", float), ("COALESCE($absent, $n.k)", object),
                             ("LIST($n, $n)", object), ("DATA()", object), ("7", float)]:
            with self.subTest(source):
                program = arrexp.compile(source, syntax="dala")
                results = program.columns(table)
                self.assertEqual(results.dtype, kind)
                self.assertEqual(results.tolist(), list(map(program, rows)))

    def test_kinds_of_column(self):
        for column, expected in [
            (numpy.array([1.5, numpy.nan], "f4"), [1.5, None]),
            (numpy.array([1.5, 2], ">f8"), [1.5, 2]),
            (numpy.ma.array([1, 2], mask=[True, False]), [None, 2]),
            (numpy.ma.array(["a", "b"], mask=[False, True]), ["a", None]),
            (numpy.ma.array([[1, 2]], mask=[[False, True]]), [[1, None]]),
            (numpy.ma.array([1, 2]), [1, 2]),
            (numpy.array([2**64 - 1, 1], "u8"), [2**64 - 1, 1]),
            (numpy.array([-2**53 - 1]), [-2**53 - 1]),
            (numpy.array(["1970-01-02", "NaT"], "M8[ns]"), [86_400_000, None]),
            ([1, "a", [2], float("nan")], [1, "a", [2], None]),
            (numpy.array([]), []),
        ]:
            self.assertEqual(SAME.columns({"a": column}).tolist(), expected)

    def test_a_structured_array(self):
        table = numpy.array([(1, 2.5), (0, 4)], [("b", "u1"), ("a", "f8")])
        self.assertEqual(SAME.columns(table).tolist(), [2.5, 4])

    @unittest.skipUnless(find_spec("pandas"), "pandas is not installed")
    def test_a_data_frame(self):
        import pandas
        days = ["1970-01-02", None]
        frame = pandas.DataFrame(index=[5, 3], data={
            "float": [1.5, None], "text": ["x", None], "wide": pandas.array([2**60 + 1, None]),
            "flag": pandas.array([True, None]), "kind": pandas.Categorical(["u", None]),
            "time": pandas.to_datetime(days), "zoned": pandas.to_datetime(days, utc=True)})
        first = [1.5, "x", 2**60 + 1, True, "u", 86_400_000, "1970-01-02T00:00:00+00:00"]
        for name, value in zip(frame, first):
            self.assertEqual(arrexp.compile(["field", name]).columns(frame).tolist(), [value, None])
        self.assertEqual(arrexp.exp('"$text"', frame.iloc[0]), "x")
        with self.assertRaisesRegex(arrexp.DataError, "two columns"):
            SAME.columns(pandas.DataFrame([[1, 2]], columns=["a", "a"]))

    @unittest.skipUnless(find_spec("pandas"), "pandas is not installed")
    def test_a_pandas_time_is_local_to_the_timezone_of_a_call(self):
        import pandas
        times = pandas.to_datetime(["2024-01-15 12:00", "2024-07-15 23:30"])
        frame = pandas.DataFrame({"t": times, "u": times, "zone": "Europe/Berlin"})
        rows = frame.to_dict("records")
        for expression in (["time-part", "$t", "hour", "Europe/Berlin"],
                           ["format-time", ["field", "t"], "$zone"], ["time-part", "$t", "hour"],
                           ["add-time", ["coalesce", "$t", 0], 1, "day", "$zone"],
                           ["let", "x", "$t", ["start-of", "$x", "day", "+05:30"]],
                           ["time-between", 0, ["get", "t", ["data"]], "hour", "$zone"]):
            program = arrexp.compile(expression)
            self.assertEqual(program.columns(frame).tolist(), list(map(program, rows)), expression)
        program = arrexp.compile('TIME_PART($t, "hour", $zone) + $u * 0', syntax="dala")
        self.assertEqual(program.columns(frame).tolist(), [12, 23])

    def test_each_kind_of_string(self):
        """The kind T is NumPy 2's StringDType."""
        for kind in "UOT" if numpy.__version__ >= "2" else "UO":
            array = numpy.array(["é", ""], kind)
            self.assertEqual(SAME.columns({"a": array}).tolist(), ["é", ""])
            self.assertEqual(SAME({"a": array}), ["é", ""])

    def test_rows_that_fail(self):
        program, errors = arrexp.compile(["/", 6, "$a"]), []
        table = {"a": numpy.array([2, 0, 3, numpy.inf])}
        with self.assertRaisesRegex(arrexp.EvaluationError, "^row 1: .*zero"):
            program.columns(table)
        self.assertEqual(program.columns(table, on_error=errors.append).tolist(),
                         [3, None, 2, None])
        self.assertEqual([error.row for error in errors], [1, 3])

    def test_bad_tables(self):
        for table in ({}, {"a": [1], "b": []}, {"a": numpy.array([1j])}, {"a": [{1}]}, {"a": "xy"},
                      {"a": 5}, {"a": {0: 5}}):
            self.assertRaises(arrexp.DataError, SAME.columns, table)
        self.assertRaises(TypeError, SAME.columns, [{"a": 1}])

    def test_an_exception_from_a_function(self):
        program = arrexp.compile(["try", ["f", "$a"], 0], functions={"f": lambda a: 1 / a})
        self.assertRaises(ZeroDivisionError, program.columns, {"a": numpy.arange(9)})

    def test_memory_is_flat(self):
        program = arrexp.compile(["concat", "$s", ["/", 1, "$n"]])
        table = {"s": numpy.array(["text"] * 100), "n": numpy.arange(100)}

        def run(count):
            for _ in range(count):
                program.columns(table, on_error=id)

        self.assertLess(memory.growth(run, 10_000), memory.ALLOWANCE)
