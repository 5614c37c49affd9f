#!/usr/bin/env python3
"""Holds the man pages and the bash completion to the real thing: test_reference.py ARREXP."""
import re
import subprocess
import sys
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def complete(*words):
    """What the completion offers for the last word of an arrexp command."""
    script = """
        source "$0"
        COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
        _arrexp arrexp "${@: -1}" "${@: -2:1}"
        echo "${COMPREPLY[@]}"
    """
    command = ["bash", "-c", script, ROOT / "packaging/arrexp.bash", "arrexp", *words]
    return set(subprocess.check_output(command, text=True).split())


def find_all(pattern, path):
    return set(re.findall(pattern, (ROOT / path).read_text()))


class ReferenceTest(unittest.TestCase):
    def setUp(self):
        usage = subprocess.check_output([ARREXP, "--help"], text=True)
        self.options = set(re.findall(r"(?<![\w-])(--[a-z][a-z-]+|-[a-z]\b)", usage))
        self.assertIn("--lines", self.options)

    def test_man_page_has_the_options(self):
        flags = find_all(r"\bFl (\S+)", "packaging/arrexp.1")
        self.assertEqual({"-" + flag for flag in flags}, self.options)

    def test_man_page_has_the_functions(self):
        functions = find_all(r"(?m)^(?:ARREXP_API|static inline) [^(]*\b(arrexp_\w+)\(",
                             "include/arrexp/arrexp.h")
        self.assertIn("arrexp_exp", functions)
        self.assertEqual(find_all(r"\bFn (arrexp_\w+)", "packaging/arrexp.3"), functions)

    def test_completion_has_the_long_options(self):
        self.assertEqual(complete("-"), {name for name in self.options if name.startswith("--")})

    def test_completion_of_values(self):
        self.assertEqual(complete("--lang", "d"), {"dala"})
        self.assertEqual(complete("--lang", "=", "e"), {"elise"})
        self.assertEqual(complete("--expr", "-"), set())


if __name__ == "__main__":
    ARREXP = sys.argv.pop(1)
    unittest.main()
