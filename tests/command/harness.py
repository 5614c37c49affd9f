"""Runs the command, which $ARREXP names, in a scratch directory."""
import contextlib
import os
import select
import socket
import subprocess
import tempfile
import threading
import time
import unittest
from pathlib import Path

ARREXP = os.path.abspath(os.environ["ARREXP"])
SUCCESS, RUNTIME, USAGE, PARSE, BUILD, DATA, LIMIT, NONE_TRUTHY = range(8)

# Only a hung command waits this long.
PATIENCE = 60


def as_bytes(text):
    return text.encode() if isinstance(text, str) else text


def read_until(descriptor, words):
    """Reads until `words` have come, and returns all that was read."""
    seen = b""
    deadline = time.monotonic() + PATIENCE
    while as_bytes(words) not in seen:
        ready = select.select([descriptor], [], [], max(0, deadline - time.monotonic()))[0]
        try:
            more = os.read(descriptor, 65536) if ready else b""
        except OSError:  # a terminal whose other end has closed
            more = b""
        if not more:
            raise AssertionError(f"waited for {words!r}, but got {seen[-500:]!r}")
        seen += more
    return seen.decode(errors="replace")


def send_pieces(channel, data, size):
    with channel, contextlib.suppress(ConnectionError):
        for start in range(0, len(data), size):
            channel.send(data[start:start + size])


class CommandTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        # A home of its own keeps the REPL's history away from the user's.
        self.env = {name: value for name, value in os.environ.items() if "XDG_" not in name}
        self.env.update(HOME=scratch.name, TERM="xterm", LC_ALL="C.UTF-8")

    def file(self, name, content):
        (self.folder / name).write_bytes(as_bytes(content))
        return name

    def start(self, *args, **settings):
        pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
        process = subprocess.Popen(
            [ARREXP, *args], cwd=self.folder, env=self.env, **{**pipes, **settings})
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        return process

    def arrexp(self, *args, feed="", **settings):
        """Returns the exit status, standard output and standard error, which must be UTF-8."""
        process = self.start(*args, **settings)
        out, err = process.communicate(as_bytes(feed) if process.stdin else None, PATIENCE)
        return process.returncode, (out or b"").decode(), (err or b"").decode()

    def in_pieces(self, size, *args, feed):
        """Like arrexp(), but each read of standard input gives `size` bytes, at most 1,023."""
        ours, theirs = socket.socketpair(type=socket.SOCK_SEQPACKET)
        sender = threading.Thread(target=send_pieces, args=(ours, as_bytes(feed), size))
        sender.start()
        with theirs:
            outcome = self.arrexp(*args, stdin=theirs)
        sender.join()
        return outcome

    def however_split(self, *args, feed, sizes=(1, 2, 7, 100)):
        """Like arrexp(), and checks that the outcome does not depend on how the input is split."""
        outcome = self.arrexp(*args, feed=feed)
        for size in sizes:
            self.assertEqual(self.in_pieces(size, *args, feed=feed), outcome, f"pieces of {size}")
        return outcome

    def succeeds(self, *args, out, **settings):
        self.assertEqual(self.arrexp(*args, **settings), (SUCCESS, out, ""))

    def fails(self, status, *args, says=(), out="", **settings):
        """Returns the message, which must have each of the phrases in `says`."""
        got, printed, message = self.arrexp(*args, **settings)
        self.assertEqual((got, printed), (status, out), message)
        self.assertTrue(message.endswith("\n"), message)
        for phrase in [says] if isinstance(says, str) else says:
            self.assertIn(phrase, message)
        return message
