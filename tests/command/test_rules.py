"""--rules and --matches."""
import json

from harness import BUILD, DATA, LIMIT, NONE_TRUTHY, PARSE, RUNTIME, USAGE, CommandTest

RULES = """{
  "big": [">", "$n", 2],
  "is-a": ["==", "$k", "a"] ,
  "n" : "$n"
}
"""
EVENTS = '{"k":"a","n":0}\n{"k":"b","n":3}\n'


class RulesTest(CommandTest):
    def setUp(self):
        super().setUp()
        self.rules = self.file("rules.json", RULES)
        self.events = self.file("events.jsonl", EVENTS)


class Results(RulesTest):
    def test_values_and_matches(self):
        self.succeeds("--rules", self.rules, self.events,
                      out='{"big":false,"is-a":true,"n":0}\n{"big":true,"is-a":false,"n":3}\n')
        self.succeeds("--rules", "--matches", self.rules, self.events,
                      out='["is-a"]\n["big","n"]\n')

    def test_a_rule_that_is_json_text_gets_a_warning(self):
        for syntax, rule in ("json", ["==", 1, 2]), ("jsonlogic", {"==": [1, 2]}):
            args = "--lang", syntax, "--rules", "--matches", self.events, "-e"
            quoted = json.dumps({"admin": json.dumps(rule)})
            self.fails(0, *args, quoted, out='["admin"]\n' * 2, says="warning: rule 'admin' is")
            self.fails(BUILD, "--deny-warnings=all", *args, quoted, says="outer quotes")
            self.succeeds(*args, json.dumps({"admin": rule, "tag": "[new]"}), out='["tag"]\n' * 2)

    def test_no_rules(self):
        self.succeeds("--rules", "-e", " { } ", self.events, out="{}\n{}\n")
        self.succeeds("--rules", "--matches", "-e", "{}", out="[]\n")

    def test_names_are_written_as_any_string_is(self):
        self.succeeds("--rules", "-e", r'{"\u00e9\u000a\"":1,"":2,"--where":[ "list" ],"2":null}',
                      "--where", "true", out='{"é\\n\\"":1,"":2,"--where":[],"2":null}\n')

    def test_text_syntaxes_have_strings(self):
        self.succeeds("--rules", "--matches", self.file("r.dala", r'{"a": "$k = \"a\""}'),
                      self.events, out='["a"]\n[]\n')
        self.succeeds("--rules", "--lang", "elise", "-e", '{"three": "@add(1 2)"}',
                      out='{"three":3}\n')

    def test_where(self):
        args = "--rules", "--where", '"$n"', self.rules, self.events
        self.succeeds(*args, out='{"big":true,"is-a":false,"n":3}\n')
        self.succeeds("--matches", *args, out='["big","n"]\n')
        self.succeeds("--rules", "--matches", "--where", '["list", ["println", "once"]]',
                      "-e", '{"a": 1, "b": 0}', out='once\n["a"]\n')

    def test_formats(self):
        args = "--rules", self.rules, self.events
        self.succeeds("--csv", *args, out="big,is-a,n\nfalse,true,0\ntrue,false,3\n")
        self.succeeds("--matches", "--unwind", "-r", *args, out="is-a\nbig\nn\n")
        self.succeeds("--rules", "--pretty", "-e", '{"a": 1}', out='{\n  "a": 1\n}\n')

    def test_a_table_has_a_column_for_a_rule_that_fails_at_first(self):
        self.fails(RUNTIME, "--rules", "--csv", "--keep-going", "--lines", self.rules,
                   feed='{"n":1}\n' + EVENTS,
                   out="big,is-a,n\nfalse,,1\nfalse,true,0\ntrue,false,3\n")

    def test_exit_status_asks_whether_any_rule_was_truthy(self):
        self.assertEqual(self.arrexp("--rules", "--matches", "--exit-status", "-e", '{"a": 0}'),
                         (NONE_TRUTHY, "[]\n", ""))
        self.succeeds("--rules", "--exit-status", "-e", '{"a": 1}', out='{"a":1}\n')

    def test_threads_change_nothing(self):
        data = self.file("long.jsonl", "".join(
            json.dumps({"k": "ab"[i % 2], "n": i % 5 if i % 7001 else "?", "pad": "x" * 60}) + "\n"
            for i in range(1, 30000)))
        for extra in [], ["--matches"], ["--csv"]:
            one, many = (self.arrexp("--rules", "--keep-going", *extra, jobs, self.rules, data)
                         for jobs in ("-j1", "-j4"))
            self.assertEqual(one, many)
            self.assertEqual(one[2].count("rule 'big'"), 4)


class Failures(RulesTest):
    def test_a_rule_that_fails_is_named_and_left_out(self):
        feed = '{"k":"a","n":"x"}\n' + EVENTS
        says = ["rules.json:2:16: rule 'big': ", '  "big": [">", "$n", 2],\n', "<stdin>:1\n"]
        self.fails(RUNTIME, "--rules", "--lines", self.rules, feed=feed, says=says,
                   out='{"is-a":true,"n":"x"}\n')
        self.fails(RUNTIME, "--rules", "--matches", "--lines", "--keep-going", self.rules,
                   feed=feed, says=says, out='["is-a","n"]\n["is-a"]\n["big","n"]\n')

    def test_each_rule_has_its_own_limits(self):
        rules = json.dumps({name: ["pad-start", "", width, "x"]
                            for name, width in [("a", 600), ("b", 6000), ("c", 600)]})
        self.fails(LIMIT, "--rules", "--max-memory", "1000", "-e", rules, says="rule 'b'",
                   out=f'{{"a":"{"x" * 600}","c":"{"x" * 600}"}}\n')

    def test_a_record_that_is_not_json_gives_one_error_and_no_result(self):
        message = self.fails(DATA, "--rules", self.rules, feed='{"n": }')
        self.assertNotIn("rule", message)

    def test_a_rule_that_does_not_build_stops_the_command(self):
        for rules, status, says in [
            ('{"ok": 1,\n "é": ["conact"]}', BUILD, ["<expr>:2:7: rule 'é': ", "concat"]),
            ('{"a": 1,\n "\\u0061": 2}', BUILD, ["<expr>:2:2: ", "two rules are named 'a'"]),
            ('{"a\\u0000b": 1}', BUILD, "rule 'a\\u0000b': a name cannot hold"),
            ('{"a": 1,}', PARSE, "<expr>:1:8: "),
            ("", PARSE, "<expr>:"),
            ('["+", 1, 2]', BUILD, "--rules needs an object"),
        ]:
            with self.subTest(rules):
                self.fails(status, "--rules", "-e", rules, self.events, says=says)

    def test_a_place_in_a_string_allows_for_its_escapes(self):
        rules = r'{"a": "\"\u00e9é\ud83d\ude00\" &\n NOPE(1)"}'
        self.fails(BUILD, "--rules", "--lang", "dala", "-e", rules,
                   says=f"<expr>:1:{rules.index('NOPE') + 1}: rule 'a': ")
        self.fails(PARSE, "--rules", "--lang", "dala", "-e", '{"a": "(1"}', says="rule 'a': ")

    def test_a_dala_rule_is_one_formula_in_a_string(self):
        self.fails(BUILD, "--rules", "--lang", "dala", "-e", '{"a": 1}', says="as a JSON string")
        self.fails(BUILD, "--rules", "--lang", "dala", "-e", '{"a": "1", "b": "1 2"}',
                   says="<expr>:1:12: rule 'b': a rule must be exactly one formula")

    def test_the_file_has_the_size_limit_of_an_expression(self):
        self.fails(LIMIT, "--rules", self.file("big.json", "{}" + " " * 2**24), says="16 MiB")

    def test_a_forgotten_option_gets_a_hint(self):
        self.fails(BUILD, self.rules, self.events, says="add --rules")

    def test_a_forgotten_expression_gets_a_hint(self):
        _, _, err = self.arrexp("--count", self.events)
        self.assertIn("give an expression before it, or with -e", err)
        self.assertNotIn("--rules", err)

    def test_usage(self):
        self.fails(USAGE, "--matches", self.rules, says="--matches needs --rules")
        for other in ["--filter"], ["--count"], ["--aggregate", "sum"], ["--group-by", "1"], [
                "--repl"]:
            self.fails(USAGE, "--rules", *other, self.rules, says=["--rules", other[0]])


class Tools(RulesTest):
    def test_check(self):
        self.succeeds("--rules", "--check", self.rules, out="")
        self.fails(BUILD, "--rules", "--check", "-e", '{"a": ["*", "x", 1]}',
                   says="<expr>:1:13: rule 'a': ")

    def test_vars(self):
        self.succeeds("--rules", "--vars", self.rules, out="n\nk\n")

    def test_emit_gives_a_file_of_rules(self):
        status, out, _ = self.arrexp("--rules", "--emit", "--lang", "dala",
                                     "-e", '{"big": "$n > 2", "k": "$k"}')
        self.assertEqual((status, list(json.loads(out))), (0, ["big", "k"]))
        self.succeeds("--rules", "-e", out, feed='{"n": 3, "k": 1}', out='{"big":true,"k":1}\n')

    def test_trace_names_each_rule(self):
        self.assertEqual(
            self.arrexp("--rules", "--matches", "--trace", "-e", '{"a": "$n", "b": 0}',
                        feed='{"n": 1}'),
            (0, '["a"]\n', "rule 'a':\n$n => 1\nrule 'b':\n0\n"))

    def test_a_warning_names_its_rule(self):
        _, out, err = self.arrexp("--rules", "--matches", "-e",
                                  '{"a": 1, "b": ["get", "n"]}', feed='[{"n": 1}]')
        self.assertEqual(out, '["a"]\n')
        self.assertIn("<expr>:1:15: rule 'b': warning: ", err)
