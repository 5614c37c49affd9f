"""The Python package's programs, rule sets, values and errors."""
import collections
import copy
import doctest
import enum
import gc
import json
import pickle
import subprocess
import sys
import time
import unittest
import warnings
import weakref
from concurrent.futures import ThreadPoolExecutor
from contextlib import chdir, suppress
from datetime import date, datetime, timezone
from decimal import Decimal
from tempfile import TemporaryDirectory
from types import MappingProxyType

import arrexp
import memory
from manual import ROOT, page_blocks


def failure(call, *args, **options):
    try:
        call(*args, **options)
    except arrexp.Error as error:
        return error
    raise AssertionError("there was no error")


def refuse(message):
    raise arrexp.EvaluationError(message)


class Values(unittest.TestCase):
    def test_gallons(self):
        texts = [(ROOT / f"fixtures/examples/{name}.json").read_bytes()
                 for name in ("gallons", "flow")]
        self.assertEqual(arrexp.exp(*texts), "79.3 gallon/hour")

    def test_plain_values_come_back(self):
        for value in (None, True, 0, -7, 2.5, 2**53 + 1, -2**63, 2**64 - 1, 1 - 2**64, 1e300, "",
                      "é\0😀", "x" * 100_000, [], {"b": [1, {"": None}], "a": "z"},
                      [str(number) for number in range(5000)]):
            self.assertEqual(repr(arrexp.exp('"$a"', {"a": value})), repr(value))

    def test_other_values_become_plain(self):
        ordered = collections.OrderedDict(a=1, b=2)
        ordered.move_to_end("a")
        for value, plain in [
            ((1, range(2)), [1, [0, 1]]), (ordered, {"b": 2, "a": 1}), (4.0, 4), (10**20, 1e20),
            (MappingProxyType({"a": 1}), {"a": 1}), (Decimal("2.5"), 2.5),
            (Decimal(2**63 + 1), 2**63 + 1), (enum.IntEnum("E", "one").one, 1),
            (enum.StrEnum("E", "one").one, "one"), (date(2026, 3, 1), "2026-03-01"),
            (datetime(2026, 3, 1, tzinfo=timezone.utc), "2026-03-01T00:00:00+00:00"),
        ]:
            self.assertEqual(repr(arrexp.exp(["data"], value)), repr(plain))

    def test_what_json_lacks_is_an_error_only_where_it_is_read(self):
        for value, words in [({1}, "type set"), (b"x", "type bytes"), (float("nan"), "nan"),
                             (Decimal("inf"), "Infinity"), (10**20 + 1, "faithfully"),
                             (10**400, "faithfully"), ({1: 2}, "key"), ("\ud800", "surrogate"),
                             ({"\ud800": 1}, "surrogate")]:
            with self.subTest(words):
                record = {"a": {"b": [value]}, "c": 1}
                with self.assertRaisesRegex(arrexp.DataError, rf"^\$a.b holds .*{words}"):
                    arrexp.exp('"$a.b"', record)
                self.assertEqual(arrexp.exp('"$c"', record), 1)

    def test_a_list_that_holds_itself(self):
        loop = []
        loop.append(loop)
        self.assertIsInstance(failure(arrexp.exp, ["data"], loop), arrexp.LimitError)

    def test_constants_and_expressions_are_held_to_the_same_rules(self):
        loop = []
        loop.append(loop)
        for value, words in [({1: 2, "1": 3}, "key"), ({(1,): 2}, "key"), (loop, "holds itself"),
                             (Decimal("sNaN"), "no JSON number"), (float("nan"), "NaN")]:
            self.assertIn(words, str(failure(arrexp.compile, ["literal", value])))
            error = failure(arrexp.compile, 1, constants={"k": [value]})
            self.assertRegex(str(error), f"constant.*{words}")
            self.assertIsNone(error.line)

    def test_paths(self):
        record = collections.defaultdict(list, a=({"1": "x"}, "text"))
        for path, value in {"a.0.1": "x", "a.1": "text", "a.2": 0, "a.00": 0, "a.1.0": 0,
                            "a.x": 0, "b": 0, "a.99999999999999999999": 0}.items():
            self.assertEqual(arrexp.exp(["coalesce", f"${path}", 0], record), value, path)
        self.assertEqual(list(record), ["a"])

    def test_none_is_data(self):
        self.assertIsNone(arrexp.exp(["data"], None))
        self.assertIsInstance(failure(arrexp.exp, ["data"]), arrexp.EvaluationError)


class Programs(unittest.TestCase):
    def test_variables(self):
        self.assertEqual(arrexp.compile(["list", "$a.b", ["field", "c d"], ["data"]]).variables,
                         (("a", "b"), ("c d",), ()))

    def test_the_clock(self):
        before = time.time() * 1000 - 1
        self.assertTrue(before <= arrexp.exp(["now"]) <= time.time() * 1000)
        self.assertEqual(arrexp.exp(["now"], now=0), 0)

    def test_constants_come_before_the_data(self):
        self.assertEqual(arrexp.exp('"$a"', {"a": 1}, constants={"a": date(2026, 1, 2)}),
                         "2026-01-02")

    def test_several_formulas_are_never_cut_to_one(self):
        program = arrexp.compile("1\n1/$n\n3", syntax="dala")
        self.assertIn("3 formulas", failure(program).message)
        self.assertEqual(program.formulas({"n": 2}), [1, 0.5, 3])
        self.assertEqual(failure(program.formulas, {"n": 0}).line, 2)

    def test_jsonlogic_rules_are_dicts(self):
        rules = {"gaps": {"missing": ["kg"]}, "heavy": {">": [{"twice": {"+": {"var": "kg"}}}, 5]}}
        found = arrexp.compile_rules(rules, syntax="jsonlogic", lenient=True,
                                     functions={"twice": lambda n: 2 * n})
        self.assertEqual(found.matches({"kg": "3kg"}), ["heavy"])
        self.assertEqual(found({"kg": 1}), {"gaps": [], "heavy": False})

    def test_misuse(self):
        program = arrexp.compile(1)
        for call in (lambda: program(1, 2), lambda: program(data=1), lambda: program.__init__(2),
                     arrexp.Program.__new__(arrexp.Program), lambda: arrexp.compile_rules([1]),
                     lambda: arrexp.compile_rules({1: 1}),
                     lambda: arrexp.compile(["+", 1, 2], syntax="dala")):
            self.assertRaises(TypeError, call)
        for options in {"syntax": "lisp"}, {"max_steps": 0}, {"max_steps": 1.5}, {"now": 1e999}:
            self.assertRaises(ValueError, arrexp.compile, 1, **options)
        self.assertEqual((program(), arrexp.exp(1, max_steps=1e6)), (1, 1))

    def test_pickles_keep_the_options(self):
        program = arrexp.compile("SIZE($a) + $k + NOW()", syntax="dala", constants={"k": 10},
                                 functions={"size": len}, now=100)
        rules = arrexp.compile_rules({"loose": ["==", "$a", 1]}, lenient=True)
        for protocol in range(pickle.HIGHEST_PROTOCOL + 1):
            self.assertEqual(pickle.loads(pickle.dumps(program, protocol))({"a": "xy"}), 112)
            self.assertEqual(pickle.loads(pickle.dumps(rules, protocol))({"a": 1}), {"loose": True})
        self.assertEqual(copy.deepcopy(program)({"a": ""}), 110)

    def test_threads_share_a_program(self):
        program = arrexp.compile(["sum", "$a"])
        texts = [b'{"a": [%s0]}' % (b"%d," % number * 40_000) for number in range(40)]
        with ThreadPoolExecutor(4) as pool:
            self.assertEqual(list(pool.map(program, texts)), [40_000 * n for n in range(40)])


class Functions(unittest.TestCase):
    def test_the_signature_gives_the_count_of_arguments(self):
        functions = {"f": lambda a, b=2, *, c=3: [a, b, c], "g": lambda *args: args, "h": max}
        self.assertEqual(arrexp.exp(["g", ["f", 1], ["h", 1, 2]], functions=functions),
                         [[1, 2, 3], 2])
        for call in ["f"], ["f", 1, 2, 3]:
            self.assertIsInstance(failure(arrexp.exp, call, functions=functions), arrexp.BuildError)

    def test_try_catches_only_our_errors(self):
        functions = {"refuse": refuse, "inverse": lambda n: 1 / n, "odd": lambda: {1}}
        self.assertEqual(arrexp.exp(["try", ["refuse", "no"], 5], functions=functions), 5)
        self.assertEqual(failure(arrexp.exp, ["-", ["refuse", "no"]], functions=functions).pointer,
                         "/1")
        with self.assertRaises(ZeroDivisionError):
            arrexp.exp(["try", ["inverse", 0], ["inverse", 1]], functions=functions)
        with self.assertRaisesRegex(arrexp.DataError, "function's result holds .* set"):
            arrexp.exp(["odd"], functions=functions)
        rules = arrexp.compile_rules({"a": ["try", ["inverse", 0], 1], "b": 1}, functions=functions)
        for call in rules, rules.matches:
            self.assertRaises(ZeroDivisionError, call, on_error=print)

    def test_a_function_may_run_its_own_program(self):
        program = arrexp.compile(["if", "$n", ["concat", ["string", "$n"], ["again", "$n"]], ""],
                                 functions={"again": lambda n: program({"n": n - 1})})
        self.assertEqual(program({"n": 3}), "321")

    def test_a_function_may_change_the_data(self):
        record = {"a": ["x" * 1000 + str(number) for number in range(3)]}
        expected = [None, copy.deepcopy(record["a"])]
        self.assertEqual(
            arrexp.exp(["list", ["clear"], "$a"], record, functions={"clear": record.clear}),
            expected)

    def test_a_sub_interpreter(self):
        inner = """if True:
            import arrexp, io
            program = arrexp.compile(["do", ["print", "$n"], ["f", "$n"]], functions={"f": abs},
                                     print=len)
            print(program({"n": -1}), program(b'{"n": -2}' + b" " * 100_000),
                  *program.lines(io.BytesIO(b'{"n": -3}\\n{}'), on_error=id), flush=True)"""
        script = "import _testcapi, sys; _testcapi.run_in_subinterp(sys.argv[1])"
        self.assertEqual(subprocess.check_output([sys.executable, "-c", script, inner], timeout=60),
                         b"1 2 3\n")

    def test_a_cycle_through_a_function_is_collected(self):
        holder = []
        holder.append(arrexp.compile(["f"], functions={"f": holder.copy}))
        reference = weakref.ref(holder[0])
        del holder
        gc.collect()
        self.assertIsNone(reference())


class Rules(unittest.TestCase):
    rules = arrexp.compile_rules({"big": [">", "$n", 9], "inverse": '["/", 1, "$n"]', "n": '"$n"'})

    def test_values_and_matches(self):
        self.assertEqual(self.rules.names, ("big", "inverse", "n"))
        for record in {"n": 2}, b'{"n": 2}':
            self.assertEqual(self.rules(record), {"big": False, "inverse": 0.5, "n": 2})
            self.assertEqual(self.rules.matches(record), ["inverse", "n"])

    def test_a_rule_that_fails(self):
        self.assertRegex(str(failure(self.rules, {"n": 0})), "^rule 'inverse': expression:1:")
        errors = []
        self.assertEqual(self.rules({"n": 0}, on_error=errors.append), {"big": False, "n": 0})
        self.assertEqual(self.rules.matches({"n": 0}, on_error=errors.append), [])
        self.assertEqual([error.rule for error in errors], ["inverse"] * 2)

    def test_bad_data_is_always_raised(self):
        for call in self.rules, self.rules.matches:
            self.assertIsInstance(failure(call, b"{", on_error=print), arrexp.DataError)

    def test_a_rule_that_is_encoded_twice(self):
        for syntax, text in ("json", '[\n  "!", "$a"]'), ("jsonlogic", '{"!": {"var": "a"}}'):
            rules = {"once": text, "text": '"[a]"', "twice": json.dumps(text)}
            with warnings.catch_warnings(record=True, action="always") as given:
                found = arrexp.compile_rules(rules, syntax=syntax, deny_warnings=True)
            self.assertEqual(found.matches({"a": 1}), ["text", "twice"])
            self.assertEqual([each.message.rule for each in given], ["twice"])
            error = failure(arrexp.compile_rules, rules, syntax=syntax, deny_warnings="all")
            self.assertEqual((type(error), error.rule), (arrexp.BuildError, "twice"))

    def test_a_rule_that_does_not_build(self):
        self.assertEqual(failure(arrexp.compile_rules, {"a": 1, "b": ["nope"]}).rule, "b")
        self.assertEqual(failure(arrexp.compile_rules, {"a": "1", "b": "1\n2"}, syntax="dala").rule,
                         "b")


class Errors(unittest.TestCase):
    def test_places(self):
        for args, start in [(('["+", 1,\n "$a"]', {}), "expression:2:2: "),
                            ((["+", 1, ["-", "$a"]], {}), "at /2/1: "),
                            ((1, b'{\n"a": }'), "data:2:6: ")]:
            error = failure(arrexp.exp, *args)
            self.assertEqual(str(error), start + error.message)

    def test_jsonlogic_in_another_syntax(self):
        rule = {"==": [{"var": "a"}, 1]}
        for error in (failure(arrexp.compile, rule), failure(arrexp.compile_rules, {"a": [rule]}),
                      failure(arrexp.compile, ' { "var": "a"}', syntax="dala")):
            self.assertIn('pass syntax="jsonlogic"', error.message)
            self.assertEqual(error.message.count("JSONLogic"), 1)
        for error in (failure(arrexp.compile, {"variety": 1}),
                      failure(arrexp.compile, '{"var": ', syntax="jsonlogic")):
            self.assertNotIn("syntax=", error.message)

    def test_half_a_surrogate_pair_in_the_text(self):
        error = failure(arrexp.compile_rules, {"a": '["list",\n "é\ud800"]'})
        self.assertRegex(str(error), "^rule 'a': expression:2:4: .*surrogate")

    def test_a_missing_key_is_explained(self):
        loop = []
        loop.append(loop)
        for data, words in [({"price": 1, "day": date.today(), (1,): 2}, "did you mean 'price'"),
                            ('{"prise": 1}', "the data is a string"),
                            ({"loop": loop}, "has no 'prise'"), ({"n": 1e999}, "has no 'prise'")]:
            error = failure(arrexp.exp, '"$prise"', data)
            self.assertEqual((type(error), error.column), (arrexp.EvaluationError, 1))
            self.assertIn(words, error.message)

    def test_explaining_repeats_no_callback(self):
        printed = []
        failure(arrexp.exp, ["do", ["print", 1], "$prise"], {"price": 1}, print=printed.append)
        self.assertEqual(printed, ["1"])

    def test_they_can_be_pickled(self):
        error = failure(arrexp.exp, '["-", "$a"]', {})
        again = pickle.loads(pickle.dumps(error))
        self.assertEqual((type(again), vars(again)), (arrexp.EvaluationError, vars(error)))

    def test_a_warning_is_given_at_the_callers_line(self):
        with warnings.catch_warnings(record=True, action="always") as given:
            pickle.loads(pickle.dumps(arrexp.compile(["list", "$user-agent"])))
            arrexp.exp(["list", "$user-agent"])
        self.assertEqual([(each.category, each.filename, each.message.pointer) for each in given],
                         [(arrexp.ExpressionWarning, __file__, "/1")] * 2)

    def test_denying_all_warnings(self):
        expression = ["if", "is_admin", 1, 0]
        with self.assertWarns(arrexp.ExpressionWarning):
            self.assertEqual(arrexp.exp(expression, deny_warnings=True), 1)
        self.assertIsInstance(failure(arrexp.compile, expression, deny_warnings="all"),
                              arrexp.BuildError)
        sound = arrexp.compile(["if", "$is_admin", 1, 0], deny_warnings="all")
        self.assertEqual(pickle.loads(pickle.dumps(sound))({"is_admin": False}), 0)

    def test_a_warning_about_the_data_is_given_once_and_raises_nothing(self):
        expression, record = ["get", "a.b", ["data"]], {"a": {"b": 1}}
        for action in "always", "error":
            with warnings.catch_warnings(record=True, action=action) as given:
                program = arrexp.compile(["coalesce", expression, 0])
                rules = arrexp.compile_rules({"one": 1, "two": ["coalesce", expression, 0]})
                for _ in range(2):
                    self.assertEqual((program(record), rules.matches(record)), (0, ["one"]))
            self.assertEqual([(each.message.rule, each.message.pointer) for each in given],
                             [(None, "/1"), ("two", "/1")])


class Memory(unittest.TestCase):
    def test_a_million_calls(self):
        program = arrexp.compile(["dict", "a", ["upcase", "$a"], "b", "$b", "c", "$c.d"])

        def run(count):
            for number in range(count):
                program({"a": f"row {number}", "b": [-2**63 - number], "c": {"d": number / 3}})

        self.assertLess(memory.growth(run, 1_000_000), memory.ALLOWANCE)

    def test_programs_rules_and_errors(self):
        rules = arrexp.compile_rules({"a": ["f", "$a"], "b": ["refuse", "no"]},
                                     functions={"f": list, "refuse": refuse})

        def run(count):
            for number in range(count):
                record = {"a": (f"row {number}" * 200,)}
                rules(record, on_error=id), rules.matches(record, on_error=id)
                arrexp.exp(["list", "$a.0", "$k"], record, constants={"k": number})
                for args in ("[",), ('"$a"', {"a": {number}}), ('"$a"', b"{}"), ('"$b"', record):
                    with suppress(arrexp.Error):
                        arrexp.exp(*args)

        self.assertLess(memory.growth(run, 20_000), memory.ALLOWANCE)


class Manual(unittest.TestCase):
    def test_the_examples(self):
        self.enterContext(chdir(self.enterContext(TemporaryDirectory())))
        text = "\n".join(each.text for each in page_blocks("python.md") if each.language == "pycon")
        for examples in text, arrexp.__doc__:
            test = doctest.DocTestParser().get_doctest(examples, vars(arrexp).copy(), "", None, 0)
            failed, tried = doctest.DocTestRunner(verbose=False).run(test)
            self.assertEqual((failed, tried > 0), (0, True))
