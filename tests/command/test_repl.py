"""The REPL, from a pipe and on a terminal."""
import os
import unittest

from harness import PATIENCE, SUCCESS, USAGE, CommandTest
from terminal import TerminalTest

UP, TAB, CTRL_A, CTRL_C, CTRL_D = "\x1b[A", "\t", "\x01", "\x03", "\x04"
needs_libedit = unittest.skipUnless(os.environ.get("HAVE_LIBEDIT") == "true", "no libedit")


class Piped(CommandTest):
    def test_values_in_the_notation_of_each_syntax(self):
        self.succeeds("--repl", feed='["==", 1, 1]\n\n"a"\n:lang dala\nEQ(1, 1) 2\n'
                      ":lang elise\n@or()\n:lang json\nnull", out='true\n"a"\nTRUE\n2\nnil\nnull\n')
        self.succeeds("--repl", "--lang", "dala", feed="SUM(1, 2)\n", out="3\n")

    def test_input_over_several_lines(self):
        self.succeeds("--repl", feed='["+",\n1,\n2]\n:lang elise\n@add(1\n3)\n', out="3\n4\n")

    def test_data(self):
        self.file("b.json", '{"n": 2}'.encode("utf-16"))
        self.succeeds("--repl", self.file("a.json", '{"n": 1}'), feed='"$n"\n:data b.json\n"$n"\n',
                      out="1\n2\n")
        self.fails(USAGE, "--repl", "absent.json", says="absent.json")

    def test_it_goes_on_after_any_mistake(self):
        self.file("bad.json", "{oops}")
        mistakes = {'["/", 1, 0]': "zero", '["conact"]': "concat", "[1 2]": "comma",
                    ":lang cobol": "elise", ":data absent.json": "absent.json",
                    ":data bad.json": "bad.json", ":dance": ":help"}
        for mistake, words in mistakes.items():
            with self.subTest(mistake):
                _, out, err = self.arrexp("--repl", self.file("a.json", '{"n": 1}'),
                                          feed=mistake + '\n"$n"\n')
                self.assertEqual(out, "1\n")
                self.assertIn(words, err)

    def test_input_that_ends_early_is_reported(self):
        _, out, err = self.arrexp("--repl", feed='1\n["+", 1,\n')
        self.assertEqual(out, "1\n")
        self.assertIn("ends", err)

    def test_help_and_quit(self):
        status, out, _ = self.arrexp("--repl", feed=":help\n:quit\n12345\n")
        self.assertEqual(status, SUCCESS)
        for command in ":lang", ":data", ":quit":
            self.assertIn(command, out)
        self.assertNotIn("12345", out)


class OnTerminal(TerminalTest):
    def setUp(self):
        super().setUp()
        # libedit never frees its copies of the name and description of a function added to it.
        leaks = self.folder / self.file("leaks", "leak:wcsdup\n")
        self.env["LSAN_OPTIONS"] = f"suppressions={leaks}"
        self.start_on_terminal("--repl")
        self.expect("json> ")

    def enter(self, keys, shows=None, prompt="json> "):
        """Types a line, and waits for what it shows and the next prompt."""
        self.type(keys + "\r")
        return self.expect(f"{shows}\r\n{prompt}" if shows else "\n" + prompt)

    def test_ctrl_d_leaves(self):
        self.enter('["*", 6, 7]', "42")
        self.type(CTRL_D)
        self.assertEqual(self.process.wait(PATIENCE), SUCCESS)

    def test_prompts(self):
        self.enter('["*", 6,', prompt="... ")
        self.enter("7]", "42")
        self.enter(":lang dala", prompt="dala> ")
        self.enter("EQ(1, 2)", "FALSE", "dala> ")
        self.enter(":lang elise", prompt="elise> ")
        self.enter("@or()", "nil", "elise> ")
        self.enter("@println(@mul(6 7))", "42", "elise> ")

    def test_an_error_returns_to_the_prompt(self):
        self.assertIn("zero", self.enter('["/", 1, 0]'))
        self.enter('["upcase", "é"]', '"É"')

    def test_ctrl_c_drops_what_was_typed(self):
        self.enter('["+", 1,', prompt="... ")
        self.type("half")
        self.expect("half")
        self.type(CTRL_C)
        self.expect("json> ")
        self.enter('["*", 6, 7]', "42")

    @needs_libedit
    def test_history(self):
        self.enter('["*", 6, 7]', "42")
        self.enter('["*", 6, 8]', "48")
        self.enter(UP + UP, "42")

    @needs_libedit
    def test_history_keeps_an_expression_whole(self):
        self.enter('["*", 6,', prompt="... ")
        self.enter("7]", "42")
        self.enter(UP, "42")

    @needs_libedit
    def test_editing(self):
        self.enter('6, 7]' + CTRL_A + '["*", ', "42")

    @needs_libedit
    def test_completion(self):
        self.enter(f'["upc{TAB}", "a"]', '"A"')
        self.assertIn("pad-start", self.enter(f'["pad-{TAB}end", "a", 2]', '"a "'))
        self.enter(":lang dala", prompt="dala> ")
        self.enter(f"MULT{TAB}(6, 7)", "42", "dala> ")
        self.enter(":lang elise", prompt="elise> ")
        self.enter(f"@mu{TAB}(6 8)", "48", "elise> ")
