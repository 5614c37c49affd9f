"""Tests warnings, and that following one hint never leads back to another."""
from harness import BUILD, SUCCESS, USAGE, CommandTest


class Warnings(CommandTest):
    def warns(self, *args, out, says, **settings):
        message = self.fails(SUCCESS, *args, out=out, says=says, **settings)
        self.assertEqual(message.count("warning: "), 1, message)
        return message

    def test_once_for_a_stream_with_its_place(self):
        self.warns("--lines", "-e", '["==", "$a-b", 1]', feed="{}\n{}\n", out="false\nfalse\n",
                   says=["<expr>:1:8: warning: ", '["field", "a-b"]', "\n         ^\n"])

    def test_without_data(self):
        for mode, out in [("--check", ""), ("--vars", ""), ("--emit", '"$a-b"\n')]:
            with self.subTest(mode):
                self.warns(mode, "-e", '"$a-b"', out=out, says="field")
                self.fails(BUILD, mode, "--deny-warnings", "-e", '"$a-b"', says="field")

    def test_deny_all(self):
        self.fails(BUILD, "--deny-warnings=all", "-e", '"$a-b"', says="field")
        self.fails(BUILD, "--deny-warnings=all", "--where", '"a"', "-e", "1", says="--where")
        self.succeeds("--deny-warnings=all", self.file("all", "1"), out="1\n")
        self.succeeds("--deny-warnings", "all", out="1\n")
        self.fails(USAGE, "--deny-warnings=some", "-e", "1", says="--deny-warnings=all")

    def test_before_a_build_error(self):
        message = self.fails(BUILD, "-e", '["list", "$a-b", ["nope"]]')
        self.assertRegex(message, r"(?s)warning: .*unknown operator")

    def test_a_traced_call_names_its_key(self):
        for name in "has", "get":
            message = self.arrexp("--trace", "-e", f'["{name}", "a.b"]', feed='{"a": {"b": 1}}')[2]
            self.assertIn("there is no key 'a.b'", message)

    def test_in_the_repl(self):
        self.warns("--repl", feed='["list",\n"$a-b"]\n1\n', out='["$a-b"]\n1\n', says="<repl>:2:1")

    def test_only_the_first_hundred_are_shown(self):
        message = self.arrexp("--check", "-e", '["list"' + ',\n"$a-b"' * 103 + "]")[2]
        self.assertEqual(message.count("warning: "), 100)
        self.assertIn("3 more warnings", message)

    def test_empty_standard_input(self):
        self.warns("--deny-warnings", "-e", '["get", "a"]', out="null\n", says="no data")
        self.warns("--lines", "-e", '"$a"', out="", says="no data")
        self.succeeds("--lines", "-e", "1", out="")

    def test_a_key_in_an_array(self):
        self.warns("-e", '["get", "a"]', feed='[{"a": 1}]', out="null\n", says="--each")
        self.succeeds("--each", "-e", '["get", "a"]', feed='[{"a": 1}]', out="1\n")

    def test_a_key_in_an_array_is_the_same_for_any_number_of_threads(self):
        data = self.file("d.jsonl", "{}\n" * 600_000 + "[]\n" * 600_000)
        for jobs in "-j1", "-j4":
            self.warns(jobs, "--filter", "-e", '["has", "a"]', data, data, out="",
                       says="d.jsonl:600001\n")

    def test_a_key_that_is_meant_as_a_path_names_the_first_such_record(self):
        data = self.file("d.jsonl", '{"a":1}\n' * 300_000 + '{"a":{"b":1}}\n' * 300_000)
        for jobs in "-j1", "-j4":
            self.warns(jobs, "--filter", "-e", '["has", "a.b"]', data, out="",
                       says=["not a path", "d.jsonl:300001\n"])
        self.succeeds("--count", "-e", '["all", ["==", ["typeof", "$a"], "object"], '
                      '["has", "b", "$a"]]', data, out="300000\n")

    def test_a_default_for_a_key_in_an_array(self):
        self.warns("-e", '["coalesce", "$a", 0]', feed='[{"a": 1}]', out="0\n", says="--each")

    def test_a_constant_of_the_wrong_type(self):
        args = ("code", "404", "-e", '["==", "$status", "$code"]')
        self.warns("--arg", *args, feed='{"status": 404}', out="false\n", says="--argjson code")
        self.succeeds("--argjson", *args, feed='{"status": 404}', out="true\n")

    def test_totals_that_order_numbers_as_text(self):
        data = self.file("d.jsonl", '{"p": "10"}\n{"p": "95"}\n' + '{"p": "9"}\n' * 200_000)
        for jobs in "-j1", "-j4":
            self.warns(jobs, "--aggregate", "min", "-e", '"$p"', data, out='{"min":"10"}\n',
                       says=["'min' orders", '"10" and "9"', "parse-number", "d.jsonl:3\n"])
        self.warns("--aggregate", "max", "--group-by", "1", "--lang", "dala", "-e", "$p", data,
                   out='{"group":1,"max":"95"}\n', says="PARSE_NUMBER")
        self.succeeds("--aggregate", "min", "-e", '["parse-number", "$p"]', data, out='{"min":9}\n')
        self.succeeds("--aggregate", "count", "-e", '"$p"', data, out='{"count":200002}\n')

    def test_totals_that_order_times_as_text(self):
        times = ["2026-03-01T12:00:00+02:00", "2026-03-01T11:00:00Z"]
        files = [self.file(f"{i}.json", f'"{time}"') for i, time in enumerate(times)]
        args = ("--aggregate", "max", "-e", '["data"]')
        self.warns(*args, *files, out=f'{{"max":"{times[0]}"}}\n', says=["parse-time", "1.json"])
        self.succeeds(*args, files[0], files[0], out=f'{{"max":"{times[0]}"}}\n')

    def test_an_option_that_is_only_a_word(self):
        for syntax, read in ("json", '"$a"'), ("dala", "$a"), ("jsonlogic", '{"var": "a"}'):
            with self.subTest(syntax):
                args = "--lang", syntax, "-e", "1", "--aggregate", "count", "--group-by"
                self.warns(*args, '"a"', feed='{"a": 5}', out='{"group":"a","count":1}\n',
                           says=["--group-by", f"write {read}\n"])
                self.succeeds(*args, read, feed='{"a": 5}', out='{"group":5,"count":1}\n')
        self.warns("--where", '"a.b"', "-e", "1", feed="{}", out="1\n", says='write "$a.b"\n')
        for text in '"a."', '".a"', '"a..b"':
            self.succeeds("--count", "--where", text, "-e", "1", feed="{}", out="1\n")
        self.fails(BUILD, "--deny-warnings", "--where", '"a"', "-e", "1", says="--where")

    def test_a_clock_that_is_not_in_milliseconds(self):
        self.warns("--now", "20260301", "-e", '["now"]', out="20260301\n", says="2026-03-01\n")
        self.warns("--now", "1772323200", "-e", '["now"]', out="1772323200\n",
                   says="1772323200000\n")
        for meant in "86400000", "20261301", "1772323200000":
            self.succeeds("--now", meant, "-e", '["now"]', out=meant + "\n")
