"""What the command does differently on a terminal, apart from the REPL."""
import os
import select
import time

from harness import PATIENCE, RUNTIME, SUCCESS
from terminal import TerminalTest

RECORDS = b'{"n": 0}\n' * 5000
NONE_PASS = ("--lines", "--filter", "-e", '"$n"')


class Terminal(TerminalTest):
    def shown(self):
        """All that is left on the terminal once the command has ended."""
        seen = b""
        try:
            while more := os.read(self.terminal, 65536):
                seen += more
        except OSError:
            pass
        return seen

    def test_a_terminal_is_not_read_for_data(self):
        process = self.start_on_terminal("-e", '"$n"')
        self.expect("no data")
        self.assertEqual(process.wait(PATIENCE), RUNTIME)

    def test_a_short_stream_shows_no_progress(self):
        process = self.start_on_terminal(*NONE_PASS, streams=["stderr"])
        self.assertEqual(process.communicate(RECORDS, PATIENCE)[0], b"")
        self.assertEqual(self.shown(), b"")

    def test_progress_shows_only_on_a_terminal_that_has_no_results(self):
        piped = self.start(*NONE_PASS, bufsize=0)
        shared = self.start_on_terminal(*NONE_PASS, streams=["stdout", "stderr"], bufsize=0)
        shared_terminal = self.terminal
        watched = self.start_on_terminal(*NONE_PASS, streams=["stderr"], bufsize=0)
        # By the time that the last command shows its progress line, the other two have run for
        # longer.
        deadline = time.monotonic() + PATIENCE
        while not select.select([self.terminal], [], [], 0.05)[0]:
            self.assertLess(time.monotonic(), deadline, "no progress was shown")
            for process in piped, shared, watched:
                process.stdin.write(RECORDS)
        self.assertEqual(piped.communicate(RECORDS, PATIENCE), (b"", b""))
        for process in shared, watched:
            process.communicate(RECORDS, PATIENCE)
            self.assertEqual(process.returncode, SUCCESS)
        progress = self.shown()
        self.assertRegex(progress, rb"\d")
        self.assertNotIn(b"\n", progress)
        self.assertRegex(progress, rb"\r(\x1b\[2?K| +\r)$", "the line is not wiped at the end")
        self.terminal = shared_terminal
        self.assertEqual(self.shown(), b"")

    def test_operators_are_listed_under_headings(self):
        self.start_on_terminal("--list-ops")
        listing = self.expect("elise-shown").replace("\r", "")
        self.assertRegex(listing, r"^Arithmetic:\n  \+ +number \.\.\. +Adds numbers\n")
        self.assertRegex(listing, r"\n\nLowering helpers:\n  difference ")
        self.assertEqual(listing.count("\nStrings:\n"), 1)
