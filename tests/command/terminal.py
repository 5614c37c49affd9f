"""Runs the command on a pseudo-terminal."""
import fcntl
import os
import pty
import struct
import termios
import time
from pathlib import Path

from harness import PATIENCE, CommandTest, as_bytes, read_until


class TerminalTest(CommandTest):
    def start_on_terminal(self, *args, streams=("stdin", "stdout", "stderr"), prepare=None,
                          **settings):
        """`prepare` runs in the new process, just before the command."""
        self.terminal, theirs = pty.openpty()
        self.addCleanup(os.close, self.terminal)
        fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("4H", 24, 100, 0, 0))

        def take_terminal():
            # Ctrl-C becomes a signal only on a process's controlling terminal.
            fcntl.ioctl(theirs, termios.TIOCSCTTY, 0)
            if prepare:
                prepare()

        process = self.start(*args, **dict.fromkeys(streams, theirs), **settings,
                             start_new_session=True, preexec_fn=take_terminal)
        os.close(theirs)
        self.process = process
        return process

    def await_sleep(self):
        """Waits until the command blocks, since it prints a prompt before it starts to read."""
        deadline = time.monotonic() + PATIENCE
        while ") S " not in Path(f"/proc/{self.process.pid}/stat").read_text():
            self.assertLess(time.monotonic(), deadline, "the command is not waiting for input")
            time.sleep(0.002)

    def type(self, keys):
        self.await_sleep()
        os.write(self.terminal, as_bytes(keys))

    def expect(self, words):
        return read_until(self.terminal, words)
