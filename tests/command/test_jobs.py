"""Any number of threads gives the same output, messages and status."""
import json
import os
import unittest

from harness import DATA, NONE_TRUTHY, RUNTIME, SUCCESS, CommandTest, read_until

COUNT = 40_000
DOUBLE = ("-e", '["*", "$n", 2]')


def records(**replaced):
    """About 4 MB, well past the size at which threads start. `at7="x"` replaces line 7."""
    return "".join(
        replaced.get(f"at{n}", f'{{"pad": "{"é" * (n % 83)}", "n": {n}}}') + "\n"
        for n in range(1, COUNT + 1))


def doubles(numbers):
    return "".join(f"{2 * n}\n" for n in numbers)


class Jobs(CommandTest):
    def agreed(self, text, *args):
        """Returns the outcome that all thread counts agree on. Runs from a pipe must agree too."""
        name = self.file("d.jsonl", text)
        alone = self.arrexp("-j", "1", *args, name)
        for jobs in "2", "7":
            # assertEqual would spend minutes on a diff of this size.
            self.assertTrue(self.arrexp("--jobs", jobs, *args, name) == alone, f"-j {jobs} differs")
        piped = self.arrexp("-j", "3", "--lines", *args, feed=text)
        self.assertTrue(piped[:2] == alone[:2], "a pipe differs")
        self.assertEqual(piped[2].count("\n"), alone[2].count("\n"))
        return alone

    def assert_answer(self, answer, status, out):
        self.assertEqual(answer[0], status, answer[2][:500])
        self.assertTrue(answer[1] == out, "the output is wrong")

    def test_results_keep_their_order(self):
        long_line = json.dumps({"n": 25_000, "pad": "x" * 2_000_000})
        answer = self.agreed(records(at20000="", at25000=long_line).rstrip(), *DOUBLE)
        self.assert_answer(answer, SUCCESS, doubles(n for n in range(1, COUNT + 1) if n != 20_000))

    def test_a_table_takes_its_header_from_the_first_object_in_the_text(self):
        key = ["if", ["==", "$n", 20_000], "a", "b"]
        late = json.dumps(["if", ["<", "$n", 20_000], "$n", ["dict", key, 1]])
        answer = self.agreed(records(), "--csv", "-e", late)
        self.assert_answer(answer, RUNTIME, "".join(f"{n}\n" for n in range(1, 20_000)) + "a\n1\n")
        self.assertIn('d.jsonl:20001: the key "b"', answer[2])

    def test_formats(self):
        text = records(at30000='{"n": 0, "other": 1}')
        for *options, status in [("--tsv", "--keep-going", RUNTIME), ("--pretty", SUCCESS),
                                 ("--csv", "--filter", RUNTIME)]:
            answer = self.agreed(text, *options, "-e", '["data"]')
            self.assertEqual(answer[0], status)
            self.assertGreaterEqual(answer[1].count("\n"), 30_000)

    def test_exit_status(self):
        for wanted, status in (25_000, SUCCESS), (0, NONE_TRUTHY):
            answer = self.agreed(records(), "--exit-status", "-e", f'["==", "$n", {wanted}]')
            self.assertEqual(answer[0], status)

    def test_filter(self):
        text = records()
        answer = self.agreed(text, "--filter", "-e", '["==", ["%", "$n", 3], 1]')
        self.assert_answer(answer, SUCCESS, "".join(text.splitlines(keepends=True)[::3]))

    def test_printing(self):
        answer = self.agreed(records(), "--lang", "elise", "-e", "@println(@mul($n 2))")
        self.assert_answer(answer, SUCCESS, doubles(range(1, COUNT + 1)))

    def test_nothing_follows_the_first_failure(self):
        answer = self.agreed(records(at5="", at30000="{}", at30001="{", at39000="{"), *DOUBLE)
        self.assert_answer(answer, RUNTIME, doubles(n for n in range(1, 30_000) if n != 5))
        self.assertEqual(answer[2].count("d.jsonl:"), 1)
        self.assertIn("d.jsonl:30000", answer[2])

    def test_keep_going_reports_failures_in_order(self):
        bad = range(15_000, COUNT, 997)
        text = records(**{f"at{n}": "{}" if n % 2 else "{x" for n in bad})
        answer = self.agreed(text, "--keep-going", *DOUBLE)
        self.assert_answer(answer, DATA, doubles(n for n in range(1, COUNT + 1) if n not in bad))
        places = [answer[2].index(f"d.jsonl:{n}") for n in bad]
        self.assertEqual(places, sorted(places))

    @unittest.skipIf(os.environ.get("HAVE_THREADS") == "false", "built without threads")
    def test_threads_start_only_for_a_large_input_and_still_answer_a_slow_one(self):
        process = self.start("-j", "3", "--lines", "--filter", "-e", '["<", "$n", 0]', bufsize=0)
        threads = []
        for text in "", records():
            with open(os.dup(process.stdin.fileno()), "w", encoding="utf-8") as pipe:
                pipe.write(text + '{"n": -1}\n')
            read_until(process.stdout.fileno(), "-1}\n")
            threads.append(len(os.listdir(f"/proc/{process.pid}/task")))
        self.assertEqual(threads[0], 1)
        self.assertGreaterEqual(threads[1], 3)
        self.assertEqual(process.communicate(), (b"", b""))
