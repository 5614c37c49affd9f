"""Where the expression and the data come from, and what each option does."""
import os
import re

from harness import BUILD, DATA, LIMIT, PARSE, RUNTIME, SUCCESS, USAGE, CommandTest

DOUBLE = '["*", "$n", 2]'


class Sources(CommandTest):
    def test_files(self):
        self.succeeds(self.file("e.json", DOUBLE), self.file("a.json", '{"n": 1}'),
                      self.file("b.json", '{\n"n": 2\n}\n'), out="2\n4\n")

    def test_expression_as_an_option(self):
        self.succeeds("-e", DOUBLE, self.file("a.json", '{"n": 1}'), out="2\n")
        self.succeeds("a.json", "--expr", DOUBLE, out="2\n")

    def test_data_on_standard_input(self):
        self.succeeds("-e", DOUBLE, feed='{"n": 4}', out="8\n")
        self.succeeds("-e", DOUBLE, self.file("a.json", '{"n": 1}'), "-", feed='{"n": 4}',
                      out="2\n8\n")

    def test_expression_on_standard_input(self):
        self.succeeds("-", self.file("a.json", '{"n": 1}'), feed=DOUBLE, out="2\n")

    def test_standard_input_is_left_alone_if_no_data_is_needed(self):
        self.succeeds("-e", '["+", 1, 2]', feed="not JSON", out="3\n")

    def test_empty_standard_input_is_no_data_but_an_empty_file_is_bad_data(self):
        self.fails(0, "--lenient", "-e", '"$n"', out='"$n"\n', says="warning")
        self.fails(RUNTIME, "-e", '"$n"', says="no data")
        self.fails(DATA, "-e", '"$n"', self.file("empty.json", ""), says="empty.json")

    def test_syntax_by_extension_or_option(self):
        self.succeeds(self.file("e.dala", "SUM(1, 2)"), out="3\n")
        self.succeeds(self.file("e.elise", "@add(1 2)"), out="3\n")
        self.succeeds(self.file("e.txt", '["+", 1, 2]'), out="3\n")
        self.succeeds("--lang", "elise", self.file("wrong.dala", "@add(1 2)"), out="3\n")
        self.succeeds("--lang=json", self.file("wrong.elise", '["+", 1, 2]'), out="3\n")


class Results(CommandTest):
    def test_raw(self):
        self.succeeds("-e", r'"a\t\"é"', out='"a\\t\\"é"\n')
        self.succeeds("-r", "-e", r'"a\t\"é"', out='a\t"é\n')
        self.succeeds("--raw", "-e", '["list", "a"]', out='["a"]\n')
        self.succeeds("-r", "-e", '"$0"', feed=r'["a\u0000b"]', out="a\0b\n")

    def test_lenient(self):
        self.succeeds("--lenient", "-e", '["*", "5", 2]', out="10\n")

    def test_a_program_that_prints_shows_no_result(self):
        self.succeeds("--lang", "elise", "-e", "@print(1 2) @println(nil) 7", out="1 2nil\n")
        self.succeeds("-e", '["if", true, 1, ["print", 2]]', out="")
        self.fails(RUNTIME, "-e", '["do", ["println", 1], ["error", "stop"]]', out="1\n")

    def test_each_formula_has_its_result_or_error(self):
        formulas = self.file("e.dala", "SUM(1, 2)\nDIVIDE(1, 0)\nSUM(3, 4)")
        self.fails(RUNTIME, formulas, out="3\n7\n", says="e.dala:2:1: ")

    def test_limits(self):
        pad = '["length", ["pad-end", "", 5000]]'
        self.succeeds("--max-steps", "50000", "--max-memory", "50K", "-e", pad, out="5000\n")
        self.fails(LIMIT, "--max-steps", "100", "-e", pad, says=["100 steps", "--max-steps"])
        self.fails(LIMIT, "--max-memory", "100", "-e", pad, says=["100 bytes", "--max-memory"])


class Tools(CommandTest):
    def test_check(self):
        self.succeeds("--check", "-e", DOUBLE, feed="not JSON", out="")
        self.succeeds("--check", "-e", '["println", 1]', out="")
        self.fails(BUILD, "--check", "-e", '["if", "$a", ["*", "five", 2], 0]', says="five")
        self.fails(BUILD, "--check", self.file("e.dala", "1\nSUMM(1)"), says="e.dala:2:1")
        self.fails(PARSE, "--check", "-e", "[")

    def test_vars(self):
        self.succeeds("--vars", "-e", '["map", "$items", "it", ["*", "$it.n", "$t.rate", "$a"]]',
                      out="items\nt.rate\na\n")
        self.succeeds("--vars", "--lang", "dala", "-e", "$b\nSUM($a, $b)", out="b\na\n")
        self.succeeds("--vars", "-e", "1", out="")
        self.succeeds("--vars", "-e", r'["get", "a\tb\n"]', out="a\\u0009b\\u000a\n")

    def test_emit(self):
        self.succeeds("--emit", self.file("e.dala", "SUM(1, MULTIPLY($a, 2))\nTRUE"),
                      out='["+",1,["*","$a",2]]\ntrue\n')
        _, emitted, _ = self.arrexp("--emit", self.file("e.elise", "@let([x 2] @println(x nil))"))
        self.succeeds("-e", emitted, out="2 nil\n")
        self.fails(BUILD, "--emit", "-e", '["nonesuch"]')

    def test_trace_is_a_tree_on_standard_error(self):
        status, out, trace = self.arrexp(
            "--trace", "-e", '["if", [">", "$n", 10], ["upcase", "a"], ["sqrt", 81]]',
            feed='{"n": 7}')
        self.assertEqual((status, out), (SUCCESS, "9\n"))
        columns = []
        for label, value in [("if", "9"), (">", "false"), ("$n", "7"), ("upcase", "skip")]:
            line = re.search(f"^(.*?){re.escape(label)} .*{value}", trace, re.MULTILINE)
            self.assertTrue(line, f"no {label} with {value} in\n{trace}")
            columns.append(len(line[1]))
        self.assertTrue(columns[0] < columns[1] == columns[3] < columns[2], trace)

    def test_list_ops(self):
        for syntax, name in [("json", "number-format"), ("dala", "UPPER"), ("elise", "@greatr")]:
            status, out, _ = self.arrexp("--list-ops", "--lang", syntax)
            self.assertEqual(status, SUCCESS)
            self.assertIn(name, [line.split()[0] for line in out.splitlines()])

    def test_version(self):
        self.succeeds("--version", out=f"arrexp {os.environ['ARREXP_VERSION']}\n")

    def test_help_needs_nothing_else_and_overrides_the_rest(self):
        status, out, _ = self.arrexp("--help")
        self.assertEqual(status, SUCCESS)
        self.assertIn("\nRead records:\n      --lines ", out)
        self.succeeds("--check", "--emit", "--argfile", "a", "absent", "-h", out=out)


class Usage(CommandTest):
    def test_no_arguments(self):
        message = self.fails(USAGE, says="--help")
        self.assertLess(message.count("\n"), 10)

    def test_bad_options(self):
        for *options, named in [
            ("--no-such-option", "--no-such-option"),
            ("--len", "--len"),
            ("--lan", "dala", "--lan"),
            ("--lang", "cobol", "cobol"),
            ("--lang", "--lang"),
            ("--lines", "--each", "--each"),
            ("-j", "0", "0"),
            ("-j", "two", "two"),
            ("--max-steps", "-1", "--max-steps"),
            ("--max-steps", "", "--max-steps"),
            ("--max-steps", "9" * 30, "--max-steps"),
            ("--max-memory", "12 parsecs", "--max-memory"),
            ("-z", "-z"),
            ("--lines=yes", "--lines takes no value"),
            ("-j", "--jobs needs a value"),
            ("-e", "2", "once"),
            ("--check", "--emit", "--emit"),
            ("--vars", "data.json", "data.json"),
            ("--repl", "--repl"),
            ("-", "-", "once"),
        ]:
            with self.subTest(options):
                self.fails(USAGE, "-e", "1", *options, says=named)
