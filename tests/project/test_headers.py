"""The public headers compile alone, and exp.h lives beside the C library's exp."""
import os
import shlex
import subprocess
import tempfile
import unittest
from pathlib import Path

HERE = Path(__file__).resolve().parent
INCLUDE = HERE.parents[1] / "include"
STRICT = ["-Wall", "-Wextra", "-Wpedantic", "-Wconversion", "-Wshadow", "-Werror", f"-I{INCLUDE}"]
C11 = [*shlex.split(os.environ["CC"]), *STRICT, "-std=c11", "-x", "c"]
CXX = [*shlex.split(os.environ["CXX"]), *STRICT, "-std=c++11", "-x", "c++"]


class Headers(unittest.TestCase):
    def setUp(self):
        self.scratch = tempfile.TemporaryDirectory()
        self.addCleanup(self.scratch.cleanup)

    def succeeds(self, *command, feed=""):
        ran = subprocess.run(command, cwd=self.scratch.name, input=feed, capture_output=True,
                             text=True)
        self.assertEqual(ran.returncode, 0, ran.stderr)
        return ran.stdout

    def test_each_compiles_alone_and_twice(self):
        for compiler in C11, CXX:
            for name in "arrexp.h", "columns.h", "exp.h", "query.h", "stream.h":
                with self.subTest(language=compiler[-1], header=name):
                    self.succeeds(*compiler, "-fsyntax-only", "-",
                                  feed=f"#include <arrexp/{name}>\n" * 2)

    def output_of_both_exps(self, *compiler):
        self.succeeds(*compiler, HERE / "both_exps.c", "-x", "none", "-o", "both",
                      os.environ["ARREXP_STATIC"], *shlex.split(os.environ["LIBS"]))
        return self.succeeds("./both")

    def test_exp_in_c(self):
        self.assertEqual(self.output_of_both_exps(*C11), "42 2.718 2.718 double\n")

    def test_exp_after_tgmath_stays_type_generic(self):
        self.assertEqual(self.output_of_both_exps(*C11, "-include", "tgmath.h"),
                         "42 2.718 2.718 float\n")

    def test_exp_in_cxx(self):
        self.assertEqual(self.output_of_both_exps(*CXX), "42 2.718 2.718 float\n")
