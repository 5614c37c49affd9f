#!/usr/bin/env python3
"""Holds the man pages, the manual and the bash completion to the real thing.

Usage: test_reference.py ARREXP. Its --help is made from the option table, so it stands for that.
"""
import re
import subprocess
import sys
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
FILES = "<files>"


def complete(*words):
    """What the completion offers for the last word of an arrexp command, perhaps FILES."""
    script = f"""
        source "$0"
        fallback='{FILES}'
        compopt() {{ fallback=; }}
        COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
        _arrexp arrexp "${{@: -1}}" "${{@: -2:1}}"
        echo "${{COMPREPLY[@]:-$fallback}}"
    """
    command = ["bash", "-c", script, ROOT / "packaging/arrexp.bash", "arrexp", *words]
    return set(subprocess.check_output(command, text=True).split())


def find_all(pattern, path):
    return set(re.findall(pattern, (ROOT / path).read_text()))


class ReferenceTest(unittest.TestCase):
    maxDiff = None

    def setUp(self):
        self.help = subprocess.check_output([ARREXP, "--help"], text=True)
        rows = re.findall(r"(?m)^  (?:(-\w), |    )(--[a-z-]+)((?: [A-Z]+)*)  +\S", self.help)
        self.assertEqual(len(rows), len(re.findall(r"(?m)^ +-", self.help)))
        self.values = {name: values.split() for _, name, values in rows}
        self.assertEqual(self.values["--arg"], ["NAME", "TEXT"])
        self.options = {*self.values, *(letter for letter, _, _ in rows if letter)}
        self.syntaxes = set(re.split(", | or ", re.search(r"syntax is (.*)\.", self.help)[1]))

    def test_man_page_has_the_options(self):
        flags = find_all(r"\bFl (\S+)", "packaging/arrexp.1")
        self.assertEqual({"-" + flag for flag in flags}, self.options)
        items = " ".join(find_all(r"(?m)^\.It (Fl .*)", "packaging/arrexp.1"))
        described = {"-" + name: values.upper().split()[1:] for name, values
                     in re.findall(r"Fl (-\S+)( Ar(?: [a-z]+)+)?", items)}
        self.assertEqual(described, self.values | {"--lang": []})
        self.assertEqual(set(re.findall(r"(?:Cm|\|) (\w+)", items)), self.syntaxes)

    def test_manual_has_the_options(self):
        cells = " ".join(find_all(r"(?m)^\| (`-.*?) \|", "docs/command.md"))
        described = {name: values.split()
                     for name, values in re.findall(r"`(--[a-z-]+)([^`]*)`", cells)}
        syntaxes, = described["--lang"]
        self.assertEqual(described, self.values | {"--lang": [syntaxes]})
        self.assertEqual(set(syntaxes.split(r"\|")), self.syntaxes)

    def test_all_have_the_exit_statuses(self):
        statuses = set(re.findall(r"\b\d\b", re.search(r"(?s)Exit status:.*?\n\n", self.help)[0]))
        self.assertEqual(find_all(r"(?m)^\.It (\d)$", "packaging/arrexp.1"), statuses)
        self.assertEqual(find_all(r"(?m)^\| (\d) \|", "docs/command.md"), statuses)

    def test_manual_has_the_commands_of_the_repl(self):
        listed = subprocess.check_output([ARREXP, "--repl"], input=":help", text=True)
        commands = set(re.findall(r"(?m)^:\w+", listed))
        self.assertEqual(find_all(r"`(:\w+)", "docs/repl.md"), commands)

    def test_man_page_has_the_functions(self):
        for headers, page, example in [(["arrexp.h", "columns.h"], "arrexp.3", "arrexp_exp"),
                                       (["stream.h"], "arrexp_stream.3", "arrexp_stream_new"),
                                       (["query.h"], "arrexp_query.3", "arrexp_query_new")]:
            functions = {name for header in headers for name in find_all(
                r"(?m)^(?:ARREXP_API|static inline) [^(]*\b(arrexp_\w+)\(",
                f"include/arrexp/{header}")}
            self.assertIn(example, functions)
            self.assertEqual(find_all(r"\bFn (arrexp_\w+)", f"packaging/{page}"), functions)

    def test_completion_has_the_long_options(self):
        self.assertEqual(complete("-"), set(self.values))

    def test_completion_offers_files_only_where_one_may_stand(self):
        for name, values in self.values.items():
            for place, value in enumerate([*values, "FILE"]):
                with self.subTest(name, value=value):
                    self.assertEqual(FILES in complete(name, *["x"] * place, ""), value == "FILE")

    def test_completion_of_values(self):
        self.assertEqual(complete("--lang", ""), self.syntaxes)
        self.assertEqual(complete("--lang", "=", "e"), {"elise"})
        self.assertEqual(complete("--deny-warnings", "=", "a"), {"all"})
        self.assertEqual(complete("--expr", "-"), set())


if __name__ == "__main__":
    ARREXP = sys.argv.pop(1)
    unittest.main()
