"""--arg, --argjson and --argfile."""
import json

from harness import BUILD, DATA, LIMIT, USAGE, CommandTest


class Values(CommandTest):
    def test_text_is_never_evaluated(self):
        for text in ["$u", '["+", 1, 2]', "", "-e", "--", 'a"\\\n\1é😀', "12"]:
            with self.subTest(text):
                self.succeeds("--arg", "x", text, "-r", "-e", '"$x"', out=text + "\n")

    def test_json_is_never_evaluated(self):
        value = '["+","$u",{"id":18446744073709551615}]'
        self.succeeds("--argjson", "x", value, "-e", '"$x"', out=value + "\n")
        self.succeeds("--argjson", "x", value, "-e", '"$x.2.id"', out="18446744073709551615\n")

    def test_ahead_of_the_data(self):
        self.succeeds("--argjson", "n", "-3", "--lines", "-e", '["list", "$n", "$m", ["data"]]',
                      feed='{"n": 1, "m": 2}\n', out='[-3,2,{"n":1,"m":2}]\n')

    def test_a_comparison_with_itself_gets_a_warning(self):
        self.fails(BUILD, "--deny-warnings", "--arg", "level", "error", "-e",
                   '["==", "$level", "$level"]', says="give the constant another name")

    def test_options_may_follow_the_files(self):
        expression = self.file("e.json", '["list", "$a", ["field", "é \\""], "$c"]')
        self.succeeds(expression, "--arg", "a", "1",
                      self.file("d.json", '{"c": 3}'), '--argjson=é "', "2", out='["1",2,3]\n')

    def test_files_in_any_encoding(self):
        self.succeeds("--argfile", "t", self.file("t.json", '{"é": 1}\r\n'.encode("utf-16")),
                      "-e", '["get", "é", "$t"]', out="1\n")

    def test_standard_input(self):
        self.succeeds("--argfile", "t", "-", "-e", '"$t.0"', feed="[7]", out="7\n")
        self.fails(USAGE, "--argfile", "t", "-", "-e", "1", "-", says="only once")

    def test_every_syntax(self):
        for syntax, text in ("dala", "SUM($x, $n)"), ("elise", "@add($x $n)"):
            self.succeeds("--argjson", "x", "2", "--lang", syntax, "-e", text, feed='{"n": 1}',
                          out="3\n")

    def test_every_mode(self):
        given = ("--arg", "x", "five")
        product = ("-e", '["*", "$x", "$n"]')
        self.succeeds(*given, "--vars", "-e", '["concat", "$x", "$n"]', out="n\n")
        self.succeeds(*given, "--emit", "-e", '["concat", "$x"]', out='["concat","$x"]\n')
        self.fails(BUILD, *given, "--check", *product, says="five")
        self.succeeds(*given, "--repl", feed='"$x"\n:lang dala\n$x\n', out='"five"\n"five"\n')
        self.assertIn('$x => "five"', self.arrexp(*given, "--trace", "-e", '"$x"')[2])


class Errors(CommandTest):
    def refused(self, status, *options, says):
        return self.fails(status, "-e", "1", "--argjson", "first", "[\n1\r\n]", *options, says=says)

    def test_the_place_is_in_the_users_text(self):
        for value, place, caret in [('{"é": tru}', "1:7", "  " + " " * 6 + "^"),
                                    ('[1,\n "é", 1e999]', "2:7", "  " + " " * 6 + "^"),
                                    ('"\\ud800"', "1:1", "  ^")]:
            with self.subTest(value):
                shown = f"\n  {value.splitlines()[-1]}\n{caret}\n"
                self.refused(DATA, "--argjson", "x", value, "--arg", "last", "",
                             says=[f"<json>:{place}: ", shown, "in --argjson x"])
                self.refused(DATA, "--argfile", "x", self.file("x.json", value),
                             says=[f"x.json:{place}: ", shown, "in --argfile x"])

    def test_a_value_cannot_define_another(self):
        for value in '1, "y": 2', "1}", "":
            self.refused(DATA, "--argjson", "x", value, says="--argjson x")

    def test_hints(self):
        self.refused(DATA, "--argjson", "x", "ann", says="use --arg")
        self.refused(DATA, "--argfile", "x", self.file("x.jsonl", "1\n2\n"), says="--slurp")
        self.assertNotIn("hint", self.refused(DATA, "--argjson", "x", "1e999", says="1e999"))

    def test_too_deep(self):
        self.refused(LIMIT, "--argjson", "x", "[" * 1024 + "]" * 1024, says="--argjson x")

    def test_text_must_be_utf8(self):
        self.refused(DATA, "--arg", "x", b"caf\xe9s", says=["--arg x", "byte 4", "caf\\xe9"])

    def test_a_missing_file(self):
        self.refused(USAGE, "--argfile", "x", "absent.json", says=["absent.json", "--argfile x"])

    def test_names(self):
        for name in "", "$x", "a.b", "x=1", b"\xff":
            self.refused(USAGE, "--arg", name, "1", says="--arg cannot take the name")
        self.refused(USAGE, "--arg", "first", "1", says=["--arg ", "--argjson", "'first'"])

    def test_missing_values(self):
        self.refused(USAGE, "--arg", says="--arg NAME TEXT")
        self.refused(USAGE, "--argfile", "x", says="--argfile NAME FILE")


class Tables(CommandTest):
    def test_threads_share_a_table(self):
        table = self.file("t.json", json.dumps({f"k{n}": n for n in range(10_000)}))
        keys = "".join(f'{{"k": "k{n % 10_000}", "pad": "{"x" * 80}"}}\n' for n in range(30_000))
        answer = self.arrexp("-j", "3", "--argfile", "t", table, "-e", '["get", "$k", "$t"]',
                             self.file("d.jsonl", keys))
        self.assertTrue(answer == (0, "".join(f"{n % 10_000}\n" for n in range(30_000)), ""))
