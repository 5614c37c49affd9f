"""The REPL, from a pipe and on a terminal."""
import json
import os
import signal
import subprocess
import termios
import unittest

from harness import DATA, PATIENCE, SUCCESS, USAGE, CommandTest, read_until
from terminal import TerminalTest

UP, TAB = "\x1b[A", "\t"
CTRL_A, CTRL_C, CTRL_D = "\x01", "\x03", "\x04"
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
        for syntax in "json", "dala", "elise":
            for word in "quit", "exit":
                self.succeeds("--repl", "--lang", syntax, feed=f" help \n{word}\n12345\n", out=out)

    def test_a_word_within_an_expression_is_no_command(self):
        self.succeeds("--repl", "--lang", "elise", feed="@let([quit 2]\nquit\n)\n", out="2\n")

    def test_trace(self):
        for feed, traced in [(":trace on\nA\n:trace off\nB\n", [True, False]),
                             ("A\n:trace\nB\n", [False, True]), (":trace A\nB\n", [True, False])]:
            with self.subTest(feed):
                feed = feed.replace("A", '["-", 3, 1]').replace("B", '["+", 3, 1]')
                _, out, err = self.arrexp("--repl", feed=feed)
                self.assertEqual(out, "2\n4\n")
                self.assertEqual(["- => 2" in err, "+ => 4" in err], traced)


class Stepping(CommandTest):
    def converse(self, *lines, args=("d.jsonl",), **settings):
        status, out, err = self.arrexp("--repl", *args, feed="\n".join(lines), **settings)
        self.assertEqual(status, SUCCESS, err)
        return out.split(), err

    def test_each_step_evaluates_again(self):
        self.file("d.jsonl", '{"n": 1}\n\n{"n": 2}\n{"n": 3}\n{"n": 4}')
        out, err = self.converse(":next", '"$n"', ":next 2", ":prev", ":record 1", ":record")
        self.assertEqual(out, list("24311"))
        self.assertTrue(err.startswith('record 2, at d.jsonl:3: {"n":2}\n'), err)

    def test_a_step_follows_the_trace_and_forgets_another_syntax(self):
        self.file("d.jsonl", '{"n": 1}\n{"n": 2}\n')
        out, err = self.converse('"$n"', ":trace on", ":next", ":lang dala", ":prev")
        self.assertEqual(out, ["1", "2"])
        self.assertIn("$n => 2", err)

    def test_layouts(self):
        for options, text in [("--lines", "1\n2\n"), ("--seq", "1 2"), ("--each", "[1, 2]"),
                              ("--each-in a.b", '{"a": {"b": [1, 2]}}'),
                              ("--lines --each-in a", '{"a": [1]}\n{"a": [2]}\n')]:
            with self.subTest(options):
                self.file("the data", text)
                steps = '["data"]', ":next"
                out, _ = self.converse(*steps, f":data {options} the data", *steps,
                                       args=[*options.split(), "the data"])
                self.assertEqual(out, list("1212"))

    def test_loose_data(self):
        self.file("d.jsonl", "NaN\n")
        out, _ = self.converse(":data d.jsonl", '["data"]', args=["--loose", "d.jsonl"])
        self.assertEqual(out, ["null"])

    def test_a_step_that_cannot_be_taken_keeps_the_record(self):
        self.file("d.jsonl", "1\n2\n")
        self.file("empty.jsonl", "")
        mistakes = {":next 2": "number 2", ":next 18446744073709551615": "number 2",
                    ":prev": "record 1", ":record 0": "'0'", ":next x": "'x'", ":prev -1": "'-1'",
                    ":data empty.jsonl": "no records", ":data --each d.jsonl": "needs an array",
                    ":data --wide d.jsonl": "--wide", ":data --each-in": "name of a file"}
        for mistake, words in mistakes.items():
            with self.subTest(mistake):
                out, err = self.converse(mistake, '["data"]')
                self.assertEqual(out, ["1"])
                self.assertIn(words, err)

    def test_without_a_stream(self):
        self.assertIn(":data FILE", self.converse(":next", args=[])[1])
        self.assertIn("one record", self.converse(":next", args=[self.file("a.json", "1")])[1])
        self.fails(USAGE, "--repl", "--lines", says="name a file")
        self.fails(DATA, "--repl", self.file("two.json", "1 2"), says=["two.json:1:3", "--seq"])

    def test_a_bad_record_can_be_passed(self):
        self.file("d.jsonl", '1\n{"a": oops\n3\n')
        out, err = self.converse('["data"]', ":next", ":next")
        self.assertEqual(out, ["1", "3"])
        self.assertIn("d.jsonl:2:7: ", err)

    def test_records_before_damage_can_be_read(self):
        out, err = self.converse('["data"]', ":next", ":next",
                                 args=["--each", self.file("d.json", "[1, 2] 3")])
        self.assertEqual(out, ["1", "2"])
        self.assertIn("that can be read", err)

    def test_going_back_past_what_is_kept(self):
        text = "".join(json.dumps({"n": n, "pad": "x" * 1000}) + "\n" for n in range(1, 20_001))
        steps = '"$n"', ":record 19999", ":prev", ":record 2", ":next"
        self.assertEqual(self.converse(*steps, args=[self.file("d.jsonl", text)])[0],
                         ["1", "19999", "19998", "2", "3"])
        with subprocess.Popen(["cat", self.folder / "d.jsonl"], stdout=subprocess.PIPE) as cat:
            pipe = cat.stdout.fileno()
            out, err = self.converse(*steps, args=["--lines", f"/dev/fd/{pipe}"], pass_fds=[pipe])
        self.assertEqual(out, ["1", "19999", "19998", "19999"])
        self.assertIn("cannot be read again", err)


class ReplTest(TerminalTest):
    def setUp(self):
        super().setUp()
        # libedit never frees its copies of the name and description of a function added to it.
        leaks = self.folder / self.file("leaks", "leak:wcsdup\n")
        self.env["LSAN_OPTIONS"] = f"suppressions={leaks}"

    def start_repl(self, **settings):
        self.start_on_terminal("--repl", **settings)
        self.expect("json> ")

    def enter(self, keys, shows=None, prompt="json> "):
        """Types a line, and waits for what it shows and the next prompt."""
        self.type(keys + "\r")
        return self.expect(f"{shows}\r\n{prompt}" if shows else "\n" + prompt)


class OnTerminal(ReplTest):
    def setUp(self):
        super().setUp()
        self.start_repl()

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
    def test_looking_back_within_an_expression_spoils_no_entry(self):
        self.enter('["*", 6, 7]', "42")
        self.enter("8]")
        self.enter('["*", 6,', prompt="... ")
        self.enter(UP + UP, "48")
        self.enter(UP, "48")
        self.enter(UP * 4, "42")

    @needs_libedit
    def test_a_broken_character_is_dropped(self):
        self.type(b'"a\xc3b\xff\xc3\xa9"\r')
        self.expect('"abé"\r\njson> ')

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


@needs_libedit
class Completion(ReplTest):
    def setUp(self):
        super().setUp()
        record = {"site": {"country": "DE"}, "größe": 5, "grün": 6, "tags": [{"name": "a"}],
                  "user-agent": "curl"}
        self.file("my*data.jsonl", json.dumps(record) + '\n{"other": 7}\n')
        self.start_on_terminal("--repl", "--argjson", "limits", '{"most": 9}')
        self.expect("json> ")
        self.enter(f":da{TAB} my*{TAB}")

    def test_fields(self):
        self.enter(f'"$s{TAB}.{TAB}"', '"DE"')
        self.enter(f'"$tags.0.n{TAB}"', '"a"')
        self.enter(f'"$l{TAB}.m{TAB}"', "9")
        self.assertIn("größe  grün", self.enter(f'"$g{TAB}{TAB}ö{TAB}"', "5"))
        self.assertNotIn("user-agent", self.enter(f'"${TAB}grün"', "6"))

    def test_fields_follow_the_record(self):
        self.enter(f":n{TAB}")
        self.enter(f":l{TAB} d{TAB}", prompt="dala> ")
        self.enter(f"1+$o{TAB}", "8", "dala> ")


class NonBlocking(ReplTest):
    @staticmethod
    def unblock():
        os.set_blocking(0, False)

    def test_a_terminal(self):
        self.start_repl(prepare=self.unblock)
        self.enter('["*", 6,', prompt="... ")
        self.type(CTRL_C)
        self.expect("json> ")
        self.enter('["*", 6, 7]', "42")
        self.type(CTRL_D)
        self.assertEqual(self.process.wait(PATIENCE), SUCCESS)

    def test_a_pipe(self):
        self.process = self.start("--repl", preexec_fn=self.unblock, bufsize=0)
        for piece in b'["*", 6', b", 7]\n":
            self.await_sleep()
            self.process.stdin.write(piece)
        read_until(self.process.stdout.fileno(), "42\n")
        self.assertEqual(self.process.communicate(timeout=PATIENCE), (b"", b""))
        self.assertEqual(self.process.returncode, SUCCESS)


class Signals(ReplTest):
    def start_with_neighbour(self):
        """Starts `cat` in the REPL's process group. Returns a check that it still answers."""
        (its_input, requests), (answers, its_output) = os.pipe(), os.pipe()

        def start_cat():
            subprocess.Popen(["cat"], stdin=its_input, stdout=its_output, stderr=its_output,
                             preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_IGN))

        self.start_repl(prepare=start_cat)
        for descriptor in its_input, its_output:
            os.close(descriptor)
        for descriptor in requests, answers:
            self.addCleanup(os.close, descriptor)

        def check():
            os.write(requests, b"alive")
            read_until(answers, "alive")
        return check

    def send(self, number):
        self.await_sleep()
        self.process.send_signal(number)

    def is_line_buffered(self):
        return bool(termios.tcgetattr(self.terminal)[3] & termios.ICANON)

    def test_sigterm_ends_only_the_repl_and_restores_the_terminal(self):
        check_neighbour = self.start_with_neighbour()
        self.send(signal.SIGTERM)
        self.assertEqual(self.process.wait(PATIENCE), -signal.SIGTERM)
        self.assertTrue(self.is_line_buffered())
        check_neighbour()

    def test_sigint_is_not_passed_on(self):
        check_neighbour = self.start_with_neighbour()
        self.send(signal.SIGINT)
        self.expect("json> ")
        check_neighbour()

    def test_an_ignored_signal_stays_ignored(self):
        self.start_repl(prepare=lambda: signal.signal(signal.SIGHUP, signal.SIG_IGN))
        self.send(signal.SIGHUP)
        self.enter('["*", 6, 7]', "42")

    @needs_libedit
    def test_a_line_survives_resizing_and_suspending(self):
        self.start_repl()
        self.type('["*", 6,')
        self.expect("6,")
        self.send(signal.SIGWINCH)
        for number in signal.SIGTSTP, signal.SIGTSTP, signal.SIGCONT:
            # With no shell to resume it, the system does not let SIGTSTP suspend the process.
            self.send(number)
            self.expect('json> ["*", 6,')
            self.assertFalse(self.is_line_buffered())
        self.enter("7]", "42")
