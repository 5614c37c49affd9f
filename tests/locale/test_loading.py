"""ICU is loaded only when a format needs it, so a machine without it can run everything else."""
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

VERSION = subprocess.check_output(["pkg-config", "--modversion", "icu-i18n"], text=True)
MAJOR = VERSION.split(".")[0]


class WithoutIcu(unittest.TestCase):
    def arrexp(self, expression):
        """Runs the command so that the loader finds an empty file in place of ICU."""
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, f"libicui18n.so.{MAJOR}").touch()
            return subprocess.run([os.environ["ARREXP"], "-r", "-e", expression], text=True,
                                  stdin=subprocess.DEVNULL, capture_output=True,
                                  env={**os.environ, "LD_LIBRARY_PATH": folder})

    def test_digits_alone_work(self):
        ran = self.arrexp('["number-format", 1234.5, {"min-fraction-digits": 2}]')
        self.assertEqual((ran.returncode, ran.stdout), (0, "1,234.50\n"), ran.stderr)

    def test_a_currency_says_what_to_install(self):
        ran = self.arrexp('["number-format", 1, {"currency": "EUR"}]')
        self.assertEqual((ran.returncode, ran.stdout), (1, ""))
        self.assertIn(f"install ICU {MAJOR} (libicu{MAJOR} on Debian)", ran.stderr)
