"""Both libraries export exactly the names in exports.txt, which are permanent."""
import os
import re
import subprocess
import unittest
from pathlib import Path

EXPORTS = Path(__file__).with_name("exports.txt").read_text().split()

# Coverage, sanitizer and fuzzer builds add these symbols.
INSTRUMENTATION = "__gcov|mangle_path$|__odr_asan|___asan|__(start|stop)___sancov"


def defined(library, *options):
    listing = subprocess.check_output(
        ["nm", "--defined-only", "--format=just-symbols", *options, library], text=True)
    return sorted(name for name in listing.split() if not re.match(INSTRUMENTATION, name))


class Exports(unittest.TestCase):
    def test_every_name_has_the_prefix(self):
        self.assertEqual([name for name in EXPORTS if not name.startswith("arrexp_")], [])

    def test_shared_library(self):
        self.assertEqual(defined(os.environ["ARREXP_SHARED"], "--dynamic"), EXPORTS)

    def test_static_library(self):
        self.assertEqual(defined(os.environ["ARREXP_STATIC"], "--extern-only"), EXPORTS)

    def test_pthreads_are_imported_only_if_threads_are_on(self):
        for built in "ARREXP_SHARED", "ARREXP":
            imports = subprocess.check_output(["nm", "--dynamic", "--undefined-only",
                                               os.environ[built]], text=True)
            self.assertEqual("pthread_" in imports, os.environ["HAVE_THREADS"] == "true", imports)
