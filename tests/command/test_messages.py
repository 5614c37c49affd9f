"""Exit statuses, and the look of an error."""
from harness import BUILD, DATA, LIMIT, PARSE, RUNTIME, SUCCESS, USAGE, CommandTest


class Places(CommandTest):
    def assert_points_at(self, message, text):
        lines = message.splitlines()
        caret = next(i for i, line in enumerate(lines) if line.rstrip().endswith("^"))
        self.assertTrue(lines[caret - 1][lines[caret].index("^"):].startswith(text), message)

    def test_each_kind_of_error_has_its_status_place_and_caret(self):
        data = self.file("data.json", '{"n": "five"}')
        for status, second_line, place, text in [
            (PARSE, "  1 2]", "e.json:2:5: ", "2]"),
            (BUILD, '  ["conact", 1]]', "e.json:2:3: ", '["conact"'),
            (RUNTIME, '  "$n"]', "e.json:2:3: ", '"$n"'),
            (LIMIT, '  ["pad-end", "", 1e9]]', "e.json:2:3: ", '["pad-end"'),
        ]:
            with self.subTest(status):
                message = self.fails(status, self.file("e.json", '["+",\n' + second_line), data)
                self.assertTrue(message.startswith(place), message)
                self.assert_points_at(message, text)

    def test_bad_data_is_shown_in_its_own_file(self):
        message = self.fails(DATA, "-e", '"$a"', self.file("d.json", '{"a": 1,\n "é": oops}'))
        self.assertTrue(message.startswith("d.json:2:7: "), message)
        self.assert_points_at(message, "oops")

    def test_dala_and_elise_are_shown_as_they_were_written(self):
        for name, text, place in [("e.dala", "SUM(1,\n  DIVIDE(1, 0))", "DIVIDE("),
                                  ("e.elise", "@add(1\n  @div(1 0))", "@div(")]:
            message = self.fails(RUNTIME, self.file(name, text), says=f"{name}:2:3: ")
            self.assert_points_at(message, place)

    def test_a_huge_line_gives_a_short_excerpt(self):
        line = "[" + '"é", ' * 200_000 + "oops" + ", 1" * 200_000 + "]"
        for status, args in [(PARSE, []), (DATA, ["-e", "1"]), (DATA, ["--lines", "-e", "1"])]:
            with self.subTest(args):
                message = self.fails(status, *args, self.file("huge.json", line),
                                     says="huge.json:1:1000002: ")
                self.assertLess(len(message), 600)
                self.assert_points_at(message, "oops")

    def test_control_characters_never_reach_the_terminal(self):
        text = '["\x7f\u009b\u202e", \x1b[2J\x07\x00]'.encode() + b"\xff"
        for status, args in [(PARSE, []), (DATA, ["-e", "1"])]:
            message = self.fails(status, *args, self.file("odd.json", text))
            self.assertTrue(message.replace("\n", "").isprintable(), repr(message))


class NearMisses(CommandTest):
    def test_in_an_expression(self):
        for text, cure in [
            ("['+', 1, 2]", "double quotes"),
            ("[“+”, 1, 2]", "curly"),
            ('["+", 1, 2,]', "trailing comma"),
            ('// rate\n["+", 1, 2]', "comment"),
            ('["==", $a, 1]', '"$a"'),
            ('```json\n["+", 1, 2]\n```\n', "Markdown"),
            ("SUM(1, 2)", "--lang dala"),
            ("=SUM(1, 2)", "--lang dala"),
            ("@add(1 2)", "--lang elise"),
            ("if:\n  - true\n", "YAML"),
        ]:
            with self.subTest(text):
                self.fails(PARSE, self.file("e.json", text), says=cure)

    def test_in_data(self):
        for status, text, cure in [
            (DATA, "{n: 1}", "double quotes"),
            (DATA, '{"n": NaN}', "NaN"),
            (DATA, '{"n": 1, "s": "Zoë"}'.encode("cp1252"), "UTF-8"),
            (DATA, '{"n": 1}\n{"n": 2}\n', "--lines"),
            (DATA, '{"n": 1}\r{"n": 2}\r', "CR alone"),
            (RUNTIME, '[{"n": 1}, {"n": 2}]', "--each"),
            (RUNTIME, '{"n": "5"}', "parse-number"),
            (RUNTIME, '{"N": 5}', "'N'"),
            (RUNTIME, "{}", "coalesce"),
        ]:
            with self.subTest(text):
                self.fails(status, "-e", '["*", "$n", 2]', self.file("d.json", text), says=cure)

    def test_in_the_arguments(self):
        data = self.file("d.json", '{"items": [{"n": 1}]}')
        self.fails(BUILD, data, self.file("e.json", '"$items"'), says="comes first")
        self.fails(RUNTIME, "-e", '"$items.n"', data, says="with map")
        self.fails(PARSE, "--lang", "dala", "-e", "IF($n % 2, 1, 0)", says="MOD")
        for text in "add(1 2)", "(add 1 2)":
            self.fails(PARSE, "--lang", "elise", "-e", text, says="@add(1 2)")

    def test_data_in_place_of_its_file(self):
        for text in '{"n": 1}', " [1]", '{"n": "%s"}' % ("x" * 300):
            self.fails(USAGE, "-e", '"$n"', text, says="pipe this text in")
        self.assertNotIn("hint", self.fails(USAGE, "-e", '"$n"', "absent.json"))

    def test_a_number_given_with_arg(self):
        for syntax, text in [("dala", "$ms > 5"), ("json", '[">", "$ms", 5]')]:
            args = ("--lang", syntax, "-e", text)
            self.fails(RUNTIME, "--arg", "ms", "12", *args, says="use --argjson ms\n")
            self.succeeds("--argjson", "ms", "12", *args, out="true\n")
            self.assertNotIn("--argjson", self.fails(RUNTIME, "--arg", "ms", "x", *args))
            self.assertNotIn("--argjson", self.fails(RUNTIME, "--arg", "other", "12", *args,
                                                     feed='{"ms": "12"}'))

    def test_a_wildcard_that_the_shell_removed(self):
        data = self.file("d.json", "{}")
        for syntax, text in [("json", '["==", "", "cat"]'), ("json", '["==", ".age", 5]'),
                             ("json", '["*", "", 2]'), ("json", '""'), ("json", ""),
                             ("dala", " > 5"), ("dala", ' = "cat"'), ("dala", "SUM(, 1)")]:
            for args in ["-e", text], ["--where", text, "-e", "1"]:
                with self.subTest(args):
                    message = self.arrexp("--lang", syntax, *args, data)[2]
                    self.assertEqual(message.count("in single quotes"), 1, message)
        self.fails(BUILD, "--deny-warnings=all", "-e", '""', data, says="in single quotes")
        self.fails(SUCCESS, "--deny-warnings", "-e", '""', data, out='""\n', says="warning")
        for args in [self.file("e.json", '["*", "", 2]')], ["-e", '["*", "", "$n"]']:
            self.assertNotIn("shell", self.fails(RUNTIME, *args, data))
        self.succeeds("-e", '["pad-end", "", 1]', data, out='" "\n')

    def test_around_an_array(self):
        self.fails(DATA, "--each", "-e", "1", self.file("d.json", "// all\n[]"), says="comment")
        self.fails(DATA, "--each", "-e", "1", self.file("d.json", "[]\n```"), says="Markdown")
