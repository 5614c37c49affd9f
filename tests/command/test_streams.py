"""--lines, --each, --filter and --keep-going."""
import json
import time

from harness import DATA, LIMIT, PATIENCE, RUNTIME, SUCCESS, CommandTest, read_until

N = ("-e", '"$n"')


class Lines(CommandTest):
    def test_one_result_for_each_line_that_is_not_blank(self):
        self.succeeds("--lines", *N, feed='{"n":1}\n\n \t\r\n{"n":[2]}\n{"n":3}', out="1\n[2]\n3\n")
        self.succeeds("--lines", *N, feed="\n", out="")

    def test_a_stream_is_read_even_if_the_expression_needs_no_data(self):
        self.succeeds("--lines", "-e", "7", feed="1\n2\n", out="7\n7\n")

    def test_extensions_imply_it_for_their_own_file(self):
        self.succeeds(*N, self.file("a.jsonl", '{"n":1}\n{"n":2}'),
                      self.file("b.json", '{\n"n":3}'),
                      self.file("c.ndjson", '{"n":4}\n{"n":5}\n'), out="1\n2\n3\n4\n5\n")

    def test_a_line_longer_than_any_buffer(self):
        lines = '{"n":1}\n' + json.dumps({"pad": "x" * 5_000_000, "n": 2}) + '\n{"n":3}\n'
        self.succeeds("--lines", *N, feed=lines, out="1\n2\n3\n")

    def test_filter_prints_lines_as_they_came(self):
        kept = ' {"n": 2.50, "id":1491926160718000001, "s": "\\ud83d"} \n'
        self.succeeds("--lines", "--filter", *N, feed='{"n":0}\n' + kept + '{"n":""}\n{"n":[]}',
                      out=kept + '{"n":[]}\n')

    def test_dala_and_elise(self):
        data = self.file("d.jsonl", '{"n":1}\n{"n":2}\n')
        self.succeeds(self.file("e.dala", "$n\nSUM($n, 10)"), data, out="1\n11\n2\n12\n")
        self.succeeds("--filter", self.file("e.dala", "EQ($n, 2)"), data, out='{"n":2}\n')
        self.succeeds(self.file("e.elise", '@print($n "")'), data, out="1 2 ")
        self.succeeds("--filter", self.file("e.elise", "@less($n 2)"), data, out='{"n":1}\n')

    def test_a_failure_names_the_record_and_keeps_earlier_results(self):
        self.fails(DATA, *N, self.file("d.jsonl", '{"n":1}\n\n{"n":x}\n{"n":3}\n'),
                   out="1\n", says="d.jsonl:3:6")
        self.fails(RUNTIME, self.file("e.json", '"$n"'), self.file("d.jsonl", '{"n":1}\n\n{}\n{}'),
                   "d.jsonl", out="1\n", says=["e.json:1:1", "d.jsonl:3"])

    def test_keep_going_exits_with_the_first_failure(self):
        first = self.file("a.jsonl", '{"n":1}\n{}\n{"n":\n{"n":2}\n')
        second = self.file("b.jsonl", '{"n":\n{}\n{"n":3}\n')
        places = ["a.jsonl:2", "a.jsonl:3", "b.jsonl:1", "b.jsonl:2"]
        self.fails(RUNTIME, "--keep-going", *N, first, second, out="1\n2\n3\n", says=places)
        self.fails(DATA, "--keep-going", *N, second, first, out="3\n1\n2\n", says=places)

    def test_limits_are_for_each_record(self):
        self.fails(LIMIT, "--lines", "--keep-going", "--max-memory", "1000", "-e",
                   '["length", ["pad-end", "", ["data"]]]', feed="600\n600\n2000\n600\n",
                   out="600\n600\n600\n")


class Each(CommandTest):
    def test_one_result_for_each_element(self):
        self.succeeds("--each", "-e", '["data"]', feed=' [1 ,"],\\"\\\\",\n[[]], {"a": "}"},null] ',
                      out='1\n"],\\"\\\\"\n[[]]\n{"a":"}"}\nnull\n')
        self.succeeds("--each", *N, feed="[ ]", out="")

    def test_elements_cross_every_buffer(self):
        items = [{"n": i, "s": '\\"],' * (i % 23)} for i in range(40_000)]
        items[777]["s"] = "x" * 3_000_000
        self.succeeds("--each", *N, self.file("d.json", json.dumps(items, indent=1)),
                      out="".join(f"{i}\n" for i in range(40_000)))

    def test_filter_prints_elements_on_one_line_with_their_tokens_unchanged(self):
        self.succeeds("--each", "--filter", *N,
                      feed='[{"n":0},\n{"n": 2.50,\n "s": "a \\" \\u0062"}]',
                      out='{"n":2.50,"s":"a \\" \\u0062"}\n')

    def test_the_array_itself_is_checked(self):
        for text, out in [('{"n":1}', ""), ("5", ""), ("", ""), ("[", ""), ("[,]", ""),
                          ('[{"n":1},', "1\n"), ('[{"n":1},]', "1\n"), ('[{"n":1},{"n"', "1\n"),
                          ('[{"n":1},,{"n":2}]', "1\n"), ('[{"n":1}] x', "1\n"),
                          ('[{"n":1}][]', "1\n"), ('[{"n":1},{"n":2]]', "1\n")]:
            with self.subTest(text):
                self.fails(DATA, "--each", *N, self.file("d.json", text), out=out, says="d.json")

    def test_a_failure_names_its_line_and_column(self):
        data = self.file("d.json", '[\n{"n":1},\n  {},\n {"n":2}, {"n":x},\n{"n":3}]')
        self.fails(RUNTIME, "--each", *N, data, out="1\n", says="d.json:3")
        self.fails(RUNTIME, "--each", "--keep-going", *N, data, out="1\n2\n3\n", says="d.json:4:16")


class SlowPipe(CommandTest):
    def converse(self, options, pieces):
        process = self.start(*options, *N, bufsize=0)
        for number, piece in enumerate(pieces):
            process.stdin.write(piece)
            self.assertEqual(read_until(process.stdout.fileno(), "\n"), f"{number}\n")
        self.assertEqual(process.communicate(), (b"", b""))
        self.assertEqual(process.returncode, SUCCESS)

    def test_each_result_appears_when_its_line_arrives(self):
        for jobs in "1", "4":
            self.converse(["--lines", "-j", jobs], [b'{"n":0}\n{"n"', b':1}\n', b'{"n":2}\n'])

    def test_a_second_value_is_refused_before_the_pipe_closes(self):
        for text, hint in [(b'{"n":0}\n{"n":1}\n', "add --lines"), (b'{"n":0}{"n"', "use --seq"),
                           (b"[%s0]\n[]\n" % (b"0," * 600_000), "--lines"),
                           (b"not json\n", "not a JSON value")]:
            process = self.start("--filter", *N)
            process.stdin.write(text)
            process.stdin.flush()
            read_until(process.stderr.fileno(), hint)
            self.assertEqual(process.wait(PATIENCE), DATA)

    def test_one_slow_record_is_waited_for(self):
        process = self.start("--loose", *N, bufsize=0)
        for piece in b'{"a":\nNa', b'N, "n": 1', b"2}\n":
            process.stdin.write(piece)
            time.sleep(0.4)
        self.assertEqual(process.communicate(), (b"12\n", b""))

    def test_each_result_appears_when_its_element_arrives(self):
        self.converse(["--each"], [b'[{"n":0},{"n"', b":1},", b'{"n":2}]'])
