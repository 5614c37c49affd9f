"""--unwind, --pretty, --csv, --tsv and --exit-status."""
import csv
import io
import json
import random
import re

from harness import DATA, LIMIT, NONE_TRUTHY, RUNTIME, SUCCESS, USAGE, CommandTest
from terminal import TerminalTest

WHOLE = ("--lines", "-e", '["data"]')
WIDE = 18446744073709551615


def lines(*values):
    return "".join(json.dumps(value) + "\n" for value in values)


def compact(value):
    return json.dumps(value, separators=(",", ":"), ensure_ascii=False)


def random_text(chance):
    return "".join(chance.choices('ab ,:"\\[]{}\t\n\r\1=-é😀', k=chance.randrange(5)))


def random_value(chance, depth=3):
    kind = chance.randrange(5 if depth else 3)
    size = range(chance.randrange(4))
    if kind == 3:
        return [random_value(chance, depth - 1) for _ in size]
    if kind == 4:
        return {random_text(chance): random_value(chance, depth - 1) for _ in size}
    return random_text(chance) if kind else chance.choice([None, True, False, -7, 2.5, WIDE])


def random_values(count):
    chance = random.Random(count)
    return [random_value(chance) for _ in range(count)]


def cell(value):
    return "" if value is None else value if isinstance(value, str) else compact(value)


def unescaped(text):
    return re.sub(r"\\.", lambda escape: json.loads(f'"{escape[0]}"'), text)


class AgainstPython(CommandTest):
    """With --trace each value is built, whereas a plain run copies it from the record's text."""

    def outputs(self, *args, feed):
        for extra in [], ["--trace"]:
            status, out, _ = self.arrexp(*extra, *args, *WHOLE, feed=feed)
            self.assertEqual(status, SUCCESS)
            yield out

    def test_pretty(self):
        values = random_values(500)
        wanted = "".join(json.dumps(value, indent=2, ensure_ascii=False) + "\n" for value in values)
        for out in self.outputs("--pretty", feed=lines(*values)):
            self.assertEqual(out, wanted)

    def test_unwind(self):
        values = random_values(501)
        for out in self.outputs("--unwind", feed=lines(values, [], {"a": [1]}, "[")):
            self.assertEqual(out, "".join(compact(v) + "\n" for v in [*values, {"a": [1]}, "["]))
        wanted = "".join(("null" if value is None else cell(value)) + "\n" for value in values)
        for out in self.outputs("--unwind", "-r", feed=lines(values)):
            self.assertEqual(out, wanted)

    def test_tables_read_back(self):
        rows = [[value, 0] for value in random_values(502)]
        wanted = [[cell(value) for value in row] for row in rows]
        for out in self.outputs("--csv", "-r", feed=lines(*rows)):
            self.assertEqual(list(csv.reader(io.StringIO(out, newline=""))), wanted)
        for out in self.outputs("--tsv", "-r", feed=lines(*rows)):
            self.assertEqual([[unescaped(text) for text in row.split("\t")]
                              for row in out.split("\n")[:-1]], wanted)


class Tables(CommandTest):
    def test_quotes_only_where_needed(self):
        feed = lines(["a b", " ", "", None, "a\tb", "\\", 'x"', "a\r"])
        self.succeeds("--csv", *WHOLE, feed=feed, out='a b, ,,,a\tb,\\,"x""","a\r"\n')

    def test_scalars_and_empty_rows(self):
        self.succeeds("--csv", *WHOLE, feed=lines(1, None, [], "null", "a\0b", [[]]),
                      out='1\n""\n\nnull\na\0b\n[]\n')

    def test_a_lone_empty_cell_is_not_a_blank_line(self):
        feed = lines({"": 1}, {"": None}, {}, "", [""], [None])
        self.succeeds("--csv", *WHOLE, feed=feed, out='""\n1\n' + '""\n' * 5)
        data = self.file("d", lines("a") * 400_000 + lines("") * 400_000)
        for jobs in "-j1", "-j4":
            message = self.fails(SUCCESS, jobs, "--tsv", *WHOLE, data, says="d:400001: warning: ",
                                 out="a\n" * 400_000 + "\n" * 400_000)
            self.assertEqual(message.count("--csv"), 1)
        self.succeeds("--tsv", *WHOLE, feed=lines(["", None]), out="\t\n")

    def test_formulas_stay_text(self):
        feed = lines({"=k": "+1"}, ["-1", -1, "@a", "\tb", "\rc", "=a,b", "a=", ["=1"]])
        self.succeeds("--csv", *WHOLE, feed=feed,
                      out="'=k\n'+1\n'-1,-1,'@a,'\tb,\"'\rc\",\"'=a,b\",a=,\"[\"\"=1\"\"]\"\n")
        self.succeeds("--tsv", *WHOLE, feed=feed,
                      out="'=k\n'+1\n'-1\t-1\t'@a\t'\\tb\t'\\rc\t'=a,b\ta=\t[\"=1\"]\n")
        self.succeeds("--csv", "-r", *WHOLE, feed=lines({"=k": "+1"}), out="=k\n+1\n")

    def test_objects_follow_the_header(self):
        feed = lines({"b": 1, "": 2, "a,\n": 3}, {"a,\n": 4, "b": 5}, {}, {"": {"x": None}})
        self.succeeds("--csv", *WHOLE, feed=feed,
                      out='b,,"a,\n"\n1,2,3\n5,,4\n,,\n,"{""x"":null}",\n')

    def test_files_share_one_header(self):
        self.succeeds("--csv", "-e", '["data"]', self.file("a.json", '{"a": 1, "b": 2}'),
                      self.file("b.jsonl", '{"b": 3}\n'), out="a,b\n1,2\n,3\n")

    def test_a_key_outside_the_header(self):
        feed = lines({"a": 1}, {"a": 2, "b\x9b": 3}, {"a": 4})
        says = ['<stdin>:2: the key "b\\u009b"', "dict"]
        self.fails(RUNTIME, "--csv", *WHOLE, feed=feed, out="a\n1\n", says=says)
        self.fails(RUNTIME, "--csv", "--keep-going", *WHOLE, feed=feed, out="a\n1\n4\n", says=says)
        message = self.fails(RUNTIME, "--csv", *WHOLE, feed=lines({}, {"é" * 999: 1}), out="\n\n")
        self.assertIn("é... has no column", message)

    def test_a_bad_row_among_the_items(self):
        rows = ("--csv", "--unwind", "-e", '["list", ["dict", "a", 1], ["dict", "b", 2], 3]')
        self.fails(RUNTIME, *rows, out="a\n1\n", says='arrexp: the key "b"')
        self.fails(RUNTIME, "--keep-going", *rows, out="a\n1\n3\n", says='"b"')

    def test_filtered_records_keep_their_numbers(self):
        feed = '{"a": 1.50, "\\u0062" : "\\ud83d\\uDE00\\/", "a": 1e400}\n0\n{"b": [ 1, " " ]}\n'
        self.succeeds("--csv", "--filter", "--lines", "-e", "true", feed=feed,
                      out='a,b\n1e400,😀/\n0\n,"[1,"" ""]"\n')


class Pretty(TerminalTest):
    def test_raw_applies_to_a_whole_result(self):
        self.succeeds("--pretty", "-r", *WHOLE, feed=lines("a", ["a"]), out='a\n[\n  "a"\n]\n')

    def test_filtered_records(self):
        self.succeeds("--pretty", "--filter", "--each", "-e", '"$a"',
                      feed='[{"a": 0}, { "a" : 1.0, "b": [ ] }]',
                      out='{\n  "a": 1.0,\n  "b": []\n}\n')

    def test_a_program_that_prints_shows_no_result(self):
        self.succeeds("--pretty", "-e", '["do", ["println", 1], ["list", 2]]', out="1\n")

    def shown(self):
        self.start_on_terminal("--pretty", "-e", '["dict", "k", ["list", "s", 1, true, null]]')
        return self.expect("\n}\r\n")

    def test_colour(self):
        self.env["NO_COLOR"] = ""
        coloured = self.shown()
        self.assertEqual(len(set(re.findall(r"\033\[([\d;]+)m\S+?\033\[0m", coloured))), 5)
        self.env["NO_COLOR"] = "1"
        self.assertEqual(self.shown(), re.sub(r"\033\[[\d;]+m", "", coloured))


class LooseRecords(CommandTest):
    FILTER = ("--loose", "--filter", "-e", "true")

    def test_a_formatted_record_is_repaired(self):
        record = b'{"a": NaN, "N\xe9": [-Infinity, +Infinity, -1.0E+2], "c": "NaN\\ud83d\\u00e9"}'
        pretty = ('{\n  "a": null,\n  "N\ufffd": [\n    null,\n    null,\n    -1.0E+2\n  ],\n'
                  '  "c": "NaN\ufffd\\u00e9"\n}\n')
        for layout, text in [([], record), (["--lines"], record), (["--seq"], record),
                             (["--each"], b"[%s]" % record)]:
            self.succeeds("--pretty", *layout, *self.FILTER, feed=text, out=pretty)
            self.succeeds("--tsv", *layout, *self.FILTER, feed=text,
                          out="a\tN\ufffd\tc\n\t[null,null,-1.0E+2]\tNaN\ufffdé\n")
        self.succeeds("--csv", "--slurp", "--seq", *self.FILTER, feed="NaN 1", out=",1\n")

    def test_bad_bytes_are_replaced_as_they_are_read(self):
        chance = random.Random(1)
        alphabet = b"a\x80\x8f\x90\xa0\xbf\xc0\xc3\xe0\xe2\xed\xf0\xf4\xf5"
        feed = b"".join(b'"%s"\n' % bytes(chance.choices(alphabet, k=6)) for _ in range(3000))
        wanted = feed.decode(errors="replace")
        self.succeeds("--pretty", "--lines", *self.FILTER, feed=feed, out=wanted)
        self.succeeds("--loose", *WHOLE, feed=feed, out=wanted)


class Limits(CommandTest):
    """What a format adds to a result's JSON counts against the limit on steps."""
    DEEP = "[" * 100 + "0," * 999 + "0" + "]" * 100

    def test_indentation_is_charged_before_it_is_written(self):
        out = json.dumps(json.loads(self.DEEP), indent=2) + "\n"
        spaces = out.count(" ")
        for args in WHOLE, ("--filter", "-e", "true"):
            self.succeeds("--pretty", "--max-steps", str(spaces), *args, feed=self.DEEP, out=out)
            self.fails(LIMIT, "--pretty", "--max-steps", str(spaces - 1), *args, feed=self.DEEP,
                       says=["<stdin>:1: indenting", "--max-steps"])

    def test_small_items_add_up(self):
        item = json.loads("[" * 20 + "0" + "]" * 20)
        one = json.dumps(item, indent=2) + "\n"
        self.fails(LIMIT, "--pretty", "--unwind", "--max-steps", "50000", *WHOLE, says="indenting",
                   feed=lines([item] * 100), out=one * (50_000 // one.count(" ")))

    def test_rules_totals_and_the_repl(self):
        limited = ("--pretty", "--max-steps", "100000", self.file("d", self.DEEP))
        self.fails(LIMIT, *limited, "--rules", "-e", '{"a": ["data"]}', says="indenting")
        self.fails(LIMIT, *limited, "--aggregate", "count", "--group-by", '["data"]', "-e", "1",
                   says="indenting")
        self.fails(SUCCESS, *limited, "--repl", feed='["data"]\n1\n', out="1\n", says="indenting")

    def test_the_formulas_of_a_record_share_the_limit(self):
        limited = ("--pretty", "--lines", "--max-steps", "300000", "--lang", "dala", "-e")
        one = json.dumps(json.loads(self.DEEP), indent=2) + "\n"
        self.fails(LIMIT, *limited, "DATA()\nDATA()", feed=self.DEEP, out=one, says="indenting")
        one_in_each_batch = self.file("d", (self.DEEP.ljust(300_000) + "\n") * 9)
        self.succeeds(*limited, "DATA()", one_in_each_batch, out=one * 9)

    def test_a_wide_header_and_many_empty_rows(self):
        feed = lines([{str(i): 1 for i in range(1000)}, *[{}] * 1000], [{"0": 7}])
        for option in "--csv", "--tsv":
            status, out, message = self.arrexp(option, "--unwind", "--keep-going", "--max-steps",
                                               "100000", *WHOLE, feed=feed)
            self.assertEqual((status, message.count("limit of 100000 steps")), (LIMIT, 1))
            self.assertEqual([row[0] for row in out.splitlines()[100:]], [out[-2], "7"])

    def test_the_traces_of_a_record_are_cut_short_without_an_error(self):
        rule = ["length", ["map", ["range", 0, 2000], "i", ["+", "$i", "$i"]]]
        rules = self.file("rules.json", json.dumps({str(i): rule for i in range(50)}))
        status, out, message = self.arrexp("--trace", "--rules", "--max-steps", "1000000", rules)
        self.assertEqual((status, json.loads(out)), (SUCCESS, {str(i): 2000 for i in range(50)}))
        self.assertLess(len(message), 1_500_000)
        self.assertEqual(message.count("traces are left out"), 1)


class ExitStatus(CommandTest):
    def test_any_truthy_result_is_success(self):
        for values, status in [([], NONE_TRUTHY), ([0, "", None, False], NONE_TRUTHY),
                               ([1, 0], SUCCESS), ([[]], SUCCESS), ([WIDE], SUCCESS)]:
            with self.subTest(values):
                answer = self.arrexp("--exit-status", *WHOLE, self.file("d", lines(*values)))
                self.assertEqual(answer, (status, lines(*values), ""))

    def test_over_several_files(self):
        self.succeeds("--exit-status", "--filter", *WHOLE, self.file("a", "1"), self.file("b", "0"),
                      out="1\n")

    def test_a_failure_comes_first(self):
        self.fails(DATA, "--exit-status", "--keep-going", *WHOLE, feed="0\n?\n", out="0\n")

    def test_help_is_no_result(self):
        self.assertEqual(self.arrexp("--exit-status", "--help")[0], SUCCESS)


class Usage(CommandTest):
    def test_options_that_exclude_each_other(self):
        for pair in [("--csv", "--tsv"), ("--tsv", "--pretty"), ("--unwind", "--filter"),
                     ("--csv", "--vars"), ("--exit-status", "--repl")]:
            self.fails(USAGE, *pair, "-e", "1", says=pair)
