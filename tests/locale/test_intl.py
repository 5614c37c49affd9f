"""Seeded number formats give what Intl.NumberFormat gives in Node.js.

Node carries its own ICU, so these locales and units are ones on which ICU 72 and 78 agree.
"""
import json
import os
import random
import subprocess
import tempfile
import unittest
from pathlib import Path

LOCALES = ("en en-US de de-DE DE-at fr ja ko zh zh-Hant-HK ru pt-BR hi nl sv th fi cs id xx und "
           "deu de-ZZ en-Latn-GB hi-u-nu-deva en-u-nu-roman en-u-nu-mathbold en-u-cf-account"
           ).split()
CURRENCIES = "USD eur JPY KWD GBP XYZ".split()
UNITS = "meter kilogram celsius percent megabyte kilometer-per-hour meter-per-second".split()
SUBTAGS = ("en de Hant CH 419 1996 posix u t x a nu ca m0 1a latn deva arab roman abc abcdefghi 12 "
           "e_ é").split() + [""]
EDGES = "0 -0 1 2 0.5 2.5 1.005 0.145 999.9995 999999 1234 12345 -1e21 1e-7 1.7e308 5e-324".split()


def number(rng):
    return rng.choice([
        rng.choice(EDGES),
        repr(round(rng.uniform(-1, 1) * 10 ** rng.randrange(12), rng.randrange(5))),
        f"{rng.randrange(1, 10 ** rng.randint(1, 7))}5e-{rng.randrange(6)}",  # a tie
        str(rng.choice([-1, 1]) * rng.randrange(2 ** 53, 2 ** 64))])


def options(rng):
    chosen = rng.choice([{}, {"currency": rng.choice(CURRENCIES)}, {"unit": rng.choice(UNITS)},
                         {"style": "percent"}])
    for name, value in [("notation", "compact"), ("min-fraction-digits", rng.randrange(5)),
                        ("max-fraction-digits", rng.choice([0, 1, 2, 3, 4, 20]))]:
        if rng.random() < 0.3:
            chosen[name] = value
    return chosen | ({"locale": rng.choice(LOCALES)} if rng.random() < 0.8 else {})


def ours(cases):
    """Runs the command under a system locale that would change the output if it leaked in."""
    calls = [f'["try", ["number-format", {digits}, {json.dumps(chosen)}], null]'
             for digits, chosen in cases]
    with tempfile.NamedTemporaryFile("w") as file:
        print(f'["list", {",".join(calls)}]', file=file, flush=True)
        return json.loads(subprocess.check_output(
            [os.environ["ARREXP"], "--max-steps", str(10 ** 10), file.name],
            stdin=subprocess.DEVNULL, env={**os.environ, "LC_ALL": "ar_EG.UTF-8"}))


def nodes(cases):
    return json.loads(subprocess.check_output(["node", Path(__file__).with_name("intl.js")],
                                              input=json.dumps(cases).encode()))


class Intl(unittest.TestCase):
    maxDiff = None

    def compare(self, cases, view=lambda text: text):
        """Returns the fraction of the cases that were accepted."""
        results = list(zip(cases, ours(cases), nodes(cases), strict=True))
        self.assertEqual([each for each in results if view(each[1]) != view(each[2])][:10], [])
        return sum(got is not None for _, got, _ in results) / len(results)

    def test_formats(self):
        rng = random.Random(1)
        self.assertGreater(self.compare([(number(rng), options(rng)) for _ in range(4000)]), 0.9)

    def test_old_and_alternative_codes(self):
        tags = ("ger fre cmn dut cze gre rum fra-BE ger-AT cmn-TW es-484 de-276 pt-076 en-356 iw "
                "in mo sh tl cnr de-DD en-UK ru-SU").split()
        styles = [{}, {"currency": "EUR"}, {"unit": "meter"}]
        self.assertEqual(self.compare([("1234567.5", style | {"locale": tag})
                                       for tag in tags for style in styles]), 1)

    def test_the_same_tags_are_well_formed(self):
        rng = random.Random(2)
        tags = {"-".join([rng.choice(["en", "de", rng.choice(SUBTAGS)]),
                          *rng.choices(SUBTAGS, k=rng.randrange(6))]) for _ in range(8000)}
        accepted = self.compare([("1", {"locale": tag}) for tag in sorted(tags)], view=bool)
        self.assertTrue(0.05 < accepted < 0.95, accepted)

    def test_the_same_units_are_known(self):
        script = "console.log(Intl.supportedValuesOf('unit').join(' '))"
        units = subprocess.check_output(["node", "-e", script], text=True).split()
        names = [*units, *(f"{unit}-per-{units[i - 1]}" for i, unit in enumerate(units)),
                 "furlong", "square-meter", "meter-per-furlong", "Meter", "per-hour"]
        self.assertGreater(self.compare([("2", {"unit": name}) for name in names], view=bool), 0.9)
