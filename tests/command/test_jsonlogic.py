"""JSONLogic works with the command's options, and as its page in the manual says."""
import json
import re
from pathlib import Path

from harness import BUILD, LIMIT, RUNTIME, CommandTest

LANG = "--lang=jsonlogic"
PAGE = Path(__file__).resolve().parents[2] / "docs/jsonlogic.md"
RULE = '{"and": [{"==": [{"var": "kind"}, "pump"]}, {"*": [{"var": "flow.rate"}, 2]}]}'
RECORDS = '{"kind": "pump", "flow": {"rate": "4"}}\n{"kind": "fan"}\n{"kind": "pump"}\n'


class Options(CommandTest):
    def test_the_extension_picks_the_syntax(self):
        self.succeeds(self.file("r.jsonlogic", RULE), "--lines", feed=RECORDS, out="8\nfalse\n0\n")

    def test_written_paths_are_variables(self):
        self.succeeds(LANG, "--vars", "-e", RULE, out="kind\nflow.rate\n")
        self.succeeds(LANG, "--vars", "-e", '{"var": {"var": "path"}}', out=".\npath\n")

    def test_a_constant_comes_before_the_data(self):
        self.succeeds(LANG, "--argjson", "flow", '{"rate": 5}', "--lines", "-e", RULE, feed=RECORDS,
                      out="10\nfalse\n10\n")

    def test_check_finds_what_a_lenient_rule_might_never_reach(self):
        rule = '{"if": [true, 1, {"mrege": []}]}'
        self.succeeds(LANG, "--lenient", "-e", rule, out="1\n")
        self.fails(BUILD, LANG, "--lenient", "--check", "-e", rule, says=["1:20", "'merge'"])

    def test_a_trace_has_the_names_of_the_rule(self):
        _, out, trace = self.arrexp(LANG, "--trace", "-e", RULE, feed='{"kind": "fan"}')
        self.assertEqual(out, "false\n")
        self.assertEqual(trace, 'and => false\n  == => false\n    kind => "fan"\n    "pump"\n'
                                "  * (skipped)\n")

    def test_what_is_emitted_gives_the_same(self):
        for options, out in ([], "8\nfalse\n0\n"), (["--lenient"], "8\nfalse\nnull\n"):
            _, emitted, _ = self.arrexp(LANG, *options, "--emit", "-e", RULE)
            self.succeeds(*options, "--lines", "-e", emitted, feed=RECORDS, out=out)

    def test_where_and_group_by_are_rules_too(self):
        self.succeeds(LANG, "--lines", "--where", '{"!": {"var": "flow"}}', "--aggregate", "count",
                      "--group-by", '{"var": "kind"}', "-e", "1", feed=RECORDS,
                      out='{"group":"fan","count":1}\n{"group":"pump","count":1}\n')

    def test_an_empty_array_is_falsy_for_the_options(self):
        absent = '{"missing": "flow"}'
        self.succeeds(LANG, "--lines", "--count", "-e", absent, feed=RECORDS, out="2\n")
        self.succeeds(LANG, "--lines", "--where", absent, "-e", "1", feed=RECORDS, out="1\n1\n")
        self.succeeds(LANG, "--lines", "--filter", "-e", absent, feed=RECORDS,
                      out=RECORDS.split("\n", 1)[1])
        self.succeeds(LANG, "--lines", "--rules", "--matches", "-e", f'{{"r": {absent}}}',
                      feed=RECORDS, out='[]\n["r"]\n["r"]\n')

    def test_so_is_one_that_is_copied_from_the_data(self):
        feed = '{"tags": [ ]}\n{"tags": [[]]}\n{"tags": {}}\n'
        self.succeeds(LANG, "--lines", "--count", "-e", '{"var": "tags"}', feed=feed, out="2\n")
        self.succeeds(LANG, "--lines", "--rules", "--matches", "-e", '{"r": {"var": "tags"}}',
                      feed=feed, out='[]\n["r"]\n["r"]\n')
        self.succeeds("--lines", "--rules", "--matches", "-e", '{"r": "$tags"}', feed=feed,
                      out='["r"]\n' * 3)

    def test_a_rule_set_names_the_rule_that_fails(self):
        rules = self.file("r.jsonlogic", f'{{"flow": {RULE},\n"bad": {{"-": {{"var": "kind"}}}}}}')
        self.fails(RUNTIME, "--rules", rules, feed='{"kind": "fan"}', out='{"flow":false}\n',
                   says="r.jsonlogic:2:23: rule 'bad': NaN")

    def test_a_runaway_rule_meets_a_limit(self):
        doubled = {"merge": [{"var": "accumulator"}] * 2}
        rule = json.dumps({"try": [{"reduce": [[0] * 64, doubled, 1]}, "caught"]})
        self.fails(LIMIT, LANG, "--max-memory", "1000000", "-e", rule, says="--max-memory")

    def test_the_repl(self):
        self.succeeds("--repl", feed=':lang jsonlogic\n{"+": [1,\n"2"]}\n', out="3\n")


class Hints(CommandTest):
    def test_a_rule_given_as_an_array_expression(self):
        data = self.file("d.json", "{}")
        for rule in RULE, '{"var": "a"}', '[{"var": "a"}]', '{"upcase": {"var": "a"}}':
            for args in ["-e", rule], [self.file("r.json", rule), data], \
                    ["--rules", self.file("s.json", f'{{"r": {rule}}}'), data], \
                    ["--lines", "--where", rule, "-e", "1", data]:
                message = self.fails(BUILD, *args, says="add --lang jsonlogic")
                self.assertEqual(message.count("hint:"), 1, message)
        self.assertIn(":lang jsonlogic", self.arrexp("--repl", feed=RULE + "\n")[2])

    def test_data_is_not_taken_for_a_rule(self):
        for text in '{"min": 1, "max": 2}', '{"length": 3}', '{"size": [3]}', "{}":
            self.assertNotIn("jsonlogic", self.fails(BUILD, "-e", text))

    def test_a_rule_with_a_mistake_is_still_a_rule(self):
        for text in '["a", {"typo": 1}]', '{"typo": 1}':
            self.assertNotIn("hint", self.fails(BUILD, self.file("r.jsonlogic", text)))


class Manual(CommandTest):
    def test_every_operator_is_in_the_table(self):
        section = PAGE.read_text(encoding="utf-8").split("\n## ")[1]
        cells = " ".join(re.findall(r"^\| (`.*?) \|", section, re.MULTILINE))
        listed = self.arrexp(LANG, "--list-ops")[1].splitlines()
        self.assertEqual(set(re.findall("`(.*?)`", cells)), {line.split()[0] for line in listed})

    def test_the_two_meanings(self):
        rows = re.findall(r"^\| `({.*?)` \| (.*?) \| (.*?) \|", PAGE.read_text(encoding="utf-8"),
                          re.MULTILINE)
        self.assertGreater(len(rows), 10)
        for rule, default, lenient in rows:
            for options, result in ([], default), (["--lenient"], lenient):
                with self.subTest(rule=rule, options=options):
                    status, out, message = self.arrexp(LANG, *options, "-e", rule)
                    if result.startswith("error: "):
                        self.assertIn(status, (RUNTIME, BUILD))
                        self.assertIn(": " + result.removeprefix("error: "), message)
                    else:
                        self.assertEqual((status, out), (0, result.strip("`") + "\n"))
