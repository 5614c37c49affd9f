"""The Python package over JSON Lines files."""
import gc
import gzip
import io
import os
import sys
import threading
import time
import unittest
import warnings
import weakref
from pathlib import Path
from tempfile import TemporaryDirectory

import arrexp
import memory

COUNT = 200_000  # of records, which is enough bytes for threads to start
DOUBLE = arrexp.compile(["*", "$n", 2])


def records(count=COUNT):
    return [b'{"n": %d, "text": "a\\nb"}\n' % number for number in range(count)]


class Trickle(io.BytesIO):
    def read1(self, size):
        return super().read1(1)


class Lines(unittest.TestCase):
    def file(self, lines):
        path = Path(self.enterContext(TemporaryDirectory()), "in.jsonl")
        path.write_bytes(b"".join(lines))
        return path

    def test_a_byte_order_mark_is_skipped(self):
        self.assertEqual(list(DOUBLE.lines(io.BytesIO(b'\xef\xbb\xbf{"n": 2}'))), [4])
        self.assertEqual(list(DOUBLE.lines(io.BytesIO(b"\xef\xbb\xbf"))), [])

    def test_a_byte_order_mark_may_come_in_pieces(self):
        for text, values in [(b'\xef\xbb\xbf{"n": 2}', [4]), (b"\xef\xbb\xbf", []), (b"\n", [])]:
            self.assertEqual(list(DOUBLE.lines(Trickle(text))), values)
        for text in b"\xef\xbb", b'\xef{"n": 2}':
            self.assertRaises(arrexp.DataError, list, DOUBLE.lines(Trickle(text)))

    def test_a_deep_result(self):
        text = b"1\n%s7%s\n3" % (b"[" * 1020, b"]" * 1020)
        first, deep, last = arrexp.compile(["data"]).lines(io.BytesIO(text))
        for _ in range(1020):
            deep, = deep
        self.assertEqual((first, deep, last), (1, 7, 3))

    def test_an_exception_comes_after_the_results_before_it(self):
        def invert(n):
            return 2 / (2 - int(n))

        for expression in (["f", "$n"], ["try", ["f", "$n"], 0],
                           ["do", ["print", "$n"], ["+", "$n", 1]]):
            program = arrexp.compile(expression, functions={"f": invert}, print=invert)
            values, errors, path = [], [], self.file([b"{\n", *records(5)])
            with self.assertRaises(ZeroDivisionError):
                values.extend(program.lines(path, on_error=errors.append))
            self.assertEqual((values, [error.file_line for error in errors]), ([1, 2], [1]))

    def test_a_cycle_through_the_results_is_collected(self):
        holder = []
        program = arrexp.compile(["length", ["f"]], functions={"f": lambda own=holder: [len(own)]})
        holder += program.lines(io.BytesIO(b"1\n2\n")), program.lines_as_json(io.BytesIO())
        next(holder[0])
        reference = weakref.ref(program)
        del holder, program
        gc.collect()
        self.assertIsNone(reference())

    def test_several_formulas_are_refused(self):
        several, file = arrexp.compile("1\n2", syntax="dala"), io.BytesIO(b"1")
        for call in several.lines, several.lines_as_json, several.totals:
            self.assertRaisesRegex(arrexp.BuildError, "2 formulas", call, file)
        self.assertRaises(arrexp.BuildError, DOUBLE.totals, file, group_by=several)

    def test_results_are_in_order(self):
        path = self.file(records())
        for threads in 1, 3:
            self.assertEqual(list(DOUBLE.lines(path, threads=threads)), [*range(0, 2 * COUNT, 2)])

    def test_kinds_of_file(self):
        text = b'{"n": 9007199254740993}\r\n\n{"n": 0.25}'
        for file in (str(self.file([text])), io.BytesIO(text),
                     gzip.open(io.BytesIO(gzip.compress(text))),
                     self.enterContext(self.file([text]).open("rb", buffering=0))):
            self.assertEqual(list(DOUBLE.lines(file)), [18014398509481986, 0.5])
        self.assertEqual(list(DOUBLE.lines(io.BytesIO())), [])
        self.assertRaisesRegex(TypeError, "rb", list, DOUBLE.lines(io.StringIO("1")))

    def test_as_json(self):
        blocks = arrexp.compile(["list", "$text"]).lines_as_json(self.file(records()))
        self.assertEqual(b"".join(blocks), b'["a\\nb"]\n' * COUNT)

    def test_an_error_comes_after_the_results_before_it(self):
        lines = records()
        lines[150_000] = b'  {"n": }\n'
        path = self.file(lines)
        for threads in 1, 3:
            values = []
            with self.assertRaises(arrexp.DataError) as caught:
                values.extend(DOUBLE.lines(path, threads=threads))
            self.assertEqual(len(values), 150_000)
            self.assertEqual(str(caught.exception), f"{path}:150001:9: {caught.exception.message}")

    def test_going_on_after_errors(self):
        lines = records()
        lines[::1000] = [b"{}\n"] * (COUNT // 1000)
        path = self.file(lines)
        for threads in 1, 3:
            seen = []
            for value in DOUBLE.lines(path, threads=threads,
                                      on_error=lambda error: seen.append(-error.file_line)):
                seen.append(value)
            self.assertEqual(seen, [2 * n if n % 1000 else -n - 1 for n in range(COUNT)])

    def test_a_pipe_gives_results_as_they_come(self):
        reader, writer = (self.enterContext(open(*each)) for each in zip(os.pipe(), ["rb", "wb"]))
        writer.write(b'{"n": 4}\n')
        writer.flush()
        self.assertEqual(next(DOUBLE.lines(reader)), 8)

    def test_python_callbacks(self):
        printed = []
        program = arrexp.compile(["do", ["print", "$n"], ["+", ["f", "$n"], ["now"]]], now=10,
                                 functions={"f": lambda n: 2 / (2 - n)}, print=printed.append)
        self.assertEqual(list(program.lines(self.file(records(2)))), [11, 12])
        self.assertEqual(printed, ["0", "1"])
        with self.assertRaises(ZeroDivisionError):
            list(program.lines(self.file(records()), threads=3, on_error=print))

    def test_totals(self):
        path = self.file(records())
        parity = arrexp.compile('IF(MOD($n, 2) = 0, "even", "odd")', syntax="dala")
        for threads in 1, 3:
            self.assertEqual(DOUBLE.totals(path, threads=threads),
                             [{"count": COUNT, "sum": COUNT * (COUNT - 1)}])
            self.assertEqual(DOUBLE.totals(path, "min", group_by=parity, threads=threads),
                             [{"group": "even", "min": 0}, {"group": "odd", "min": 2}])

    def test_a_warning_about_the_data_is_given_once(self):
        path = self.file([b'{"a": {"b": 1}}\n' * COUNT])
        text = '["coalesce",\n ["get", "a.b", ["data"]], 0]'
        with warnings.catch_warnings(record=True, action="always") as given:
            self.assertEqual(sum(arrexp.compile(text).lines(path, threads=3)), 0)
            for options in {}, {"max_steps": 1000}:
                arrexp.compile(1).totals(path, group_by=arrexp.compile(text, **options), threads=3)
        self.assertEqual([(each.filename, each.message.line) for each in given],
                         [(__file__, 2)] * 3)

    def test_errors_in_totals(self):
        path = self.file([b'{"n": 1, "k": 1}\n{"n": "x", "k": 1}\n{"n": 1}\n{"k": 1}\n'])
        value, key, errors = arrexp.compile('"$n"'), arrexp.compile(' "$k"'), []
        self.assertEqual(value.totals(path, "sum", group_by=key, on_error=errors.append),
                         [{"group": 1, "sum": 1}])
        self.assertEqual([(error.file_line, error.column) for error in errors],
                         [(2, None), (3, 2), (4, 1)])
        self.assertRaises(arrexp.EvaluationError, value.totals, path)
        self.assertRaises(arrexp.BuildError, value.totals, path, "median")
        self.assertRaises(TypeError, value.totals, path, group_by="$k")
        self.assertRaises(TypeError, value.totals, path, None)

    def test_a_group_key_keeps_its_own_options(self):
        path = self.file([b'{"n": 1, "k": 2}\n{"n": 2, "k": 2}\n{"n": 4}\n'])
        value = arrexp.compile(["*", "$n", "$by"], constants={"by": 10})
        key, errors = arrexp.compile("$by * $k", syntax="dala", constants={"by": 3}), []
        self.assertEqual(value.totals(path, "sum", group_by=key, on_error=errors.append),
                         [{"group": 6, "sum": 30}])
        self.assertEqual([(error.file_line, error.column) for error in errors], [(3, 7)])

    def test_a_group_key_may_share_functions_and_constants(self):
        options = {"functions": {"half": lambda n: n // 2}, "constants": {"by": 10}}
        value = arrexp.compile(["*", "$n", "$by"], **options)
        key = arrexp.compile(["half", "$n"], **options)
        self.assertEqual(value.totals(self.file(records(4)), "sum", group_by=key, threads=2),
                         [{"group": 0, "sum": 10}, {"group": 1, "sum": 50}])

    def test_the_memory_limit_bounds_the_groups(self):
        path, key = self.file(records(10_000)), arrexp.compile('"$n"')
        self.assertEqual(len(arrexp.compile(1).totals(path, group_by=key)), 10_000)
        with self.assertRaises(arrexp.LimitError):
            arrexp.compile(1, max_memory=10_000).totals(path, group_by=key)

    def test_other_threads_run_meanwhile(self):
        """No thread is made to yield the GIL here, so the other runs only if it is released."""
        self.addCleanup(sys.setswitchinterval, sys.getswitchinterval())
        sys.setswitchinterval(1000)
        slow = arrexp.compile(["length", ["range", 0, ["+", "$n", 100_000]]])
        results, ticks = slow.lines(io.BytesIO(b"".join(records(300)))), []
        done = threading.Event()

        def tick():
            while not done.wait(0.001):
                ticks.append(time.monotonic())

        thread = threading.Thread(target=tick)
        thread.start()
        self.assertEqual(len(list(results)), 300)
        count = len(ticks)
        done.set()
        thread.join()
        self.assertGreater(count, 0)

    def test_memory_is_flat(self):
        text = b"".join(records(100)) + b"{\n"

        def run(count):
            for _ in range(count):
                self.assertEqual(sum(DOUBLE.lines(io.BytesIO(text), on_error=id)), 9900)
                next(DOUBLE.lines(io.BytesIO(text)))
                DOUBLE.totals(io.BytesIO(text), group_by=DOUBLE, on_error=id)

        self.assertLess(memory.growth(run, 10_000), memory.ALLOWANCE)
