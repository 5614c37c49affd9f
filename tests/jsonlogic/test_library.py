"""Under --lenient, seeded random rules give what json-logic-js gives. It comes from npm."""
import json
import os
import random
import subprocess
import tempfile
import unittest
from pathlib import Path

import grammar

PACKAGE = "json-logic-js@2.0.5"
FOLDER = Path(os.environ["BUILD_ROOT"]) / "npm"
SEEDS = int(os.environ.get("SEEDS", 3))
RULES, RECORDS = 3000, 12
RUNTIME = 1


def install():
    if (FOLDER / "node_modules/json-logic-js/package.json").exists():
        return
    try:
        subprocess.run(["npm", "install", "--prefix", FOLDER, "--no-package-lock", "--no-audit",
                        "--no-fund", "--ignore-scripts", "--loglevel=error", PACKAGE],
                       stdout=subprocess.DEVNULL, check=True, timeout=60)
    except (OSError, subprocess.SubprocessError) as error:
        raise unittest.SkipTest(f"cannot install {PACKAGE}: {error}") from error


def theirs(rules, records):
    return json.loads(subprocess.check_output(
        ["node", Path(__file__).with_name("reference.js")],
        input=json.dumps({"rules": rules, "records": records}).encode(),
        env={**os.environ, "NODE_PATH": str(FOLDER / "node_modules")}))


def arrexp(expression, *options, records=()):
    """Runs the command, and returns the lines of its output."""
    with tempfile.NamedTemporaryFile("w", encoding="utf-8") as file:
        print(expression, file=file, flush=True)
        ran = subprocess.run([os.environ["ARREXP"], "--lenient", *options, file.name],
                             input="".join(json.dumps(record) + "\n" for record in records),
                             capture_output=True, encoding="utf-8")
    if ran.returncode not in (0, RUNTIME):
        raise AssertionError(ran.stderr)
    return ran.stdout.split("\n")[:-1]


# Each of these three answers as reference.js does: [value] for each rule, or null where it fails.

def as_one_rule(rules, records):
    rule = json.dumps([{"try": [[rule], None]} for rule in rules])
    return map(json.loads, arrexp(rule, "--lang=jsonlogic", "--lines", records=records))


def as_emitted(rules, records):
    rule = json.dumps([{"try": [[rule], None]} for rule in rules])
    [expression] = arrexp(rule, "--lang=jsonlogic", "--emit")
    return map(json.loads, arrexp(expression, "--lines", records=records))


def as_rule_set(rules, records):
    named = {str(index): rule for index, rule in enumerate(rules)}
    lines = arrexp(json.dumps(named), "--lang=jsonlogic", "--rules", "--lines", "--keep-going",
                   records=records)
    return [[[values[name]] if name in values else None for name in named]
            for values in map(json.loads, lines)]


def spelled(value):
    """Returns JSON text to compare, since Python's == treats true as equal to 1."""
    return json.dumps(value, sort_keys=True)


class Library(unittest.TestCase):
    maxDiff = None

    def test_random_rules(self):
        install()
        for seed in range(SEEDS):
            rng = random.Random(seed)
            rules = [grammar.rule(rng, rng.randint(1, 4)) for _ in range(RULES)]
            records = [grammar.record(rng) for _ in range(RECORDS)]
            ours = [as_rule_set, as_one_rule, as_emitted][seed % 3]
            answers = zip(records, theirs(rules, records), ours(rules, records), strict=True)
            cases = [(rule, record, want, got) for record, wants, gots in answers
                     for rule, want, got in zip(rules, wants, gots, strict=True) if want]
            with self.subTest(seed=seed):
                self.assertGreater(len(cases), 0.9 * RULES * RECORDS)
                wrong = [spelled(case) for case in cases if spelled(case[2]) != spelled(case[3])]
                self.assertEqual(sorted(wrong, key=len)[:3], [], f"{len(wrong)} differ")
