"""A user of release 1.1.0's Python package, who relies on every name, option and attribute."""
import datetime
import decimal
import gzip
import io
import json
import pickle
import time
import unittest
import warnings
from pathlib import Path

import arrexp
import numpy
import pandas

HERE = Path(__file__).resolve().parent
ORDERS = HERE.parent / "files/orders.jsonl"
FAULTY = HERE.parent / "files/faulty.jsonl"


class Case(unittest.TestCase):
    def same(self, got, wanted):
        """Compares types and the order of keys too, which == would not."""
        self.assertEqual(repr(got), repr(wanted))

    def raised(self, kind, call, *args, **options):
        with self.assertRaises(kind) as caught:
            call(*args, **options)
        return caught.exception


class Programs(Case):
    def test_names(self):
        self.assertRegex(arrexp.__version__, r"^\d+\.\d+\.\d+")
        self.assertIsInstance(arrexp.compile("1"), arrexp.Program)
        self.assertIsInstance(arrexp.compile_rules({}), arrexp.RuleSet)
        self.same(arrexp.Program("1")(), 1)
        self.same(arrexp.RuleSet({"a": "1"})(), {"a": 1})

    def test_expressions_and_data(self):
        self.same(arrexp.exp(["*", "$price", "$qty"], {"price": 2.5, "qty": 4}), 10)
        self.same(arrexp.exp(expression='"$a"', data=b'{"a": 1.5}'), 1.5)
        self.same(arrexp.exp(b'["data"]', '{"a": 1}'), '{"a": 1}')
        self.same(arrexp.exp(("+", 1, 2)), 3)
        self.same(arrexp.exp("UPPER($a)", {"a": "é"}, syntax="dala"), "É")
        self.same(arrexp.exp("@add($a 1)", {"a": 1}, syntax="elise"), 2)
        self.same(arrexp.exp({"<": [{"var": "qty"}, 5]}, {"qty": "3"}, syntax="jsonlogic"), True)
        self.same(arrexp.compile(["list", "$a.b", "$c"]).variables, (("a", "b"), ("c",)))

    def test_values(self):
        given = [None, True, "a\0😀", 2.0, 2**53 + 1, 1 - 2**64, decimal.Decimal("0.1"), (1, [2]),
                 {"b": 1, "a": {}}, datetime.date(2026, 3, 1),
                 datetime.datetime(2026, 3, 1, 12, 30, tzinfo=datetime.timezone.utc),
                 numpy.int32(3), numpy.bool_(True), numpy.array([1.5])]
        self.same(arrexp.exp('"$x"', {"x": given, "unread": object()}),
                  [None, True, "a\0😀", 2, 2**53 + 1, 1 - 2**64, 0.1, [1, [2]], {"b": 1, "a": {}},
                   "2026-03-01", "2026-03-01T12:30:00+00:00", 3, True, [1.5]])

    def test_options(self):
        self.same(arrexp.exp(["*", "$n", 2], {"n": "4"}, lenient=True), 8)
        self.same(arrexp.exp('"$n"', {"n": 1}, constants={"n": [2]}), [2])
        self.same(arrexp.exp(["now"], now=1772368200000), 1772368200000)
        self.assertAlmostEqual(arrexp.exp(["now"]) / 1000, time.time(), delta=600)
        printed = []
        self.same(arrexp.exp(["println", "a", 1], print=printed.append), None)
        self.same("".join(printed), "a 1\n")
        self.raised(arrexp.BuildError, arrexp.compile, ["println"])
        self.raised(arrexp.BuildError, arrexp.compile, ["*", "$n", "a"], check=True)
        self.raised(arrexp.BuildError, arrexp.compile, '"$user-agent"', deny_warnings=True)
        large = ["sort", ["range", 0, "$n"]]
        self.raised(arrexp.LimitError, arrexp.exp, large, {"n": 9999}, max_steps=100)
        self.raised(arrexp.LimitError, arrexp.exp, large, {"n": 9999}, max_memory=1000)
        self.raised(ValueError, arrexp.compile, "1", syntax="no-such")
        self.raised(TypeError, arrexp.compile, "1", no_such=True)

    def test_custom_functions(self):
        def refuse():
            raise arrexp.EvaluationError("no")

        functions = {"upcase": lambda a, b=2: [a, b], "refuse": refuse, "crash": lambda: 1 / 0}
        self.same(arrexp.exp(["upcase", 1], functions=functions), [1, 2])
        self.same(arrexp.exp(["try", ["refuse"], 7], functions=functions), 7)
        self.raised(ZeroDivisionError, arrexp.exp, ["try", ["crash"], 7], functions=functions)
        self.raised(arrexp.BuildError, arrexp.compile, ["upcase"], functions=functions)

    def test_formulas(self):
        program = arrexp.compile("$a\n1 / $a", syntax="dala")
        errors = []
        self.same(program.formulas({"a": 4}), [4, 0.25])
        self.same(program.formulas({"a": 0}, on_error=errors.append), [0, None])
        self.same([error.line for error in errors], [2])
        self.raised(arrexp.BuildError, program, {"a": 4})

    def test_errors(self):
        for kind in (arrexp.ParseError, arrexp.BuildError, arrexp.DataError, arrexp.LimitError,
                     arrexp.EvaluationError):
            self.assertTrue(issubclass(kind, arrexp.Error) and issubclass(kind, ValueError))
        self.raised(arrexp.ParseError, arrexp.compile, '["+", 1')
        error = self.raised(arrexp.EvaluationError, arrexp.exp, '["+", 1,\n "$a"]', {})
        self.assertIn(error.message, str(error))
        self.same([error.pointer, error.line, error.column, error.in_data, error.rule, error.file,
                   error.file_line, error.row], ["/2", 2, 2, False, None, None, None, None])
        error = self.raised(arrexp.DataError, arrexp.exp, '"$a"', b'{"a": x}')
        self.same([error.pointer, error.line, error.column, error.in_data], [None, 1, 7, True])

    def test_warnings(self):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            arrexp.compile('["==", "$user-agent", "$a"]')
        self.same([(each.category, each.message.pointer, each.message.column) for each in caught],
                  [(arrexp.ExpressionWarning, "/1", 8)])

    def test_rule_sets(self):
        rules = arrexp.compile_rules({"bulk": "$qty >= $least", "each": "$total / $qty"},
                                     syntax="dala", constants={"least": 10})
        self.same((rules.names, rules.variables), (("bulk", "each"), (("qty",), ("total",))))
        self.same(rules({"qty": 20, "total": 50}), {"bulk": True, "each": 2.5})
        self.same(rules.matches(b'{"qty": 2, "total": 50}'), ["each"])
        errors = []
        self.same(rules({"qty": 0, "total": 0}, on_error=errors.append), {"bulk": False})
        self.same(rules.matches({"qty": 0, "total": 0}, on_error=errors.append), [])
        errors.append(self.raised(arrexp.EvaluationError, rules, {"qty": 0, "total": 0}))
        self.same([error.rule for error in errors], ["each"] * 3)


class Files(Case):
    def test_lines(self):
        program = arrexp.compile('"$total"')
        packed = io.BytesIO(gzip.compress(ORDERS.read_bytes()))
        for file in ORDERS, str(ORDERS), gzip.open(packed):
            self.same(list(program.lines(file, threads=2)), [0.1, None, 2.5, 0, 0.2])
        self.same(b"".join(program.lines_as_json(ORDERS)), b"0.1\nnull\n2.5\n0\n0.2\n")

    def test_lines_that_fail(self):
        program = arrexp.compile(["*", "$total", 2])
        errors = []
        self.same(list(program.lines(str(FAULTY), on_error=errors.append)), [2, 8, 10, 12])
        self.same([(type(error), error.file, error.file_line) for error in errors],
                  [(arrexp.EvaluationError, str(FAULTY), 2), (arrexp.DataError, str(FAULTY), 3)])
        results = program.lines(FAULTY)
        self.same(next(results), 2)
        self.raised(arrexp.EvaluationError, next, results)

    def test_totals(self):
        total = arrexp.compile('"$total"')
        self.same(total.totals(ORDERS), [{"count": 4, "sum": 2.8}])
        self.same(total.totals(ORDERS, aggregates="max,min,mean", threads=2),
                  [{"max": 2.5, "min": 0, "mean": 0.7}])
        self.same(arrexp.compile('"$id"').totals(ORDERS, "sum"), [{"sum": 1491926160718000015}])
        self.raised(arrexp.EvaluationError, total.totals, FAULTY)

    def test_groups(self):
        """The group is a program of its own, with its own syntax, constants and functions."""
        total = arrexp.compile(["*", "$total", "$rate"], constants={"rate": 2})
        shop = arrexp.compile("INITIAL($shop) & $rate", syntax="dala", constants={"rate": "!"},
                              functions={"INITIAL": lambda text: text[0]})
        errors = []
        self.same(total.totals(FAULTY, "count,sum", group_by=shop, on_error=errors.append),
                  [{"group": "O!", "count": 1, "sum": 2}, {"group": "L!", "count": 2, "sum": 20}])
        self.same([error.file_line for error in errors], [2, 3, 5])


class Columns(Case):
    def gives(self, array, dtype, values):
        self.same((str(array.dtype), array.tolist()), (dtype, values))

    def test_tables(self):
        columns = {"price": numpy.array([2.5, 10]), "qty": numpy.array([3, 1])}
        frame = pandas.DataFrame(columns)
        for table in columns, frame, frame.to_records(index=False):
            self.gives(arrexp.compile(["*", "$price", "$qty"]).columns(table), "float64",
                       [7.5, 10.0])
        self.gives(arrexp.compile([">", "$qty", 1]).columns(columns), "bool", [True, False])

    def test_kinds_of_column(self):
        table = {"n": numpy.array([numpy.nan]), "s": numpy.array(["é"]), "site": [{"id": 7}],
                 "m": numpy.ma.array([1], mask=[True]), "t": numpy.array([2], "datetime64[s]")}
        program = arrexp.compile(["list", "$n", "$s", "$site.id", "$m", "$t"])
        self.gives(program.columns(table), "object", [[None, "é", 7, None, 2000]])

    def test_rows_that_fail(self):
        program = arrexp.compile(["/", 1, "$n"])
        table = {"n": numpy.array([2, 0])}
        errors = [self.raised(arrexp.EvaluationError, program.columns, table)]
        self.gives(program.columns(table, on_error=errors.append), "object", [0.5, None])
        self.same([error.row for error in errors], [1, 1])


class Pickles(Case):
    def test_what_the_release_pickled(self):
        """Each gives what it gave, and still does after it is pickled again."""
        lines = (HERE / "pickles.jsonl").read_text("utf-8").splitlines()
        self.assertGreater(len(lines), 0)
        for case in map(json.loads, lines):
            with self.subTest(case["made_by"]):
                loaded = pickle.loads(bytes.fromhex(case["pickle"]))
                for each in loaded, pickle.loads(pickle.dumps(loaded)):
                    self.assertEqual(outcome(each, case["data"]), case["gives"])


def outcome(loaded, data):
    """What an unpickled program gives for the data, or what an unpickled error holds."""
    if isinstance(loaded, arrexp.Error):
        return repr((type(loaded).__name__, loaded.pointer, loaded.line, loaded.column))
    try:
        return repr((type(loaded).__name__, loaded.variables, loaded(data)))
    except arrexp.LimitError:
        return "LimitError"  # its place depends on exact counts of steps and bytes
    except arrexp.Error as error:
        return outcome(error, data)
