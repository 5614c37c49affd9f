"""--where, --count, --aggregate and --group-by."""
import json
import math
import random

from harness import BUILD, DATA, LIMIT, NONE_TRUTHY, PARSE, RUNTIME, USAGE, CommandTest

SALES = '{"k":"a","n":1}\n{"k":"b","n":null}\n{"k":"a","n":4}\n'
IS_A = '["==", "$k", "a"]'


def lines(records):
    return "".join(json.dumps(record, separators=(",", ":")) + "\n" for record in records)


class QueryTest(CommandTest):
    def setUp(self):
        super().setUp()
        self.sales = self.file("sales.jsonl", SALES)


class Where(QueryTest):
    def test_the_expression_is_not_evaluated_for_a_skipped_record(self):
        self.succeeds("--where", IS_A, "-e", '["+", "$n", 1]', self.sales, out="2\n5\n")

    def test_with_filter_formats_and_one_record(self):
        self.succeeds("--where", IS_A, "--filter", "-e", '[">", "$n", 1]', self.sales,
                      out='{"k":"a","n":4}\n')
        self.succeeds("--where", IS_A, "--csv", "-e", '["data"]', self.sales, out="k,n\na,1\na,4\n")
        self.succeeds("--where", IS_A, "-e", "1", feed='{"k": "b"}', out="")
        self.assertEqual(self.arrexp("--where", "false", "--exit-status", "-e", "1", self.sales),
                         (NONE_TRUTHY, "", ""))

    def test_it_has_the_syntax_of_the_expression(self):
        self.succeeds("--where", "$k = $key", "--arg", "key", "a", self.file("f.dala", "$n\n7"),
                      self.sales, out="1\n7\n4\n7\n")
        self.fails(PARSE, "--where", "EQ($k, 1)", "-e", "1", self.sales,
                   says=["--where:1:1: ", "add --lang dala"])

    def test_a_formula_that_fails_leaves_the_others(self):
        self.fails(RUNTIME, "--lang", "dala", "--where", "TRUE", "-e", "$none\n7", self.sales,
                   out="7\n", says=["<expr>:1:1: ", "sales.jsonl:1\n"])
        self.fails(RUNTIME, "--lang", "dala", "--where", "TRUE", "--max-memory", "99",
                   "-e", "$none\n$s & $s\n7", feed=f'{{"s": "{"a" * 99}"}}', says="memory limit")

    def test_it_is_one_formula(self):
        self.fails(USAGE, "--lang", "dala", "--where", "1\n2", "-e", "1", self.sales,
                   says="--where needs exactly one formula")

    def test_errors_point_into_the_expression_that_has_them(self):
        self.fails(BUILD, "--where", '["nto", 1]', "-e", "1", self.sales,
                   says=["--where:1:1: ", '\n  ["nto", 1]\n'])
        self.fails(BUILD, "--where", "1", "-e", '["nto", 1]', self.sales, says="<expr>:1:1: ")
        self.fails(RUNTIME, "--where", '[">", "$n", 0]', "--keep-going", "-e", '"$n"', self.sales,
                   out="1\n4\n", says=["--where:1:7: ", "sales.jsonl:2\n"])
        self.fails(DATA, "--where", "true", "--lines", "-e", "1", feed="{}\n{\n", out="1\n",
                   says=":2:2: ")

    def test_only_an_expression_that_prints_hides_its_results(self):
        self.succeeds("--where", IS_A, "-e", '["println", "$n"]', self.sales, out="1\n4\n")
        self.succeeds("--where", '["list", ["print", "$k"]]', "-e", "0", self.sales,
                      out="a0\nb0\na0\n")

    def test_check_vars_and_trace_include_it(self):
        self.fails(BUILD, "--check", "--where", '["*", "a", 1]', "-e", "1", says="--where:1:7: ")
        self.succeeds("--vars", "--where", IS_A, "--aggregate", "sum", "--group-by", '"$g"',
                      "-e", '"$n"', out="n\nk\ng\n")
        self.assertEqual(
            self.arrexp("--trace", "--lines", "--where", '"$n"', "-e", "7", feed='{"n": 1}'),
            (0, "7\n", "<stdin>:1: --where:\n$n => 1\n<stdin>:1: the expression:\n7\n"))


class Count(QueryTest):
    def test_it_counts_the_truthy_results_of_all_files(self):
        whole = self.file("one.json", '{"n": []}')
        self.succeeds("--count", "-e", '"$n"', self.sales, whole, self.sales, out="5\n")
        self.succeeds("--count", "--where", IS_A, "-e", "true", self.sales, out="2\n")
        self.succeeds("--count", "--lines", "-e", "true", out="0\n")

    def test_exit_status_follows_the_results(self):
        self.assertEqual(self.arrexp("--count", "--exit-status", "-e", "0", self.sales),
                         (NONE_TRUTHY, "0\n", ""))
        self.succeeds("--count", "--exit-status", "-e", "1", self.sales, out="3\n")

    def test_a_failure_leaves_no_count_without_keep_going(self):
        args = "--count", "-e", '[">", "$n", 0]', self.sales
        self.fails(RUNTIME, *args, says="sales.jsonl:2")
        self.fails(RUNTIME, "--keep-going", *args, "absent.jsonl", out="2\n", says="absent.jsonl")


class Aggregate(QueryTest):
    def test_all_files_and_layouts_go_into_one_object(self):
        whole = self.file("one.json", '{"n": 10}')
        self.succeeds("--aggregate", "max,count,mean,sum,min", "-e", '"$n"', self.sales, whole,
                      out='{"max":10,"count":3,"mean":5,"sum":15,"min":1}\n')
        self.succeeds("--aggregate", "sum", "--each-in", "a", "-e", '["data"]',
                      feed='{"a": [9007199254740993, 2]}', out='{"sum":9007199254740995}\n')

    def test_no_records(self):
        self.succeeds("--aggregate", "count,sum,mean", "--lines", "-e", "1",
                      out='{"count":0,"sum":0,"mean":null}\n')
        self.succeeds("--aggregate", "count", "--group-by", "1", "--lines", "-e", "1", out="")

    def test_groups_go_through_the_formats(self):
        args = "--aggregate", "count,min", "--group-by", '"$k"', "-e", '"$n"', self.sales
        self.succeeds("--csv", *args, out="group,count,min\na,2,1\nb,0,\n")
        self.succeeds("--pretty", "--where", IS_A, *args,
                      out='{\n  "group": "a",\n  "count": 2,\n  "min": 1\n}\n')

    def test_containers_are_grouped_by_content(self):
        feed = '{"g": {"a": 1, "b": [2]}}\n{"g": {"b": [2.0], "a": 1}}\n{"g": []}\n'
        self.succeeds("--lines", "--aggregate", "count", "--group-by", '["list", "$g"]',
                      "-e", '["list", "$g"]', feed=feed,
                      out='{"group":[{"a":1,"b":[2]}],"count":2}\n{"group":[[]],"count":1}\n')

    def test_a_built_string_outlasts_the_evaluation_of_its_group(self):
        self.succeeds("--aggregate", "max", "--group-by", '["concat", "group ", "$k"]',
                      "-e", '["concat", "value ", "$k"]', "--where", IS_A, self.sales,
                      out='{"group":"group a","max":"value a"}\n')

    def test_a_value_of_the_wrong_type_names_its_record(self):
        self.fails(RUNTIME, "--aggregate", "sum", "-e", '["data"]', self.sales,
                   says=["'sum' needs numbers, but got the object {", "sales.jsonl:1\n"])
        self.fails(RUNTIME, "--aggregate", "min", "--each", "--keep-going", "-e", '["data"]',
                   feed='[3,\n "a", 2]', out='{"min":2}\n', says="<stdin>:2:2\n")
        self.fails(RUNTIME, "--aggregate", "mean", "-e", "true", says="the boolean true")

    def test_a_record_whose_group_fails_is_left_out(self):
        self.fails(RUNTIME, "--aggregate", "count", "--group-by", '["*", "$n", 0]', "--keep-going",
                   "-e", "1", self.sales, out='{"group":0,"count":2}\n',
                   says=["--group-by:1:7: ", "sales.jsonl:2\n"])

    def test_a_sum_that_no_number_holds(self):
        args = "--aggregate", "sum", "--group-by", '"$k"', "-e", "1e308", self.sales
        self.fails(RUNTIME, *args, says='too large for a number, in the group "a"')
        self.fails(RUNTIME, "--keep-going", *args, out='{"group":"b","sum":1e+308}\n')

    def test_usage(self):
        for args, says in [
            (["--aggregate", "sum,avg"], ["--aggregate: 'avg'", "mean"]),
            (["--aggregate", ""], "--aggregate"),
            (["--group-by", "1"], "--group-by needs --aggregate"),
            (["--aggregate", "sum", "--count"], ["--aggregate", "--count"]),
            (["--filter", "--count"], ["--filter", "--count"]),
            (["--group-by", "1", "--count"], "use --aggregate count"),
            (["--unwind", "--aggregate", "sum"], ["--unwind", "--aggregate"]),
            (["--where", "1", "--emit"], ["--where", "--emit"]),
            (["--where", "1", "--where", "2"], "only once"),
            (["--lang", "dala", "--aggregate", "sum", "--group-by", "1"], "exactly one formula"),
        ]:
            with self.subTest(args):
                self.fails(USAGE, *args, "-e", "1 2", says=says)


class Threads(CommandTest):
    """Each file is long enough for threads to start."""

    def alike(self, *args):
        outcomes = [self.arrexp(f"-j{jobs}", *args) for jobs in (1, 2, 5)]
        self.assertEqual(outcomes, outcomes[:1] * 3)
        return outcomes[0]

    def padded(self, records):
        return self.file("long.jsonl", lines({**record, "pad": "x" * 60} for record in records))

    def test_sums_are_correctly_rounded(self):
        chance = random.Random(1)
        records = [{"g": chance.randrange(i // 300 + 1),
                    "n": chance.uniform(-1, 1) * 10.0 ** chance.randrange(-25, 15)}
                   for i in range(30000)]
        groups = {}
        for record in records:
            groups.setdefault(record["g"], []).append(record["n"])
        path = self.padded(records)
        _, out, _ = self.alike("--aggregate", "count,sum,mean,min,max", "--group-by", '"$g"',
                               "-e", '"$n"', path)
        self.assertEqual([json.loads(line) for line in out.splitlines()],
                         [{"group": group, "count": len(terms), "sum": math.fsum(terms),
                           "mean": math.fsum(terms) / len(terms), "min": min(terms),
                           "max": max(terms)} for group, terms in groups.items()])
        self.assertEqual(self.alike("--count", "-e", '[">", "$n", 0]', path)[1],
                         f"{sum(record['n'] > 0 for record in records)}\n")

    def test_failures_of_both_kinds_keep_their_order(self):
        odd = {20000: {"n": "a"}, 20001: {}, 29000: {}, 29001: {"n": "b"}}
        path = self.padded(odd.get(i, {"n": i}) for i in range(40000))
        status, out, err = self.alike("--aggregate", "max", "-e", '"$n"', path)
        self.assertEqual((status, out, err.count("in the record")), (RUNTIME, "", 1))
        status, out, err = self.alike("--aggregate", "max", "--keep-going", "-e", '"$n"', path)
        self.assertEqual((status, out), (RUNTIME, '{"max":39999}\n'))
        self.assertEqual([line.split(":")[1] for line in err.splitlines() if "record at" in line],
                         [str(index + 1) for index in odd])

    def test_nothing_is_printed_after_a_value_is_refused(self):
        path = self.padded({"n": "a" if i == 20000 else 1, "say": i > 19999} for i in range(40000))
        says = '["any", ["!", "$say"], ["println", "$n"], true]'
        status, out, _ = self.alike("--aggregate", "sum", "--where", says, "-e", '"$n"', path)
        self.assertEqual((status, out), (RUNTIME, "a\n"))

    def test_too_many_groups_end_the_run_at_one_record(self):
        path = self.padded({"g": i} for i in range(40000))
        status, out, err = self.alike("--aggregate", "sum", "--group-by", '"$g"', "--keep-going",
                                      "--max-memory", "3500K", "-e", "1", path, path)
        self.assertEqual((status, out), (LIMIT, ""))
        self.assertRegex(err, r"^<expr>: the groups pass the memory limit of 3584000 bytes\n"
                              r"  in the record at long.jsonl:\d{5}\n.*--max-memory\n$")
