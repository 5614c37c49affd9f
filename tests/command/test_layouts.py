"""--seq, --each-in, --slurp and --loose, and the hints that lead to them."""
import json
import re
import shlex
import tarfile

from harness import DATA, RUNTIME, SUCCESS, USAGE, CommandTest

N = ("-e", '"$n"')
WHOLE = ("-e", '["data"]')
RS = "\x1e"


class Seq(CommandTest):
    def test_anything_or_nothing_may_lie_between_values(self):
        text = f' {{\n"a": "}}"\n}}{{}}[1]"x""\\""1 2\r\ntrue {RS}null\n{RS}{RS}-3[]{RS}4\n'
        self.assertEqual(
            self.however_split("--seq", *WHOLE, feed=text),
            (SUCCESS, '{"a":"}"}\n{}\n[1]\n"x"\n"\\""\n1\n2\ntrue\nnull\n-3\n[]\n4\n', ""))

    def test_with_rs_a_bare_value_needs_white_space_after_it(self):
        for value in "123", "-1.5e3", "true", "false", "null":
            for text in (f"{RS}{value}{RS}456\n", f"{RS}456\n{RS}{value}", f"{RS}456\n{value}",
                         f"{RS}{value}{RS}456\n".ljust(200)):
                with self.subTest(text):
                    status, out, message = self.however_split("--seq", "--keep-going", *WHOLE,
                                                              feed=text)
                    self.assertEqual((status, out), (DATA, "456\n"))
                    self.assertEqual(message.count("may be cut short"), 1)
        self.fails(DATA, "--seq", *WHOLE, feed=f"{RS}123{RS}456\n", says="<stdin>:1:2: ")
        self.fails(DATA, "--seq", *WHOLE, feed=f"{RS}yes{RS}", says="not a JSON value")
        self.succeeds("--seq", *WHOLE, feed=f'{RS}"a"{RS}[]{RS}"b"', out='"a"\n[]\n"b"\n')
        self.succeeds("--seq", *WHOLE, feed="true[]12 34", out="true\n[]\n12\n34\n")

    def test_there_may_be_no_values(self):
        for text in "", " \n", RS:
            self.succeeds("--seq", *N, self.file("d.json", text), out="")

    def test_a_long_file_on_any_number_of_threads(self):
        for indent, between in (2, "\n"), (0, ""), (None, "\n" + RS):
            data = self.file("d.jsonl", between.join(
                json.dumps({"n": i, "s": ['\\"}' * (i % 9), {}]}, indent=indent)
                for i in range(50_000)))
            for jobs in "-j1", "-j4":
                self.succeeds(jobs, "--seq", *N, data, out="".join(f"{i}\n" for i in range(50_000)))

    def test_filter_prints_each_value_on_one_line(self):
        self.succeeds("--seq", "--filter", *N, feed=f'{{"n":0}}{RS}{{\n "n": 2.50\n}}\n',
                      out='{"n":2.50}\n')

    def test_a_failure_names_its_place(self):
        self.fails(RUNTIME, "--seq", *N, feed='{"n":1}\n {"n":2} {}', out="1\n2\n", says=":2:10\n")
        self.fails(DATA, "--seq", *N, feed='{"n":1}\n{\n"n": x}', out="1\n", says=":3:6:")

    def test_a_cut_value_does_not_swallow_the_next(self):
        for cut in '{"n":1\n', '{"n":"a\n', '{"n":[1}\n', '{"n":' + RS, '{"n":"a' + RS, "]", ",":
            with self.subTest(cut):
                status, out, message = self.however_split(
                    "--seq", "--keep-going", *N, feed=cut + '{"n":2}\n{"n":3}')
                self.assertEqual((status, out, message.count("<stdin>:")), (DATA, "2\n3\n", 1))


class EachIn(CommandTest):
    def test_paths(self):
        text = ('{"x": {"a": [0]}, "\\u0061": [1, 2], "h": {"a": 0, "h": [3]}, "0": [4], '
                '"p": [{"a": [0]}, [0], {"a": [5]}, {"a": [0]}], "e": [], "é $": [6]}')
        for path, out in [("a", "1\n2\n"), (".a", "1\n2\n"), ("h.h", "3\n"), ("0", "4\n"),
                          ("p.2.a", "5\n"), ("e", ""), ("é $", "6\n")]:
            with self.subTest(path):
                self.assertEqual(self.however_split("--each-in", path, *WHOLE, feed=text),
                                 (SUCCESS, out, ""))

    def test_each_line_or_value_in_turn(self):
        lines = '{"r": [1, 2]}\r\n\n{"r": []}\n{"r": [3]}'
        for options in ["--lines"], ["--seq"], [self.file("d.jsonl", lines)]:
            self.succeeds("--each-in", "r", *options, *WHOLE, feed=lines, out="1\n2\n3\n")
        self.succeeds("--seq", "--each-in", ".", *WHOLE, feed=f"[1,\n2][3]{RS}[4]",
                      out="1\n2\n3\n4\n")

    def test_a_long_file_on_any_number_of_threads(self):
        items = [{"n": i, "s": '\\"],' * (i % 9)} for i in range(40_000)]
        data = self.file("d.json", json.dumps({"x": items, "a": items, "s": "x" * 1_000_000}))
        for jobs in "-j1", "-j4":
            self.succeeds(jobs, "--each-in", "a", *N, data,
                          out="".join(f"{i}\n" for i in range(40_000)))

    def test_filter_prints_elements(self):
        self.succeeds("--lines", "--each-in", "a", "--filter", *N,
                      feed='{"a": [{"n": 0}, {"n": 1.0}]}', out='{"n":1.0}\n')

    def test_the_rest_is_validated(self):
        for text, out, says in [
            ('{"a": {"b": [1]}', "1\n", "1:17: the text ends"),
            ('{"a": {"b": [1]}, "z": [tru]}', "1\n", "1:25: 'tru' is not"),
            ('{"z": "\\q", "a": {"b": [1]}}', "", "1:8: this is not a JSON escape"),
            ('{"z": [1,], "a": {"b": [1]}}', "", "1:9: a trailing comma"),
            ('{"z": 01}', "", "1:7: '01' is not a JSON number"),
            ('{"a" {"b": [1]}}', "", "1:6: expected ':'"),
            ('{"a": {"b": [1]]}', "1\n", "1:16: expected a comma or '}'"),
            ('{"a": {"b": [1]}} junk', "1\n", "1:19: expected nothing"),
            ('{"a": {"b": [1], "b": [2]}}', "1\n", "1:18: this key is repeated"),
            ('{"a": {"b": [1]}, "\\u0061": 0}', "1\n", "1:19: this key is repeated"),
            ('{"a": {"b": null}}', "", "1:13: expected an array at 'a.b'"),
            ('{"a": {"c": [1]}}', "", "1:16: the data has no array at 'a.b'"),
            ('{"a": 5}', "", "1:7: the data has no array at 'a.b'"),
            (" ", "", "the text ends where an array is expected"),
        ]:
            with self.subTest(text):
                outcome = self.however_split("--each-in", "a.b", "--keep-going", *WHOLE, feed=text)
                self.assertEqual(outcome[:2], (DATA, out))
                self.assertIn(says, outcome[2])

    def test_a_long_string_outside_is_validated_in_pieces(self):
        """A piece is just over 1 MiB, so each padding cuts the characters at another place."""
        def feed(padding, middle=""):
            string = "x" * ((1 << 20) - padding) + f'😀\\"\\u00e9{middle}\\\\' + "é" * 600_000
            return f'{{"{string}": "{string}", "a": [1], "z": "{string}"}}'

        for padding in range(-6, 12):
            self.succeeds("--each-in", "a", *WHOLE, feed=feed(padding), out="1\n")
            self.fails(DATA, "--each-in", "a", *WHOLE, feed=feed(padding, "\\q"),
                       says=f"1:{(1 << 20) - padding + 12}: this is not a JSON escape")
        self.fails(DATA, "--each-in", "a", *WHOLE, feed=feed(0)[:-2], out="1\n", says="cut off")
        self.succeeds("--each-in", "a", *WHOLE, out="1\n",
                      feed='{"' + "x" * ((1 << 20) + 5) + 'a": [0], "a": [1]}')

    def test_the_rest_has_the_limit_on_depth(self):
        deep = '{"z":' + "[" * 1100 + "]" * 1100 + ',"a":[]}'
        self.assertEqual(self.arrexp("--each-in", "a", *N, feed=deep)[0],
                         self.arrexp(*N, feed=deep)[0])

    def test_keep_going_passes_a_bad_line_or_value(self):
        text = '{"a":[1]}\n{"b":[0]}\n{"a":[2],x}\n{"a":[3,,0]}\n{"a":7}\n{"a":[4]\n{"a":[5]}'
        for layout in "--lines", "--seq":
            self.fails(DATA, layout, "--each-in", "a", *WHOLE, feed=text, out="1\n", says=":2:9:")
            status, out, message = self.however_split(layout, "--each-in", "a", "--keep-going",
                                                      *WHOLE, feed=text)
            self.assertEqual((status, out), (DATA, "1\n2\n3\n4\n5\n"))
            self.assertEqual(message.count("<stdin>:"), 5)

    def test_what_follows_an_array_has_one_message(self):
        for junk in "x" * 300, "// why\nnot", "[2]", "é" * 99:
            outcome = self.however_split("--each", "--keep-going", "-e", "1",
                                         feed=f'["{"x" * 99}"] {junk}')
            self.assertEqual((*outcome[:2], outcome[2].count("<stdin>:")), (DATA, "1\n", 1))

    def test_usage(self):
        for options in ["--each-in", ""], ["--each", "--each-in", "a"], ["--seq", "--lines"]:
            self.fails(USAGE, *options, *N, says=[word for word in options if word[:2] == "--"])


class Slurp(CommandTest):
    def test_the_records_of_all_files_make_one_array(self):
        files = [self.file("a.jsonl", '1\r\n\n{"a": ",\\n"}'), self.file("b.json", "[\n2\n]"), "-"]
        self.succeeds("--slurp", *WHOLE, *files, feed="3", out='[1,{"a":",\\n"},[2],3]\n')

    def test_in_every_layout(self):
        for options, text in [(["--seq"], "1 2"), (["--each"], "[1,\n2]"), (["--lines"], "1\n2"),
                              (["--seq", "--each-in", "a"], '{"a": [1]}{"a": [2]}')]:
            self.succeeds("--slurp", *options, *WHOLE, feed=text, out="[1,2]\n")

    def test_no_records_make_an_empty_array(self):
        for options in [], ["--lines"], ["--seq"]:
            self.succeeds("--slurp", *options, *WHOLE, out="[]\n")

    def test_order_is_kept_on_any_number_of_threads(self):
        numbers = list(map(str, range(400_000)))
        for jobs in "-j1", "-j4":
            self.succeeds(jobs, "--slurp", "--lines", *WHOLE, feed="\n".join(numbers),
                          out=f"[{','.join(numbers)}]\n")

    def test_a_bad_record_is_reported_in_its_own_file(self):
        data = self.file("d.jsonl", "1\n2,3\nNaN\n4\n")
        self.fails(DATA, "--slurp", *WHOLE, data, says="d.jsonl:2:2")
        self.fails(DATA, "--slurp", "--keep-going", "--loose", *WHOLE, data, out="[1,null,4]\n")

    def test_the_other_options_apply_to_the_one_result(self):
        self.succeeds("--slurp", "--seq", "--csv", *WHOLE, feed="1 2", out="1,2\n")
        self.fails(RUNTIME, "--slurp", "--seq", *N, feed='{"n": 1}', says="with --slurp")

    def test_where_picks_the_records_to_gather(self):
        records = '{"n": 1} {"n": 2} {"n": 3}'
        self.succeeds("--slurp", "--seq", "--where", '[">", "$n", 1]', *WHOLE, feed=records,
                      out='[{"n":2},{"n":3}]\n')
        self.succeeds("--slurp", "--seq", "--lang", "dala", "--where", "$n = 2", "-e",
                      "LENGTH(DATA())", feed=records, out="1\n")
        self.fails(RUNTIME, "--slurp", "--seq", "--where", '"$m"', *WHOLE, feed=records,
                   says="--where:1:1: '$m' is missing")

    def test_where_prints_and_is_traced(self):
        data = self.file("d.jsonl", "1\n0\n")
        self.succeeds("--slurp", "--where", '["do", ["println", ["data"]], ["data"]]', *WHOLE, data,
                      out="1\n0\n[1]\n")
        self.fails(SUCCESS, "--slurp", "--trace", "--where", '["data"]', *WHOLE, data, out="[1]\n",
                   says=["d.jsonl:1: --where:\ndata => 1\n", "d.jsonl:2: --where:\ndata => 0\n"])

    def test_an_error_in_the_array_names_its_files(self):
        files = [self.file(f"{i}.json", "1e999") for i in range(7)]
        self.fails(RUNTIME, "--slurp", *WHOLE, files[0], says="  in the records of 0.json\n")
        self.fails(RUNTIME, "--slurp", *WHOLE, *files, says="3.json, 4.json and 2 more\n")
        self.fails(RUNTIME, "--slurp", *WHOLE, feed="1e999", says="of <stdin>\n")


class Loose(CommandTest):
    RECORD = b'{"n":[NaN,-Infinity,"caf\xe9 \\ud83d"]}'

    def test_in_every_layout(self):
        for options, text in [([], self.RECORD), (["--lines"], self.RECORD),
                              (["--seq"], self.RECORD), (["--each"], b"[%s]" % self.RECORD),
                              (["--each-in", "a"], b'{"x":NaN,"\xff":%s,"a":[%s]}'
                               % (self.RECORD, self.RECORD))]:
            with self.subTest(options):
                self.succeeds("--loose", *options, *N, feed=text,
                              out='[null,null,"caf\ufffd \ufffd"]\n')
                self.fails(DATA, *options, *N, feed=text, says="add --loose")

    def test_filter_passes_a_record_on_as_it_came(self):
        text = (b'{"n": 1}\n' * 50 + self.RECORD + b"\n") * 3
        process = self.start("--loose", "--lines", "--filter", *N)
        self.assertEqual(process.communicate(text), (text, b""))

    def test_the_hint_is_only_for_what_it_mends(self):
        self.fails(DATA, *N, feed=b'{"n":"\xe9 "}', says="U+FFFD, add --loose")
        self.fails(RUNTIME, *N, feed='{"n":"\\ud83d"}', says="U+FFFD, add --loose")
        for text in '{"n":nan}', '{"n":None}', b'{"n":\xe9}':
            self.assertNotIn("--loose", self.fails(DATA, *N, feed=text))


class Hints(CommandTest):
    ADVICE = re.compile(r"(add|use) ((?: ?--(?:lines|seq|each-in [^\s;]+|each))+)|leave --each out")

    def follow(self, text, options):
        """Takes the first advice of each message, and returns the output that this ends in."""
        tried = []
        while options not in tried:
            tried.append(options)
            status, out, message = self.however_split(*options, *N, feed=text, sizes=[3])
            advice = self.ADVICE.search(message)
            if status == SUCCESS or not advice:
                return out + message
            options = (options if advice[1] == "add" else []) + shlex.split(advice[2] or "")
        self.fail(f"the hints go round in a circle: {tried}")

    def test_hints_lead_to_the_options_that_read_the_file(self):
        one, two = '{"n": 1}', '{"n": 2}'
        for text in [f"{one}\n{two}\n", f"{one}{two}", f"{one}\r{two}\r", f"[\n{one},\n{two}\n]\n",
                     '{\n"n": 1\n}\n{\n"n": 2\n}\n', f'{one}\n{{\n"n": 2\n}}\n',
                     f"{RS}{one}\n{RS}{two}\n", f"[{one}, {two}]",
                     f'{{"box": [0, 1], "$all": {{"it": [{one}, {two}]}}}}',
                     f'{{\n"r": [\n{one}, {two}]}}\n', f'{{"r": [{one}]}}\n{{"r": [{two}]}}\n',
                     f'{{"r": [{one}]}}{{"r": [{two}]}}']:
            for options in [], ["--lines"], ["--seq"], ["--each"]:
                with self.subTest(text=text, options=options):
                    self.assertEqual(self.follow(text, options), "1\n2\n")

    def test_hints_lead_to_one_record(self):
        for options in ["--lines"], ["--each"]:
            self.assertEqual(self.follow('{\n"n": 1\n}\n', options), "1\n")

    def test_hints_mend_a_wrong_path(self):
        for text in '{"r": [{"n": 1}]}', '[{"n": 1}]', '{"r": []}\n{"r": [{"n": 1}]}':
            self.assertEqual(self.follow(text, ["--each-in", "R"]), "1\n")

    def test_a_table_is_named(self):
        for text in "n,m\n1,2\n", '"n","m"\n1,2\n', "n\tm\n1\t2\n":
            for options in [], ["--lines"]:
                with self.subTest(text=text, options=options):
                    self.assertNotIn("--seq", self.fails(DATA, *options, *N, feed=text, says="CSV"))
        for text in '{"n": 1},{"n": 2}', '"n": 1, "m": 2', "n":
            self.assertNotIn("CSV", self.fails(DATA, *N, feed=text))

    def test_json_with_a_comma_or_a_tab_is_not_taken_for_a_table(self):
        for text in '"a, b"\n"c, d"\n', '"a\\", b"\n"c"\n', "1\t\n2\n":
            self.fails(DATA, *N, feed=text, says="add --lines")
        self.fails(DATA, "--lines", *N, feed=b'"a, \xff"\n', says="add --loose")

    def test_a_plain_log_is_not_json(self):
        for line in ["2026-03-01 12:00:00,123 INFO up", "2026-10-01T12:00:00Z", "INFO: up",
                     '10.0.0.1 - - [01/Mar/2026] "GET /" 200', "[12] started", "[INFO] up",
                     "Mar  1 12:00:00 web cron[1]: up", "level=info n=1", '1772 web {"n": 1}']:
            for options in [], ["--lines"]:
                with self.subTest(line=line, options=options):
                    message = self.fails(DATA, *options, *N, feed=f"{line}\n" * 2,
                                         says="plain text, not JSON")
                    self.assertNotIn("--seq", message)
        self.fails(DATA, "--lines", *N, feed='{"n": 1}\n12:00 up\n', out="1\n", says="--keep-going")
        for line in "1 2.5e-3 true", "[1] [2]", "None", "[a, b]", '{"n": 1} x', "// a b":
            self.assertNotIn("plain text", self.fails(DATA, "--lines", *N, feed=line))

    def test_yaml_is_named(self):
        for start in "", "---\n", "# a, b\n\n# c\n", "%YAML 1.2\n---\n":
            for body in "name: web\nports:\n  - 80\n", "- a, b\n- c\n":
                for options in [], ["--lines"], ["--seq"], ["--each"], ["--each-in", "ports"]:
                    with self.subTest(text=start + body, options=options):
                        self.fails(DATA, *options, *N, feed=start + body, says="YAML")
        self.fails(DATA, *N, self.file("d.yml", '"n": 1\n'), says="YAML")
        for text in '# a\n{"n": 1}', "-x", "{n: 1}":
            self.assertNotIn("YAML", self.fails(DATA, *N, feed=text))

    def test_a_tar_archive_is_named(self):
        with tarfile.open(self.folder / "d.tar", "w") as tar:
            tar.add(self.folder / self.file("d.json", '{"n": 1}\n'), "d.json")
        for options in [], ["--lines"]:
            self.fails(DATA, *options, *N, "d.tar", says="tar -xOf")

    def test_an_array_without_the_key_is_not_suggested(self):
        self.assertNotIn("--each", self.fails(RUNTIME, *N, feed='{"r": [{"m": 1}]}'))

    def test_a_cut_last_line_suggests_no_other_layout(self):
        message = self.fails(DATA, "--lines", *N, feed='{"n": 1}\n{"n": 2,', out="1\n",
                             says="cut off")
        self.assertNotIn("hint", message)
