"""The examples in README.md and docs/ do what they show.

In a `console` block, bash runs each `$ ` line, and the lines below it are its standard output and
error. A `c` block with `int main` is compiled and run; a `text` block straight after is its output.
"""
import os
import re
import shlex
import subprocess
import tempfile
import unittest
from pathlib import Path

from pages import ARREXP, PAGES, ROOT, blocks

# A command goes on after a line that ends in a backslash or a pipe, and through quoted text.
COMMAND = r"""^\$ ((?:[^\n'"\\|]|\\.|\|\n?|'[^']*'|"(?:[^"\\]|\\.)*")*)\n"""


class Examples(unittest.TestCase):
    maxDiff = None

    def scratch(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        for name in "fixtures", "examples":
            Path(folder.name, name).symlink_to(ROOT / name)
        return Path(folder.name)

    def run_in(self, folder, *command):
        path = f"{ARREXP.parent}{os.pathsep}{os.environ['PATH']}"
        return subprocess.run(command, cwd=folder, env={**os.environ, "PATH": path}, timeout=60,
                              stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                              stderr=subprocess.STDOUT, encoding="utf-8")

    def test_console_blocks(self):
        count = 0
        for page in PAGES:
            folder = self.scratch()
            for block in (block for block in blocks(page) if block.language == "console"):
                before, *parts = re.split(COMMAND, block.text, flags=re.MULTILINE | re.DOTALL)
                self.assertEqual(before, "", f"{page.name}:{block.line} starts with no command")
                for command, shown in zip(parts[::2], parts[1::2]):
                    count += 1
                    with self.subTest(f"{page.name}:{block.line}: {command}"):
                        output = self.run_in(folder, "bash", "-c", command).stdout
                        if os.environ["HAVE_ICU"] == "false" and "needs ICU" in output:
                            self.skipTest("this build has no ICU")
                        self.assertEqual(output.rstrip("\n"), shown.rstrip("\n"))
        self.assertGreater(count, 0)

    def check_program(self, block, following):
        folder = self.scratch()
        (folder / "example.c").write_text(block.text, encoding="utf-8")
        built = self.run_in(folder, *shlex.split(os.environ["CC"]), "-std=c11", "-Wall", "-Wextra",
                            "-Werror", f"-I{ROOT / 'include'}", "example.c", "-o", "example",
                            os.environ["ARREXP_STATIC"], *shlex.split(os.environ["LIBS"]))
        self.assertEqual(built.returncode, 0, built.stdout)
        ran = self.run_in(folder, "./example")
        self.assertEqual(ran.returncode, 0, ran.stdout)
        if following and following.language == "text" and not following.after.strip():
            self.assertEqual(ran.stdout, following.text)

    def test_c_programs(self):
        count = 0
        for page in PAGES:
            found = list(blocks(page))
            for block, following in zip(found, [*found[1:], None]):
                if block.language == "c" and "int main" in block.text:
                    count += 1
                    with self.subTest(f"{page.name}:{block.line}"):
                        self.check_program(block, following)
        self.assertGreater(count, 0)
