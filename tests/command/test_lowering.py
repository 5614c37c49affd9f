"""What the other syntaxes show of their lowering: traces, warnings and the limit on nodes."""
import json

from harness import BUILD, LIMIT, SUCCESS, CommandTest

DATA = '{"a": [1, 2], "s": "ab", "b": true}'
TRACES = [
    ("jsonlogic", '{"none": [{"var": "a"}, false]}',
     ["none => true", "  a => [1,2]", "  false", "  false"]),
    ("jsonlogic", '{"all": [{"var": "a"}, {"var": ""}]}',
     ["all => true", "  a => [1,2]", "  var => 1", "  var => 2"]),
    ("jsonlogic", '{"all": [[], {"var": ""}]}', ["all => false", "  []", "  var (skipped)"]),
    ("jsonlogic", '{"some": [{"var": "a"}, {"var": ""}]}',
     ["some => true", "  a => [1,2]", "  var => 1"]),
    ("jsonlogic", '{"!": {"var": "a"}}', ["! => false", "  a => [1,2]"]),
    ("jsonlogic", '{"missing": ["a", "z"]}', ['missing => ["z"]']),
    ("dala", "UPPER($s)", ['UPPER => "AB"', '  $s => "ab"']),
    ("dala", 'TRIM($s) & "$1"', ['& => "ab$1"', '  TRIM => "ab"', '    $s => "ab"', '  "$1"']),
    ("dala", "OR($b, $c)", ["OR => TRUE", "  $b => TRUE", "  $c (skipped)"]),
    ("dala", "IF(FALSE, 1, IF($b, 2))",
     ["IF => 2", "  FALSE", "  1 (skipped)", "  IF => 2", "    $b => TRUE", "    2"]),
    ("elise", "@if($s @not-eq(1))",
     ["@if => false", '  $s => "ab"', "  @not-eq => false", "    1"]),
]


class Traces(CommandTest):
    def test_one_line_for_each_call_as_written(self):
        for syntax, source, lines in TRACES:
            with self.subTest(source):
                _, _, trace = self.arrexp("--lang", syntax, "--trace", "-e", source, feed=DATA)
                self.assertEqual(trace.splitlines(), lines)

    def test_a_long_chain_has_a_line_for_each_operator(self):
        _, _, trace = self.arrexp("--lang", "dala", "--trace", "-e", "1" + "+1" * 40 + "-2")
        self.assertEqual(trace.splitlines()[0], "- => 39")
        self.assertEqual(trace.count("=>"), 41)

    def test_a_long_trace_does_not_change_the_result(self):
        loops = ["sum", ["map", ["range", 0, 1500], "i",
                         ["sum", ["map", ["range", 0, 1000], "j", ["-", "$j", "$i"]]]]]
        status, out, trace = self.arrexp("--max-steps", "20000000", "--max-memory", "1000000",
                                         "--trace", "-e", json.dumps(loops))
        lines = trace.splitlines()
        self.assertEqual((status, out, lines[0], lines[-1]),
                         (0, "-375000000\n", "sum => -375000000",
                          "... and over a million more lines"))


class Warnings(CommandTest):
    def test_a_second_formula_where_one_is_expected(self):
        for options in ["--count"], ["--aggregate", "sum"], ["--where", "TRUE", "--count"]:
            _, _, err = self.arrexp("--lang", "dala", *options, "-e", "1\n2\n3", feed=DATA)
            self.assertEqual(err.count("2:1: warning: this is a second formula"), 1)
            self.assertEqual(err.count("warning"), 1)
        self.succeeds("--lang", "dala", "--where", "TRUE", "-e", "1\n2", feed=DATA, out="1\n2\n")

    def test_sound_formulas_on_several_lines(self):
        self.succeeds("--lang", "dala", "-e", "$b\nAND($b, $b)\n1 2", feed=DATA,
                      out="true\ntrue\n1\n2\n")

    def test_a_word_as_the_condition_of_a_run(self):
        self.fails(BUILD, "--count", "--deny-warnings=all", "-e", '"b"', feed=DATA, says='"$b"')
        self.succeeds("--deny-warnings=all", "-e", '"b"', feed=DATA, out='"b"\n')

    def test_a_constant_against_itself_in_any_spelling(self):
        for syntax, source in [("dala", "[s] = $s"), ("json", '["==", ["field", "s"], "$s"]'),
                               ("dala", "CONTAINS([s], $s)"),
                               ("jsonlogic", '{"==": [{"var": "s"}, {"val": "s"}]}')]:
            self.fails(SUCCESS, "--lang", syntax, "--deny-warnings", "--arg", "s", "x",
                       "-e", source, feed=DATA, out="true\n", says="same constant")

    def test_a_constant_that_is_text_for_a_number(self):
        _, _, err = self.arrexp("--lang", "dala", "--arg", "n", "4", "-e", "$n > 5")
        self.assertIn("--argjson", err)


class Size(CommandTest):
    def test_a_source_cannot_lower_to_far_more_than_its_text(self):
        for name, source in [("e.dala", "$a" + "%" * 300000),
                             ("e.elise", "@print(" + "x " * 300000 + ")"),
                             ("e.jsonlogic", json.dumps({"missing": ["a"] * 50000}))]:
            self.fails(LIMIT, "--check", self.file(name, source), says="limit for its length")

    def test_the_rules_of_a_set_share_the_allowance(self):
        rule = "$a" + "%" * 120000
        check = ["--check", "--rules", "--lang", "dala"]
        self.succeeds(*check, self.file("one.json", json.dumps({"a": rule})), out="")
        self.fails(LIMIT, *check, self.file("two.json", json.dumps({"a": rule, "b": rule})),
                   says="limit for its length")
