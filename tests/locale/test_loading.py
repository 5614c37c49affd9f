"""ICU is loaded only when a format needs it, so a machine without it can run everything else."""
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

VERSION = subprocess.check_output(["pkg-config", "--modversion", "icu-i18n"], text=True)
MAJOR = VERSION.split(".")[0]


def run(expression, libraries):
    return subprocess.run([os.environ["ARREXP"], "-r", "-e", expression], text=True,
                          stdin=subprocess.DEVNULL, capture_output=True,
                          env={**os.environ, "LD_LIBRARY_PATH": libraries})


class WithoutIcu(unittest.TestCase):
    def arrexp(self, expression):
        """Runs the command so that the loader finds an empty file in place of every ICU."""
        with tempfile.TemporaryDirectory() as folder:
            for major in range(68, int(MAJOR) + 31):
                Path(folder, f"libicui18n.so.{major}").touch()
            return run(expression, folder)

    def test_digits_alone_work(self):
        ran = self.arrexp('["number-format", 1234.5, {"min-fraction-digits": 2}]')
        self.assertEqual((ran.returncode, ran.stdout), (0, "1,234.50\n"), ran.stderr)

    def test_a_currency_says_what_to_install(self):
        ran = self.arrexp('["number-format", 1, {"currency": "EUR"}]')
        self.assertEqual((ran.returncode, ran.stdout), (1, ""))
        self.assertIn(f"install ICU {MAJOR} (libicu{MAJOR} on Debian)", ran.stderr)


class AnotherIcu(unittest.TestCase):
    def test_it_is_used_if_the_usual_one_is_missing(self):
        """The other is the installed one, behind functions that have the next version's names."""
        other = int(MAJOR) + 1
        header = Path(__file__).parents[2] / "src/ops/locale/icu.h"
        names = re.findall(r"X\((u\w+)\)", header.read_text(encoding="utf-8"))
        usual = Path(subprocess.check_output(["pkg-config", "--variable=libdir", "icu-i18n"],
                                             text=True).strip(), f"libicui18n.so.{MAJOR}")
        source = "#include <dlfcn.h>\n" + "".join(
            f'static void *find_{name}(void) {{ return dlsym(usual, "{name}_{MAJOR}"); }}\n'
            f'void {name}_{other}(void) __attribute__((ifunc("find_{name}")));\n' for name in names)
        source = ("static void *usual;\n" + source + "__attribute__((constructor)) static void "
                  f'load(void) {{ usual = dlopen("{usual}", RTLD_NOW); }}\n')
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, usual.name).touch()
            subprocess.run(["cc", "-shared", "-fPIC", "-xc", "-", "-o",
                            Path(folder, f"libicui18n.so.{other}")], input=source, text=True,
                           check=True)
            ran = run('["number-format", 1234.5, {"locale": "de"}]', folder)
        self.assertEqual((ran.returncode, ran.stdout), (0, "1.234,5\n"), ran.stderr)
